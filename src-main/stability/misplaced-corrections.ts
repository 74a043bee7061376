// The Materials Project corrects every atom of an element alike, as if it were an ion. Atoms that are no ions gain all
// the same, so mixing chlorine into rock salt, or a little oxygen into iron, seems to give a very stable compound.
// And where its rules overlook an anion, a little fluorine in rock salt seems to make that very unstable.
import { sum } from '../base/statistics.ts';
import { type Composition, compositionOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import type { Structure } from '../chem/structure.ts';
import { anionCorrection, anionGains, hubbardGain, usesHubbardU } from './corrections.ts';
import type { Decomposition } from './hull.ts';
import { OXIDATION_STATE_COUNTS } from './oxidation-state-counts.ts';
import { guessOxidationStates } from './oxidation-states.ts';

export interface Flattery {
  /** eV/atom */
  readonly gain: number;
  /** A clause. */
  readonly reason: string;
  /** If not, some of the gain may be earned. */
  readonly isSure: boolean;
}

const HALOGENS = [9, 17, 35, 53];
const HIGHEST_STATE = 8;

function highestState(number: number): number {
  const states = OXIDATION_STATE_COUNTS[element(number).symbol];
  return states === undefined || HALOGENS.includes(number)
    ? HIGHEST_STATE
    : Math.max(...states.map(([state]) => state));
}

function mostElectronegative(composition: Composition): number {
  return [...composition.keys()].sort(
    (a, b) => element(b).electronegativity - element(a).electronegativity,
  )[0];
}

/** The share of all atoms that are of the `anion` and that no cation is left to give this `charge`. */
function surplusShare(composition: Composition, anion: number, charge: number): number {
  const cations = [...composition].filter(([number]) => number !== anion);
  const bound = Math.max(0, sum(cations.map(([number, amount]) => highestState(number) * amount))) / charge;
  return Math.max(0, (composition.get(anion) ?? 0) - bound) / sum(composition.values());
}

/** In eV for each atom of the whole mixture. `gainsIn` gives what an atom of each element gains in one phase. */
function meanGain(
  products: Decomposition['products'],
  gainsIn: (phase: Composition) => (number: number) => number,
): number {
  return sum(
    products.map(({ phase: { composition }, fraction }) => {
      const gainOf = gainsIn(composition);
      return (
        (fraction * sum([...composition].map(([number, amount]) => gainOf(number) * amount))) /
        sum(composition.values())
      );
    }),
  );
}

export function hasSurplusHalogen(composition: Composition): boolean {
  const anion = mostElectronegative(composition);
  return composition.size > 1 && HALOGENS.includes(anion) && surplusShare(composition, anion, 1) > 0;
}

/**
 * Anions of other elements than the halogens often bond with each other, as in azides and polysulfides. Their surplus
 * therefore counts only as far as the `rivals` hold it as the free element.
 */
function surplusAnions(structure: Structure, rivals: Decomposition): Flattery | undefined {
  const composition = compositionOf(structure);
  const anion = mostElectronegative(composition);
  const isHalogen = HALOGENS.includes(anion);
  const free = rivals.products.find(
    ({ phase }) => phase.composition.size === 1 && phase.composition.has(anion),
  );
  const mostShare = isHalogen ? 1 : free?.fraction;
  // Most crystals end here, and are spared a second search for their kind of oxide or sulfide.
  if (mostShare === undefined) return undefined;
  const { gain, charge } = anionCorrection(structure, anion);
  const share = Math.min(surplusShare(composition, anion, charge), mostShare);
  const [name, ions] = isHalogen ? ['halogen', 'halide ions'] : [element(anion).name.toLowerCase(), 'anions'];
  return {
    gain: gain * share,
    isSure: isHalogen,
    reason: `it has more ${name} than its cations can bind, and the Materials Project’s correction for ${ions} ${isHalogen ? 'flatters it by' : 'may flatter it by up to'} ${(gain * share).toFixed(2)} eV/atom`,
  };
}

/**
 * In DFT, the Hubbard U raises every atom of the metal, and the correction takes that back. A potential raises only those
 * near oxygen or fluorine. The others are counted by the `rivals` that have neither.
 */
export function unoxidisedMetal(structure: Structure, rivals: Decomposition): Flattery {
  const metallic = usesHubbardU(compositionOf(structure))
    ? rivals.products.filter(({ phase }) => !usesHubbardU(phase.composition))
    : [];
  const gain = meanGain(metallic, () => hubbardGain);
  return {
    gain,
    isSure: false,
    reason: `some of its metal is not oxidised, and the Materials Project’s correction for oxides and fluorides may flatter it by up to ${gain.toFixed(2)} eV/atom`,
  };
}

/** The larger of the two. `rivals` is the lowest mixture with its composition. */
export function flatteryOf(structure: Structure, rivals: Decomposition): Flattery {
  const [anions, metal] = [surplusAnions(structure, rivals), unoxidisedMetal(structure, rivals)];
  return anions && anions.gain >= metal.gain ? anions : metal;
}

/** eV/atom that the `rivals` gain for anions which are overlooked in this `composition`, because its charges cannot be guessed. */
export function overlookedAnions(composition: Composition, rivals: Decomposition): number {
  const own = anionGains(composition);
  const loss = meanGain(rivals.products, (phase) => {
    const gains = anionGains(phase);
    return (number) => (own.has(number) ? 0 : (gains.get(number) ?? 0));
  });
  return loss > 0 && guessOxidationStates(composition) === undefined ? loss : 0;
}
