import type { Bond } from '../../src-main/chem/bonds.ts';
import { element, isMetal } from '../../src-main/chem/elements.ts';
import { convexFaces } from '../../src-main/chem/polyhedron.ts';
import { speciesAt, type Structure } from '../../src-main/chem/structure.ts';

/** Around a site at the origin. */
export interface Polyhedron {
  /** [triangles, 3, 3] */
  readonly triangles: readonly number[];
  /** [edges, 2, 3] */
  readonly edges: readonly number[];
}

const [LEAST_CORNERS, MOST_CORNERS] = [4, 14];

/** Large and rather shapeless, so they are drawn only if a structure has no other. */
function isSpectator(number: number): boolean {
  return element(number).electronegativity < 1.15;
}

/** By site: around each cation but carbon, over the more electronegative non-metals that it is bonded to. */
export function findPolyhedra(
  structure: Structure,
  bonds: readonly Bond[],
  hidden: readonly number[],
): Map<number, Polyhedron> {
  const numberAt = (site: number): number => speciesAt(structure, site)[0].atomicNumber;
  const toLigands = bonds.filter(({ from, to }) => {
    const [centre, ligand] = [numberAt(from), numberAt(to)];
    return (
      centre !== 6 &&
      !hidden.includes(centre) &&
      !isMetal(ligand) &&
      element(ligand).electronegativity > element(centre).electronegativity
    );
  });
  const shells = [...Map.groupBy(toLigands, ({ from }) => from)].filter(
    ([, { length }]) => length >= LEAST_CORNERS && length <= MOST_CORNERS,
  );
  const framework = shells.filter(([site]) => !isSpectator(numberAt(site)));
  return new Map(
    (framework.length > 0 ? framework : shells).map(([site, own]) => {
      const corners = own.map(({ vector }) => vector);
      const faces = convexFaces(corners);
      const triangles = faces.flatMap((face) =>
        face.slice(2).flatMap((last, index) => [face[0], face[index + 1], last]),
      );
      const edges = faces.flatMap((face) =>
        face.flatMap((corner, index) => [corner, face[(index + 1) % face.length]]),
      );
      return [
        site,
        {
          triangles: triangles.flatMap((corner) => corners[corner]),
          edges: edges.flatMap((corner) => corners[corner]),
        },
      ];
    }),
  );
}

/** The bonds to draw among polyhedra: a spectator's would hide them. */
export function bondsAmong(
  polyhedra: ReadonlyMap<number, Polyhedron>,
  structure: Structure,
  bonds: readonly Bond[],
): Bond[] {
  const isLeftOut = (site: number): boolean =>
    polyhedra.size > 0 && !polyhedra.has(site) && isSpectator(speciesAt(structure, site)[0].atomicNumber);
  return bonds.filter(({ from, to }) => !isLeftOut(from) && !isLeftOut(to));
}
