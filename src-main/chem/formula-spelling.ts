// How chemists write an inorganic formula. Only the amounts are looked at, so that a compound has one spelling.
import { element, isMetal, placeInTable } from './elements.ts';

/** By atomic number. */
type Amounts = ReadonlyMap<number, number>;

/** An element's symbol or a group's formula, and its amount. */
type Part = readonly [name: string, amount: number];

const symbols = (text: string): string[] => text.split(' ');

/** The sequence of IUPAC's Red Book of 1990 (I-4.6.2), which gives NH3 but H2O. */
const NON_METALS = symbols('Rn Xe Kr Ar Ne He B Ge Si C Sb As P N H Te Se S At I Br Cl O F');

/** The cations that follow those of the s and f blocks, roughly by rising charge, which puts A before B in ABO3. */
const CATIONS = symbols(
  'Tl Ag Hg Pb Cu Cd Bi Pd Zn Mg Be Ni Co Mn Sc In Fe Ga Cr Al Au Sn Zr Hf Ti V Rh Ru Ir Pt Nb Ta Mo W Tc Re Os Po',
);

const [SPINEL_A, SPINEL_B] = ['Mg Mn Fe Co Ni Cu Zn Cd', 'Al Ga In V Cr Mn Fe Co Rh'].map(symbols);
const [HALOGENS, ALKALI_METALS] = ['F Cl Br I', 'Li Na K Rb Cs'].map(symbols);
const LATE_3D = symbols('Mn Fe Co Ni Cu');
const POST_TRANSITION = symbols('Al Ga In Tl Sn Pb Bi Po');

/** The atoms of oxygen around each centre, the commonest first. */
const OXOANIONS = new Map(
  Object.entries({ C: [3], N: [3], P: [4], As: [4], S: [4], Se: [4], Cl: [4, 3], Br: [3], I: [3, 4] }),
);

export function spellParts(parts: readonly Part[]): string {
  return parts
    .map(([name, amount]) => {
      const rounded = Number(amount.toFixed(3));
      if (rounded === 1) return name;
      return (/^[A-Z][a-z]?$/.test(name) ? name : `(${name})`) + String(rounded);
    })
    .join('');
}

/** Carbon, hydrogen, then the alphabet; without carbon, the alphabet alone. */
export function hillFormula(amounts: Amounts): string {
  const rank = (name: string): number => (amounts.has(6) ? ['H', 'C'].indexOf(name) : 0);
  const parts = [...amounts].map(([number, amount]): Part => [element(number).symbol, amount]);
  return spellParts(parts.sort(([a], [b]) => rank(b) - rank(a) || (a < b ? -1 : 1)));
}

function metalsInOrder(amounts: Amounts): Part[] {
  const metals = [...amounts.keys()].filter(isMetal);
  const names = metals.map((number) => element(number).symbol);
  const anion = [8, 9, 16, 17, 34, 35, 52, 53, 7].find((number) => amounts.has(number));
  const isCuprate = anion === 8 && names.includes('Cu') && (names.includes('Ba') || names.includes('Sr'));
  const hasLateB = anion === 8 && names.every((name) => !CATIONS.includes(name) || LATE_3D.includes(name));
  const rank = (number: number): number => {
    const { symbol, electronegativity } = element(number);
    if (anion === undefined) return electronegativity + (POST_TRANSITION.includes(symbol) ? 10 : 0);
    // Bi2Sr2CaCu2O8; YBa2Cu3O7 and La0.7Sr0.3MnO3.
    if (isCuprate && ['Bi', 'Tl', 'Hg', 'Pb'].includes(symbol)) return 0;
    if (CATIONS.includes(symbol)) return 10 + CATIONS.indexOf(symbol);
    return hasLateB && placeInTable(number).group === 3 ? 0.85 : electronegativity;
  };
  const parts = metals
    .sort((a, b) => rank(a) - rank(b) || a - b)
    .map((number): Part => [element(number).symbol, amounts.get(number) ?? 0]);
  if (parts.length !== 2 || amounts.size !== 3 || amounts.get(anion ?? 0) !== 4) return parts;
  const [[b, ofB], [a, ofA]] = parts;
  return ofA === 1 && ofB === 2 && SPINEL_A.includes(a) && SPINEL_B.includes(b) ? parts.reverse() : parts;
}

/** An atom that is no centre of an oxoanion follows the oxygen: BiOCl, La2O2S and TaON, but KClO4, BaSO4 and NaNO2. */
function nonMetalsInOrder(rest: ReadonlyMap<string, number>, metals: readonly Part[]): Part[] {
  const oxygen = rest.get('O') ?? 0;
  const isSalt = metals.every(([name]) => ALKALI_METALS.includes(name));
  const hasOtherCentre = [...rest.keys()].some((name) => !['H', 'O', ...HALOGENS].includes(name));
  const rank = ([name, amount]: Part): number => {
    const place = NON_METALS.indexOf(name);
    if (name === 'H' && oxygen > 0) return -1;
    const isAnion = HALOGENS.includes(name)
      ? hasOtherCentre || (metals.length > 0 && oxygen < (isSalt ? 2 : 3) * amount)
      : ['N', 'S', 'Se', 'Te'].includes(name) && !isSalt && oxygen <= 2 * amount;
    return (isAnion && oxygen > 0) || name === 'F' ? place + NON_METALS.length : place;
  };
  return [...rest].filter(([, amount]) => amount > 0).sort((a, b) => rank(a) - rank(b));
}

/** Hydrogen and oxygen that make up hydroxide or water, and nothing else. */
function hydroxideOrWater(hydrogen: number, oxygen: number): Part | undefined {
  if (oxygen <= 0) return undefined;
  return hydrogen === oxygen ? ['OH', oxygen] : hydrogen === 2 * oxygen ? ['H2O', oxygen] : undefined;
}

/** The anions of a salt, if its non-metals divide into the usual groups without remainder. */
function anionsOf(rest: ReadonlyMap<string, number>): Part[] | undefined {
  const [hydrogen, oxygen] = [rest.get('H') ?? 0, rest.get('O') ?? 0];
  const others = nonMetalsInOrder(new Map([...rest].filter(([name]) => name !== 'H' && name !== 'O')), []);
  const areHalides = (parts: Part[]): boolean => parts.every(([name]) => HALOGENS.includes(name));
  const [centre, count] = others.at(0) ?? ['', 0];
  for (const size of areHalides(others.slice(1)) ? (OXOANIONS.get(centre) ?? []) : []) {
    const [anion, spare]: [Part, number] = [[centre + 'O' + String(size), count], oxygen - size * count];
    if (spare === 0 && hydrogen === 0) return [anion, ...others.slice(1)];
    // With more hydrogen than a bicarbonate has, it is a formate or an oxalate.
    if (spare === 0 && hydrogen <= (centre === 'C' ? 1 : 2) * count)
      return [['H', hydrogen], anion, ...others.slice(1)];
    const group = hydroxideOrWater(hydrogen, spare);
    if (group !== undefined) return [anion, ...others.slice(1), group];
  }
  if (!areHalides(others)) return undefined;
  const group = hydroxideOrWater(hydrogen, oxygen);
  if (group === undefined) return hydrogen + oxygen === 0 && others.length > 0 ? others : undefined;
  return group[0] === 'OH' ? [group, ...others] : others.length > 0 ? [...others, group] : undefined;
}

function asSalt(metals: readonly Part[], rest: ReadonlyMap<string, number>): Part[] | undefined {
  const [hydrogen, nitrogen] = [rest.get('H') ?? 0, rest.get('N') ?? 0];
  const ammonium = Math.min(nitrogen, Math.floor(hydrogen / 4));
  const withoutAmmonium = new Map([...rest, ['H', hydrogen - 4 * ammonium], ['N', nitrogen - ammonium]]);
  // Ammonium and carbon together are more often an amine or an amino acid.
  const ofAmmonium = ammonium > 0 && !rest.has('C') ? anionsOf(withoutAmmonium) : undefined;
  if (ofAmmonium !== undefined) return [['NH4', ammonium], ...metals, ...ofAmmonium];
  const anions = metals.length > 0 ? anionsOf(rest) : undefined;
  return anions && [...metals, ...anions];
}

/** As the amounts are given: PbTiO3, Ca3(PO4)2, Mg(OH)2, NH4Cl, and organic compounds in Hill's order. */
export function conventionalFormula(amounts: Amounts): string {
  const metals = metalsInOrder(amounts);
  const rest = new Map<string, number>();
  for (const [number, amount] of amounts) if (!isMetal(number)) rest.set(element(number).symbol, amount);
  const salt = [...rest.values()].every(Number.isInteger) ? asSalt(metals, rest) : undefined;
  if (salt !== undefined) return spellParts(salt);
  if (rest.has('C') && rest.has('H')) return hillFormula(amounts);
  return spellParts([...metals, ...nonMetalsInOrder(rest, metals)]).replace(
    /^(Al|Ga|In|Sc|V|Cr|Mn|Fe|Co|Ni)HO2$/,
    '$1OOH',
  );
}

/** Reduced formulas that hide a pair of atoms: the gases, peroxides, oxalates, hydrazine, diborane and calomel. */
export const HALF_OF_A_DIMER =
  /^(?:H|N|O|F|Cl|Br|I|HO|NH2|BH3|Hg(?:F|Cl|Br|I)|(?:Li|Na|K|Rb|Cs)(?:O|C|CO2|SO4))$/;
