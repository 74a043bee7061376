import { add, cross, dot, norm, normalised, scale, subtract, type Vec3 } from './vector.ts';

/** Å. Corners this near to a face's plane belong to the face. */
const FLAT = 0.03;

/** The faces of the convex hull of a few points, each as its corners' indices, anticlockwise from outside. */
export function convexFaces(points: readonly Vec3[]): number[][] {
  const faces = new Map<string, number[]>();
  const heights = new Float64Array(points.length);
  for (let first = 0; first < points.length; first++) {
    for (let second = 0; second < first; second++) {
      for (let third = 0; third < second; third++) {
        const normal = cross(subtract(points[second], points[first]), subtract(points[third], points[first]));
        const [length, level] = [norm(normal), dot(normal, points[first])];
        if (length < 1e-6) continue;
        let [isAbove, isBelow] = [false, false];
        for (let point = 0; point < points.length && !(isAbove && isBelow); point++) {
          heights[point] = (dot(normal, points[point]) - level) / length;
          isAbove ||= heights[point] > FLAT;
          isBelow ||= heights[point] < -FLAT;
        }
        if (isAbove && isBelow) continue;
        const corners = [...points.keys()].filter((point) => Math.abs(heights[point]) <= FLAT);
        if (!faces.has(corners.join()))
          faces.set(corners.join(), inTurn(points, corners, scale(normal, (isAbove ? -1 : 1) / length)));
      }
    }
  }
  return [...faces.values()];
}

function inTurn(points: readonly Vec3[], corners: readonly number[], outward: Vec3): number[] {
  const centre = scale(corners.map((corner) => points[corner]).reduce(add), 1 / corners.length);
  const along = normalised(subtract(points[corners[0]], centre));
  const across = cross(outward, along);
  const angleOf = (corner: number): number => {
    const spoke = subtract(points[corner], centre);
    return Math.atan2(dot(spoke, across), dot(spoke, along));
  };
  return corners.toSorted((a, b) => angleOf(a) - angleOf(b));
}
