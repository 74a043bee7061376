import type { CrystalSymmetry } from '../../chem/site-symmetry.ts';
import { componentsOf, HIGHEST_DEGREE, WIGNER_STARTS, wignerMatrices } from '../harmonics.ts';
import { WIGNER_FLOATS } from './structure-layout.ts';

/** Which row each site has, and how copies follow from their receivers; see structure-layout.ts. */
export interface AtomRows {
  readonly rowOfSite: Int32Array;
  readonly receiverOfSite: Int32Array;
  readonly firstCopy: Int32Array;
  readonly wignerOfRow: Int32Array;
  readonly wignerSets: Float32Array;
}

export function plainRows(sites: number): AtomRows {
  const rowOfSite = new Int32Array(sites).map((_, site) => site);
  return {
    rowOfSite,
    receiverOfSite: rowOfSite,
    firstCopy: new Int32Array(sites + 1).fill(sites),
    wignerOfRow: new Int32Array(sites).fill(-1),
    wignerSets: new Float32Array(),
  };
}

function withTransposes(sets: readonly Float64Array[]): Float32Array {
  const all = new Float32Array(sets.length * WIGNER_FLOATS);
  sets.forEach((set, index) => {
    for (let degree = 0; degree <= HIGHEST_DEGREE; degree++) {
      const [size, start] = [componentsOf(degree), WIGNER_STARTS[degree]];
      const first = index * WIGNER_FLOATS + start;
      for (let at = 0; at < size * size; at++) {
        // Rounding noise in the place of a zero would lead to slow subnormal numbers.
        const value = Math.abs(set[start + at]) < 1e-9 ? 0 : set[start + at];
        all[first + at] = all[first + WIGNER_FLOATS / 2 + (at % size) * size + Math.floor(at / size)] = value;
      }
    }
  });
  return all;
}

export function symmetricRows({ rotations, orbits }: CrystalSymmetry, sites: number): AtomRows {
  const rows = {
    ...plainRows(sites),
    receiverOfSite: new Int32Array(sites),
    firstCopy: new Int32Array(orbits.length + 1),
  };
  const sets = rotations.map(wignerMatrices);
  let next = (rows.firstCopy[0] = orbits.length);
  orbits.forEach(({ sites: members, rotationOfSite, stabiliser }, receiver) => {
    members.forEach((site, place) => {
      rows.receiverOfSite[site] = receiver;
      rows.rowOfSite[site] = place === 0 ? receiver : next;
      if (place > 0) rows.wignerOfRow[next++] = rotationOfSite[place];
    });
    rows.firstCopy[receiver + 1] = next;
    if (stabiliser.length === 1) return;
    const projection = sets[0].map(
      (_, at) => stabiliser.reduce((total, turn) => total + sets[turn][at], 0) / stabiliser.length,
    );
    rows.wignerOfRow[receiver] = sets.push(projection) - 1;
  });
  return { ...rows, wignerSets: withTransposes(sets) };
}
