// Whether a label is a total over the atoms, such as the energy of a cell, which doubles when the cell does.
import { quote, UserError } from '../../base/errors.ts';
import { mean, sum } from '../../base/statistics.ts';
import type { Composition } from '../../chem/composition.ts';
import { roleOfLabel } from '../../stability/label-roles.ts';
import { fitBaselines } from '../evaluation/baselines.ts';
import { isExtensive, type Quantity, type Target } from '../model/targets.ts';
import type { TrainingSettings } from '../settings/settings.ts';

type Named = Pick<Target, 'name' | 'unit'>;

interface Sample {
  readonly composition: Composition;
  readonly label: number;
}

interface Decision {
  readonly extensive: boolean;
  readonly notice?: string;
}

/** Words that may stand beside a total's name. Any other, as in "Fermi energy" or "pore volume", makes it something else. */
const QUALIFIER =
  /^(?:total|tot|ref|dft|scf|pbe|pbesol|scan|r2scan|hse|vasp|qe|mace|final|relaxed|corrected|uncorrected|potential|internal|electronic|free|gibbs|helmholtz|unit|cell|per|net|absolute|m?ev|ha|hartree|ry|a3|å3|xx|yy|zz|yz|xz|xy)$/;
const TOTAL =
  /^(?:e|eng|pot eng|energy|energies|etot|etotal|epot|toten|toteng|poteng|totalenergy|u0|enthalpy|volume|vol|magneti[sz]ation|magmom|magnetic moment|virials?)$/;

const [FOLDS, LEAST_SAMPLES, MOST_SAMPLES] = [4, 6, 2000];

/** One reading of the label wins if its error is below this share of the other's. Among few samples, chance gives larger leads. */
function clearLead(samples: number): number {
  return samples < 25 ? 0.35 : 0.6;
}

/** Errors below this share of the labels' spread are all as good as none. */
const NEGLIGIBLE = 0.02;

const PLAIN: Quantity = { name: '', unit: null, kind: 'regression', center: 0, scale: 1 };

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** "Per atom" and "per gram" rule a total out. "Per mole" does not: a mole of molecules has the total of each. */
function isNamedIntensive({ name, unit }: Named): boolean {
  const text = `${wordsOf(name.replaceAll('/', ' per ')).join(' ')} ${(unit ?? '').toLowerCase().replaceAll('/', ' per ')}`;
  const role = roleOfLabel(name);
  return role === 'gap' || role === 'hull' || /\bper(?:atom| (?! ?(?:unit |super)?cell| ?mol))/.test(text);
}

function isNamedTotal({ name, unit }: Named): boolean {
  if (/mol/i.test(unit ?? '')) return false;
  const words = wordsOf(name);
  const core = words.filter((word) => !QUALIFIER.test(word));
  // A bare "E" may be a modulus.
  if (words.join() === 'e') return /^(?:m?ev|ha|hartree|ry)$/i.test(unit ?? '');
  return TOTAL.test(core.join(' ')) || /(?:per ?|\/)(?:unit )?cell/i.test(`${words.join(' ')} ${unit ?? ''}`);
}

/** The cross-validated error of the composition baseline, if it learns each label divided by `sizeOf`. */
function baselineError(samples: readonly Sample[], sizeOf: (sample: Sample) => number): number {
  // In the order of size, so that every fold has cells of every size.
  const sorted = samples.toSorted((a, b) => atomsIn(a) - atomsIn(b));
  const errors = Array.from({ length: FOLDS }, (_, fold) => {
    const fitted = sorted.filter((_sample, place) => place % FOLDS !== fold);
    const baselines = fitBaselines(
      PLAIN,
      fitted.map(({ composition }) => composition),
      fitted.map((sample) => sample.label / sizeOf(sample)),
    );
    return sorted
      .filter((_sample, place) => place % FOLDS === fold)
      .map((sample) =>
        Math.abs(sizeOf(sample) * baselines.composition(sample.composition)[0] - sample.label),
      );
  });
  return mean(errors.flat());
}

function atomsIn({ composition }: Sample): number {
  return sum(composition.values());
}

/** Undefined if the data cannot tell, as when all cells are of one size. */
function growsWithAtoms(all: readonly Sample[]): boolean | undefined {
  const samples = all.filter((_, place) => place % Math.ceil(all.length / MOST_SAMPLES) === 0);
  if (samples.length < LEAST_SAMPLES || new Set(samples.map(atomsIn)).size === 1) return undefined;
  const centre = mean(samples.map(({ label }) => label));
  const least = NEGLIGIBLE * mean(samples.map(({ label }) => Math.abs(label - centre)));
  const [asTotal, asItIs] = [atomsIn, (): number => 1].map(
    (sizeOf) => least + baselineError(samples, sizeOf),
  );
  const lead = clearLead(samples.length);
  if (asTotal < lead * asItIs) return true;
  return asItIs < lead * asTotal ? false : undefined;
}

function reasonForTotal(grows: boolean | undefined, isNamed: boolean, base?: Target): string | undefined {
  if (grows !== undefined) return grows ? 'it grows with the number of atoms' : undefined;
  if (base !== undefined && isExtensive(base)) return 'the base model learned it as one';
  return isNamed ? 'its name says so and the data cannot tell' : undefined;
}

/** `samples` are the labelled structures outside the test set, and `base` is this target in a model that is fine-tuned. */
export function decideTotal(
  target: Named,
  samples: readonly Sample[],
  { extensive = 'no', options }: TrainingSettings,
  base?: Target,
): Decision {
  const name = quote(target.name);
  const [hasAtoms, poolsBySum] = [samples.every((sample) => atomsIn(sample) > 0), options.pooling === 'sum'];
  const method = 'It is learned per atom, and predicted and scored for the whole structure.';
  if (extensive === 'yes') {
    if (!hasAtoms)
      throw new UserError(`${name} cannot be learned per atom, because these graphs have no atoms.`);
    if (poolsBySum) throw new UserError(`To learn ${name} per atom, set the pooling to mean.`);
    return { extensive: true, notice: `${name} is taken for a total, as you asked. ${method}` };
  }
  if (extensive === 'no' || !hasAtoms || isNamedIntensive(target)) return { extensive: false };
  const isNamed = isNamedTotal(target);
  const reason = reasonForTotal(growsWithAtoms(samples), isNamed, base);
  if (reason === undefined)
    return {
      extensive: false,
      notice: isNamed
        ? `${name} does not grow with the number of atoms, so it is learned as it is. If it is a total, set "extensive" to yes.`
        : undefined,
    };
  return {
    extensive: !poolsBySum,
    notice: poolsBySum
      ? `${name} looks like a total. With the pooling set to mean it would be learned per atom, which carries over better to other sizes.`
      : `${name} is taken for a total, because ${reason}. ${method} If it is none, set "extensive" to no.`,
  };
}
