// The unit of an energy, as headings and cells spell it: "Ef / meV/atom", "e_form_kJ_per_mol", "ΔHf (eV f.u.⁻¹)".
import { HARTREE, KCAL_PER_MOL, KJ_PER_MOL, RYDBERG } from '../units.ts';

/** What an energy is the energy of. */
export type Basis = 'atom' | 'formula' | 'cell';

export interface EnergyUnit {
  readonly scale?: { readonly symbol: string; readonly inEv: number };
  readonly basis?: Basis;
}

const MOLE = '(?: per)? mole?';

const SCALES = [
  { words: 'ev', symbol: 'eV', inEv: 1 },
  { words: 'mev', symbol: 'meV', inEv: 1e-3 },
  { words: `kj(?:${MOLE})?|kjmol`, symbol: 'kJ/mol', inEv: KJ_PER_MOL },
  { words: `kcal(?:${MOLE})?|kcalmol`, symbol: 'kcal/mol', inEv: KCAL_PER_MOL },
  { words: `j${MOLE}`, symbol: 'J/mol', inEv: KJ_PER_MOL / 1000 },
  { words: `cal${MOLE}`, symbol: 'cal/mol', inEv: KCAL_PER_MOL / 1000 },
  { words: 'ry|ryd|rydbergs?', symbol: 'Ry', inEv: RYDBERG },
  { words: 'mry', symbol: 'mRy', inEv: RYDBERG / 1000 },
  { words: 'ha|hartrees?', symbol: 'Ha', inEv: HARTREE },
  { words: 'mha', symbol: 'mHa', inEv: HARTREE / 1000 },
].map(({ words, ...scale }) => ({ pattern: new RegExp(`(?: in)? (?:${words})(?= )`), scale }));

const BASES: readonly (readonly [Basis, RegExp])[] = [
  ['atom', /(?: per| of)?(?: g)? (?:atoms?|peratom)(?= )| (?:per )?(?:at|pa) $/],
  ['formula', /(?: per| of)? (?:formula(?: units?)?|p?f ?u|molecule)(?= )| per mole?(?= )/],
  ['cell', /(?: per)? (?:(?:unit |super)?cell|u ?c)(?= )/],
];

/** In lower case, with a blank before and after each word. "E_form(meV/atom⁻¹)" gives " e form mev atom ". */
function wordsOf(text: string): string {
  const words = text
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/(?<=[a-z])(?=Per[A-Z])|(?<=Per)(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/\^?[-−]1(?!\d)/g, ' ')
    .match(/[\p{L}\d]+/gu);
  return ` ${words?.join(' ') ?? ''} `;
}

/** What a text says of an energy's unit, and its other words. */
export function splitEnergyUnit(text: string): EnergyUnit & { readonly rest: string } {
  const words = wordsOf(text);
  const scale = SCALES.find(({ pattern }) => pattern.test(words));
  const unscaled = scale === undefined ? words : words.replace(scale.pattern, '');
  const basis = BASES.find(([, pattern]) => pattern.test(unscaled));
  return {
    scale: scale?.scale,
    basis: basis?.[0],
    rest: (basis === undefined ? unscaled : unscaled.replace(basis[1], ' ')).trim(),
  };
}

/** Undefined unless the whole text is a unit, such as "kJ/mol" or "per atom". */
export function parseEnergyUnit(text: string): EnergyUnit | undefined {
  const { rest, ...unit } = splitEnergyUnit(text);
  return rest === '' && (unit.scale ?? unit.basis) !== undefined ? unit : undefined;
}

/** A mole is one of formula units, unless the unit says "of atoms". */
export function basisOf({ scale, basis }: EnergyUnit): Basis | undefined {
  return basis ?? (scale?.symbol.endsWith('/mol') === true ? 'formula' : undefined);
}

const SUFFIXES = { atom: '/atom', formula: '/f.u.', cell: '/cell' };

/** The unit that ends a name such as "formation_energy_meV_per_atom" or "gap_eV". */
export function energyUnitInName(name: string): string | undefined {
  const { scale, basis, rest } = splitEnergyUnit(name);
  // A name may be "Ha", or go on as in "dos_at_1_eV" and "eV_shift".
  const isEnding = rest !== '' && wordsOf(name).startsWith(` ${rest} `) && !/(?:^| )\d+$/.test(rest);
  if (scale === undefined || !isEnding || scale.symbol === 'Ha') return undefined;
  return scale.symbol + (basis === undefined ? '' : SUFFIXES[basis]);
}
