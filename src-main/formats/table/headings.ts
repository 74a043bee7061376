// What a single heading says: that its column holds ids, or a label's name and unit.
import type { Row } from './delimited.ts';
import { energyUnitInName } from './energy-unit.ts';
import { unitAfterName } from './quantities.ts';

export interface LabelColumn {
  readonly index: number;
  readonly name: string;
  readonly unit: string | null;
}

/** Best first, compared without case, blanks or punctuation. */
const ID_HEADINGS = [
  'materialid',
  'id',
  'mpid',
  'cifid',
  'structureid',
  'qmofid',
  'entryid',
  'jid',
  'refcode',
  'filename',
  'file',
  'name',
];

/** Words that often head the first column, but may be a title's key or a label's heading too. */
const SUBJECT =
  /^(?:structure|material|compound|formula|crystal|mol(?:ecule)?|sample|system|mof|cof|cif|entry|name|file)(?:id|name|file)?$/;

export function plainHeading(cell: string): string {
  return cell.toLowerCase().replace(/[\s_#-]/g, '');
}

export function findIdColumn({ cells }: Row): number | undefined {
  const headings = cells.map(plainHeading);
  return ID_HEADINGS.map((heading) => headings.indexOf(heading)).find((index) => index >= 0);
}

export function namesSubjects(heading: string): boolean {
  return SUBJECT.test(plainHeading(heading));
}

/** No heading, or the one that pandas gives to an index that it has read back. */
export function isUnnamed(heading: string): boolean {
  return /^(?:Unnamed: \d+)?$/.test(heading);
}

/** "gap (eV)" and "gap [eV]" are called "gap"; "E(PBE)" is a name; "gap_eV" and "a / Å" keep their names and have a unit. */
export function labelColumn(heading: string, index: number, unitBelow = ''): LabelColumn {
  const name = heading.replace(/\s+/g, ' ').replace('（', '(').replace('）', ')');
  const match =
    name.length > 200 ? null : /^(.+?)(?:\s+\((.+)\)|\s*\[(.+)\]|\((m?eV(?:\/atom)?)\))$/.exec(name);
  if (match !== null) return { index, name: match[1], unit: match.at(2) ?? match.at(3) ?? match[4] };
  const below = unitBelow.replace(/^[([](.*)[)\]]$/, '$1');
  return { index, name, unit: below || (unitAfterName(name) ?? energyUnitInName(name) ?? null) };
}
