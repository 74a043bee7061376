import { cross, dot, norm, subtract, type Vec3 } from './vector.ts';

const DEGREE = Math.PI / 180;

/** Of points in the order in which they were picked: each step's length in Å, each bend and each twist in degrees. */
export function measure(points: readonly Vec3[]): {
  distances: number[];
  angles: number[];
  dihedrals: number[];
} {
  const steps = points.slice(1).map((point, index) => subtract(point, points[index]));
  return {
    distances: steps.map(norm),
    angles: steps
      .slice(1)
      .map((step, index) => Math.atan2(norm(cross(steps[index], step)), -dot(steps[index], step)) / DEGREE),
    dihedrals: steps.slice(2).map((last, index) => {
      const [first, middle] = [steps[index], steps[index + 1]];
      return (
        Math.atan2(
          norm(middle) * dot(first, cross(middle, last)),
          dot(cross(first, middle), cross(middle, last)),
        ) / DEGREE
      );
    }),
  };
}
