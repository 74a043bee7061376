// Which frames of a dataset a potential learns from, and on which side of the split each lies.
import { quote, UserError } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { counted } from '../../base/text.ts';
import type { Structure } from '../../chem/structure.ts';
import { hasSameAtoms, looksLikeMotion } from '../../formats/trajectory.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { checkTrainable, type Example, inSplit, type Task } from '../../learn/training/examples.ts';
import type { ComputedFrame } from '../family.ts';
import { keyOfFrame } from './frame-structures.ts';
import { splitRuns } from './run-splits.ts';
import { POTENTIAL_TARGETS } from './stored-potential.ts';

/** Å. Entries in a row whose atoms moved less than this on average are taken for steps of one run. */
const SHORT_STEP = 0.1;

export function atomCount({ composition }: Pick<Example, 'composition'>): number {
  return Math.round(sum(composition.values()));
}

export function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(values.reduce((total, value) => total + value * value, 0) / values.length);
}

function withRuns(
  frames: readonly ComputedFrame[],
  structureOf: (key: string) => Structure,
): (ComputedFrame & { run: string })[] {
  let before: { structure: Structure; run: string } | undefined;
  return frames.map((frame) => {
    if (frame.run !== undefined) {
      before = undefined;
      return { ...frame, run: frame.run };
    }
    const structure = structureOf(keyOfFrame(frame));
    const goesOn =
      before !== undefined &&
      hasSameAtoms(before.structure, structure) &&
      looksLikeMotion([before.structure, structure], SHORT_STEP);
    before = { structure, run: before && goesOn ? before.run : `entry ${String(frame.entry)}` };
    return { ...frame, run: before.run };
  });
}

/** The `labels` say which of the three are known, and change if the values do. */
function exampleOf(frame: ComputedFrame): Omit<Example, 'split'> {
  const { entry, id, composition } = frame;
  const { energy, forces, stress, energies } = frame.computed;
  const labels = [
    (energy ?? NaN) / atomCount(frame),
    forces ? rootMeanSquare(forces) : NaN,
    stress ? rootMeanSquare(Float64Array.from(stress)) : NaN,
  ];
  return {
    entry,
    id,
    composition,
    structure: keyOfFrame(frame),
    labels,
    computed: { energy, forces, stress, energies },
  };
}

function mixedMethodsNotice(frames: readonly ComputedFrame[]): string | false {
  const methods = new Set(
    frames.flatMap(({ computed: { method } }) =>
      method ? [method.code, method.functional ?? ''].join(' ').trim() : [],
    ),
  );
  return (
    methods.size > 1 &&
    `The frames mix methods (${[...methods].join(', ')}), whose energies lie on different scales; one potential cannot fit them all.`
  );
}

export function frameTask(
  all: readonly ComputedFrame[],
  structureOf: (key: string) => Structure,
  settings: TrainingSettings,
): Task {
  const labelled = all.filter(
    ({ computed }) => computed.energy !== undefined || computed.forces !== undefined,
  );
  if (!labelled.some(({ computed }) => computed.forces !== undefined))
    throw new UserError(
      `A potential learns from forces, and ${quote(settings.dataset)} has none; import the outputs of DFT runs, or extended XYZ with forces.`,
    );
  const usable = labelled.filter(({ computed }) => computed.converged !== false);
  const { split, splits, notice } = splitRuns(withRuns(usable, structureOf), settings);
  const excluded = new Set(settings.exclude);
  const examples = usable.flatMap((frame, index) =>
    excluded.has(frame.id) || (frame.frame !== undefined && excluded.has(frame.id.replace(/#\d+$/, '')))
      ? []
      : { ...exampleOf(frame), split: splits[index] },
  );
  const [bare, unconverged] = [all.length - labelled.length, labelled.length - usable.length];
  const notices = [
    bare > 0 && `Left out ${counted(bare, 'frame')} with neither an energy nor forces.`,
    unconverged > 0 && `Left out ${counted(unconverged, 'frame')} whose electrons did not converge.`,
    inSplit(examples, 'train').every(({ computed }) => computed?.energy === undefined) &&
      'No training frame has an energy, so only differences between this potential’s energies mean anything.',
    mixedMethodsNotice(usable),
    notice,
  ].filter((text) => text !== false);
  const task = { targets: POTENTIAL_TARGETS, examples, split, notices };
  checkTrainable(task);
  return task;
}
