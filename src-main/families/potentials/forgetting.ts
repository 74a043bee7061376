// How far fine-tuning has moved a potential on crystals that neither the data nor the replay held.
import { Random } from '../../base/random.ts';
import { mean } from '../../base/statistics.ts';
import { formatNumber } from '../../base/text.ts';
import { element } from '../../chem/elements.ts';
import { CpuGradient } from '../../potential/training/cpu-gradient.ts';
import type { PotentialHeader } from '../../potential/weights.ts';
import { probeCrystals } from './probe-crystals.ts';

/** Mean absolute differences from the untuned potential: eV/atom, and eV/Å for each force component. */
interface Drift {
  readonly energy: number;
  readonly force: number;
}

export interface Forgetting extends Drift {
  readonly crystals: number;
  readonly elements: readonly (Drift & { readonly symbol: string })[];
}

const CRYSTALS_PER_ELEMENT = 3;

/** The crystals hold none of the `trained` elements. Undefined if the potential knows no others. */
export async function measureForgetting(
  header: PotentialHeader,
  untuned: Float32Array,
  tuned: Float32Array,
  trained: readonly number[],
): Promise<Forgetting | undefined> {
  const others = header.sizes.atomicNumbers.filter((number) => !trained.includes(number));
  if (others.length === 0) return undefined;
  const crystals = probeCrystals(others, 0, CRYSTALS_PER_ELEMENT * others.length, new Random(1));
  const engine = new CpuGradient(header);
  const [before, after] = [await engine.predict(untuned, crystals), await engine.predict(tuned, crystals)];
  const drifts = before.map(({ energy, energies, forces }, index) => ({
    energy: Math.abs(after[index].energy - energy) / energies.length,
    force: mean(Array.from(forces, (force, at) => Math.abs(after[index].forces[at] - force))),
  }));
  const meanOf = (some: readonly Drift[]): Drift => ({
    energy: mean(some.map(({ energy }) => energy)),
    force: mean(some.map(({ force }) => force)),
  });
  const elements = others.map((number) => ({
    symbol: element(number).symbol,
    ...meanOf(
      drifts.filter((_, index) => crystals[index].species.some(([one]) => one.atomicNumber === number)),
    ),
  }));
  return { ...meanOf(drifts), crystals: crystals.length, elements };
}

/** eV/atom. Beyond this, the change is larger than the published potential's own error. */
const NOTABLE = 0.03;

export function forgettingNotice({ energy, force, crystals }: Forgetting, hadReplay: boolean): string {
  const finding = `On ${String(crystals)} crystals of other elements, its energies moved by ${formatNumber(energy)} eV/atom and its forces by ${formatNumber(force)} eV/Å.`;
  if (energy <= NOTABLE) return finding;
  return `${finding} Use the untuned potential for those, or train with ${hadReplay ? 'more ' : ''}replay.`;
}
