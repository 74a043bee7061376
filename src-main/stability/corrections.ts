// The Materials Project's 2020 corrections to PBE energies: Wang et al., Sci. Rep. 11, 15496 (2021). The constants
// are in eV for each atom of the element.
import { mean, sum } from '../base/statistics.ts';
import { type Composition, compositionOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { forEachNeighbor } from '../chem/neighbors.ts';
import { speciesAt, type Structure } from '../chem/structure.ts';
import { guessOxidationStates } from './oxidation-states.ts';

type BySymbol = Partial<Record<string, number>>;

const OXYGEN = { oxide: -0.687, peroxide: -0.465, superoxide: -0.161, ozonide: 0 };

const SULFIDE = -0.503;

// prettier-ignore
const ANIONS: BySymbol = {
  H: -0.179, N: -0.361, F: -0.462, Cl: -0.614, Br: -0.534, I: -0.379, Se: -0.472, Te: -0.422, Sb: -0.192, Si: 0.071,
};

/** Oxides and fluorides of these metals are computed with a Hubbard U, and this puts them on the scale of the rest. */
// prettier-ignore
const HUBBARD_METALS: BySymbol = {
  V: -1.7, Cr: -1.999, Mn: -1.668, Fe: -2.256, Co: -1.638, Ni: -2.541, Mo: -3.202, W: -4.438,
};

/** The longest bonds that count, in Å: 1.05 times 0.93, 1.35 and 1.49. */
const [HYDROXIDE_BOND, SUPEROXIDE_BOND, PEROXIDE_BOND] = [0.9765, 1.4175, 1.5645];

/** Å. A sulfur atom with nothing this near is no sulfate. */
const SULFUR_REACH = 4;

/** A sulfur atom's ligands are at most four, and within this many Å of the nearest. */
const SULFUR_SHELL = 0.4;

const [H, O, F, S] = [1, 8, 9, 16];

/** The charge of the ion that each correction was fitted to. */
const OXYGEN_CHARGES = { oxide: 2, peroxide: 1, superoxide: 0.5, ozonide: 1 / 3 };
const CHARGES: BySymbol = { N: 3, Sb: 3, S: 2, Se: 2, Te: 2 };

function numberAt(structure: Structure, site: number): number {
  return speciesAt(structure, site)[0].atomicNumber;
}

/** One kind for the whole cell. A hydroxide counts as an oxide, whatever else it holds. */
function oxideKind(structure: Structure): keyof typeof OXYGEN {
  const found = new Set<keyof typeof OXYGEN>();
  const bonded = new Set<number>();
  forEachNeighbor(structure, PEROXIDE_BOND, (center, neighbor, distance) => {
    if (numberAt(structure, center) !== O) return;
    const other = numberAt(structure, neighbor);
    if (other === H && distance < HYDROXIDE_BOND) found.add('oxide');
    if (other !== O) return;
    found.add('peroxide');
    if (distance >= SUPEROXIDE_BOND) return;
    found.add(bonded.has(center) ? 'ozonide' : 'superoxide');
    bonded.add(center);
  });
  return (['oxide', 'ozonide', 'superoxide', 'peroxide'] as const).find((kind) => found.has(kind)) ?? 'oxide';
}

/** Whether some sulfur atom's ligands are more electronegative than itself, on average. */
function hasSulfate(structure: Structure): boolean {
  const around = new Map<number, { distance: number; excess: number }[]>();
  forEachNeighbor(structure, SULFUR_REACH, (center, neighbor, distance) => {
    if (numberAt(structure, center) !== S) return;
    const excess = element(numberAt(structure, neighbor)).electronegativity - element(S).electronegativity;
    const neighbors = around.get(center) ?? [];
    neighbors.push({ distance, excess });
    around.set(center, neighbors);
  });
  return [...around.values()].some((neighbors) => {
    const nearest = neighbors.sort((a, b) => a.distance - b.distance).slice(0, 4);
    const ligands = nearest.filter(({ distance }) => distance < nearest[0].distance + SULFUR_SHELL);
    return mean(ligands.map(({ excess }) => excess)) > 0;
  });
}

export function usesHubbardU(composition: Composition): boolean {
  const hasMetal = [...composition.keys()].some((number) => hubbardGain(number) > 0);
  return hasMetal && (composition.has(O) || composition.has(F));
}

/** What each atom of this element gains in an oxide or a fluoride, in eV. */
export function hubbardGain(number: number): number {
  return -(HUBBARD_METALS[element(number).symbol] ?? 0);
}

/** What each atom of this element gains as the anion of the `structure`, in eV, and the size of the charge that it stands for. */
export function anionCorrection(structure: Structure, number: number): { gain: number; charge: number } {
  const { symbol } = element(number);
  if (number === O) {
    const kind = oxideKind(structure);
    return { gain: -OXYGEN[kind], charge: OXYGEN_CHARGES[kind] };
  }
  const correction = number === S && !hasSulfate(structure) ? SULFIDE : (ANIONS[symbol] ?? 0);
  return { gain: Math.max(0, -correction), charge: CHARGES[symbol] ?? 1 };
}

/** The elements that are corrected as anions, oxygen and sulfur aside, and what each of their atoms gains in eV. */
export function anionGains(composition: Composition): Map<number, number> {
  if (composition.size === 1) return new Map();
  const numbers = [...composition.keys()];
  const highest = Math.max(...numbers.map((number) => element(number).electronegativity));
  const isMostElectronegative = (number: number): boolean => element(number).electronegativity === highest;
  const candidates = numbers.filter((number) => element(number).symbol in ANIONS);
  const states = candidates.every(isMostElectronegative) ? undefined : guessOxidationStates(composition);
  // A mean state between −1 and 0 does not count, or invented anion-rich compounds would look stable.
  const anions = candidates.filter(
    (number) => isMostElectronegative(number) || (states?.get(number) ?? 0) <= -1,
  );
  return new Map(anions.map((number) => [number, -(ANIONS[element(number).symbol] ?? 0)]));
}

/** The part that the formula decides, which is all but oxygen's and sulfur's. In eV for these amounts. */
export function compositionCorrection(composition: Composition): number {
  if (composition.size === 1) return 0;
  const [anions, usesU] = [anionGains(composition), usesHubbardU(composition)];
  return sum(
    [...composition].map(
      ([number, amount]) => -amount * (anions.get(number) ?? (usesU ? hubbardGain(number) : 0)),
    ),
  );
}

/** What is added to the PBE (or PBE+U) energy of an ordered, relaxed structure, in eV for the cell. */
export function energyCorrection(structure: Structure): number {
  const composition = compositionOf(structure);
  if (composition.size === 1) return 0;
  const [oxygen = 0, sulfur = 0] = [composition.get(O), composition.get(S)];
  return (
    compositionCorrection(composition) +
    (oxygen > 0 ? oxygen * OXYGEN[oxideKind(structure)] : 0) +
    (sulfur > 0 && !hasSulfate(structure) ? sulfur * SULFIDE : 0)
  );
}
