import type { Structure } from '../chem/structure.ts';
import type { DeviceName } from '../compute/devices.ts';
import type { Operations } from '../compute/operations.ts';
import type { Metrics } from '../learn/evaluation/metrics.ts';
import type { Model, ModelDescription } from '../learn/model/model.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import type { Engine } from '../learn/training/engine.ts';
import { type Candidate, type Example, inSplit, type Task } from '../learn/training/examples.ts';
import type { GraphSource } from '../learn/training/graph-loader.ts';
import type { Learner } from '../learn/training/learner.ts';
import type { Lesson } from '../learn/training/lesson.ts';
import type { ReplicaSetup } from '../learn/training/replica.ts';
import type { ModelDesign } from '../nn/architecture.ts';
import type { Weight } from '../nn/weights.ts';
import type { ComputedValues } from '../chem/calculation.ts';
import type { Frame, Subject, SubjectKind } from '../subjects/subjects.ts';

/** What the entries hold, by their keys. */
export interface EntrySource extends GraphSource {
  atoms(key: string): Structure;
  frame(key: string): Frame;
}

/** An entry, or one frame of a trajectory, with what was computed for it. */
export interface ComputedFrame extends Pick<
  Candidate,
  'entry' | 'id' | 'structure' | 'composition' | 'splitLabel'
> {
  /** Of a trajectory: its number from 0, and its key. */
  readonly frame?: { readonly index: number; readonly key: string };
  /** The same for all frames of one run, as far as the data says. */
  readonly run?: string;
  readonly computed: ComputedValues & NonNullable<Example['computed']>;
}

/** A run's dataset, as far as a family needs to know it. */
export interface TrainingData {
  readonly store: EntrySource;
  /** What a user must know about its labels. */
  readonly note?: string;
  firstEntry(): { readonly entry: number; readonly structure: string };
  /** An example for each entry, with the labels that the settings name, split as they say. */
  labelledEntries(): Task;
  computedFrames(): ComputedFrame[];
}

/** What a family tells the forms and the command line. */
export interface FamilyFacts {
  /** Follows "Models for". */
  readonly title: string;
  /** The kinds of dataset that are its own, whose default it is, and those that it can also learn from. */
  readonly ownKinds: readonly SubjectKind[];
  readonly otherKinds?: readonly SubjectKind[];
  readonly augmentations: readonly string[];
  /** Patterns of the settings and choices that mean nothing to it, which the form leaves out. */
  readonly idleSettings: readonly string[];
  /** Where one of its own kinds wants other defaults than the rest. */
  readonly defaultsFor?: (kind: SubjectKind) => {
    readonly arch?: string;
    readonly testShare?: number;
    readonly learnsFirstLabel?: boolean;
  };
  /** What can be predicted of a dataset that is one entry and has no columns of labels. */
  readonly ownTargets?: (subject: Subject) => string[];
  /** The sizes of the splits count an example's rows, such as nodes, instead of the examples. */
  readonly countsRows?: boolean;
  /** The scores that stand for a run, from those of its targets. Else they are the first target's. */
  readonly headline?: (byTarget: readonly Metrics[]) => Metrics;
}

/** All that sets one kind of learning apart. The loop and the jobs go through this alone. */
export interface Family<Input = unknown, Part = unknown> extends FamilyFacts {
  /** By name; the first is the default. */
  readonly models: Readonly<Record<string, ModelDesign>>;
  /** The one target that it learns, by whose name a request chooses it. */
  readonly soleTarget?: string;
  /** What "auto" takes, where the devices' self-test says nothing about its speed. */
  readonly defaultDevice?: DeviceName;
  weights(description: ModelDescription): readonly Weight[];
  /** `base` is the model to fine-tune. */
  lesson(data: TrainingData, settings: TrainingSettings, base?: Model): Promise<Lesson>;
  /** Runs where the device is, which may be a process of its own. */
  engine(ops: Operations, description: ModelDescription, settings: TrainingSettings): Engine<Input, Part>;
  learner(source: EntrySource, engine: Engine<Input, Part>, setup: ReplicaSetup): Learner;
}

export function areAllCrystals({ store }: TrainingData, { examples }: Task): boolean {
  return inSplit(examples, 'train').every(({ structure }) => !store.atoms(structure).pbc.includes(false));
}
