// Chooses among the symmetries that a CIF lists and names.
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { impossibleContact } from '../../chem/contacts.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { describeOverlap } from '../../chem/structure-checks.ts';
import { isOrdered, siteCount } from '../../chem/structure.ts';
import {
  type Expansion,
  expandAsymmetricUnit,
  IDENTITY,
  isSameOperation,
  type SymmetryOperation,
} from '../../chem/symmetry-expansion.ts';
import { findSpaceGroup, MOST_SITES_FOR_SYMMETRY } from '../../symmetry/analysis.ts';
import { attempt } from '../attempt.ts';
import { checkAtomCount } from '../limits.ts';
import type { AtomRow } from './atom-sites.ts';
import { magneticOperations, refuseNamedMagneticGroup } from './magnetic.ts';
import { type NamedGroup, namedGroups, namesOnlyP1 } from './named-symmetry.ts';
import { listedOperations } from './operations.ts';
import { matchesFormula, matchesUnits, type StatedContents } from './stated-contents.ts';
import type { CifBlock } from './syntax.ts';

export interface FilledCell extends Expansion<AtomRow> {
  readonly warnings: readonly string[];
}

type Expand = (operations: readonly SymmetryOperation[]) => Expansion<AtomRow>;

/** With the wrong origin, atoms fall off their special positions: there are too many, and they collide. */
function bestOf(
  groups: readonly NamedGroup[],
  expand: Expand,
  stated: StatedContents,
): { group: NamedGroup; cell: Expansion<AtomRow> } {
  const tried = groups.map((group) => ({ group, cell: expand(group.operations) }));
  if (tried.length === 1) return tried[0];
  const faultsOf = ({ structure, joined }: Expansion<AtomRow>): number =>
    Number(!matchesFormula(structure, stated)) +
    Number(matchesUnits(structure, stated) === false) +
    Number(joined.size > 0 || describeOverlap(structure) !== undefined);
  return tried
    .map((one) => ({ ...one, faults: faultsOf(one.cell) }))
    .sort((a, b) => a.faults - b.faults || siteCount(a.cell.structure) - siteCount(b.cell.structure))[0];
}

/** Programs also write every atom with `x,y,z` alone, on any origin, beside the name of the group that they found. */
function needsGroup(
  listed: Expansion<AtomRow>,
  whole: Expansion<AtomRow>,
  group: NamedGroup,
  stated: StatedContents,
): boolean {
  const { structure } = whole;
  if (describeOverlap(structure) !== undefined) return false;
  if (matchesFormula(structure, stated) && matchesUnits(structure, stated) === true) return true;
  if (matchesFormula(listed.structure, stated) && !matchesFormula(structure, stated)) return false;
  if (isOrdered(structure) && impossibleContact(structure) !== undefined) return false;
  const isSearched = siteCount(listed.structure) <= MOST_SITES_FOR_SYMMETRY;
  return !isSearched || findSpaceGroup(listed.structure)?.number !== group.number;
}

function fromList(
  block: CifBlock,
  lattice: Lattice,
  operations: readonly SymmetryOperation[],
  expand: Expand,
  stated: StatedContents,
): FilledCell {
  const listed = { ...expand(operations), warnings: [] };
  if (namesOnlyP1(block) || matchesUnits(listed.structure, stated) === true) return listed;
  // With a list, a name that is unknown or does not fit the cell does no harm.
  const named = attempt(undefined, () => namedGroups(block, lattice, operations.length));
  const larger = (named instanceof FileError ? [] : named).filter((group) =>
    operations.every((own) => group.operations.some((other) => isSameOperation(own, other))),
  );
  if (larger.length === 0) return listed;
  const { group, cell } = bestOf(larger, expand, stated);
  if (siteCount(cell.structure) === siteCount(listed.structure)) return listed;
  const shortfall = `The file lists ${counted(operations.length, 'symmetry operation')}, but its space group ${group.symbol} has ${String(group.operations.length)}`;
  return needsGroup(listed, cell, group, stated)
    ? { ...cell, warnings: [`${shortfall}; the whole group was used.`] }
    : { ...listed, warnings: [`${shortfall}; the atoms do not fit the others, so only the list was used.`] };
}

export function fillCell(
  block: CifBlock,
  rows: readonly AtomRow[],
  lattice: Lattice,
  stated: StatedContents,
): FilledCell {
  const expand: Expand = (operations) => {
    checkAtomCount(rows.length * operations.length);
    return expandAsymmetricUnit(rows, operations, lattice);
  };
  const magnetic = magneticOperations(block);
  if (magnetic.length > 0) return { ...expand(magnetic), warnings: [] };
  const operations = listedOperations(block);
  if (operations.length > 0) return fromList(block, lattice, operations, expand, stated);
  refuseNamedMagneticGroup(block);
  const groups = namedGroups(block, lattice);
  if (groups.length === 0)
    return { ...expand([IDENTITY]), warnings: ['The file states no symmetry, so it was read as P1.'] };
  const { group, cell } = bestOf(groups, expand, stated);
  const doubt = `The file does not say which setting of its space group it uses; ${group.symbol} was taken.`;
  return { ...cell, warnings: groups.length > 1 ? [doubt] : [] };
}
