import type { Bond } from '../../src-main/chem/bonds.ts';

/**
 * For each site, whether its bonds close on a molecule instead of running on through the crystal. The bonds of a site
 * begin at its entry in `starts`, and `steps` has the cells that each crosses, [bonds, 3].
 */
export function sitesInMolecules(bonds: readonly Bond[], starts: Int32Array, steps: Int32Array): Uint8Array {
  const sites = starts.length - 1;
  const [isSeen, isInMolecule, cells] = [
    new Uint8Array(sites),
    new Uint8Array(sites),
    new Int32Array(3 * sites),
  ];
  for (let first = 0; first < sites; first++) {
    if (isSeen[first] === 1) continue;
    isSeen[first] = 1;
    const members = [first];
    let isClosed = true;
    for (const site of members)
      for (let bond = starts[site]; bond < starts[site + 1]; bond++) {
        const { to } = bonds[bond];
        for (let axis = 0; axis < 3; axis++) {
          const cell = cells[3 * site + axis] + steps[3 * bond + axis];
          if (isSeen[to] === 0) cells[3 * to + axis] = cell;
          else if (cells[3 * to + axis] !== cell) isClosed = false;
        }
        if (isSeen[to] === 0) members.push(to);
        isSeen[to] = 1;
      }
    for (const site of members) isInMolecule[site] = Number(isClosed);
  }
  return isInMolecule;
}
