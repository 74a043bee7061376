import type { Structure } from '../chem/structure.ts';
import type { ModelReading } from '../learn/model/ensemble.ts';
import type { ModelDescription } from '../learn/model/model.ts';
import type { StructureReader } from '../learn/model/predictor.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import { inSplit, type Task } from '../learn/training/examples.ts';
import type { GraphLoader, GraphSource } from '../learn/training/graph-loader.ts';
import type { Objective, ObjectiveSettings } from '../learn/training/objective.ts';
import type { SizedExample, SizedTask } from '../learn/training/team.ts';
import type { Architecture } from '../nn/architecture.ts';
import type { Subject, SubjectKind } from '../subjects/subjects.ts';

/** A run's dataset, as far as a family needs to know it. */
export interface TrainingData {
  readonly store: Pick<GraphSource, 'subject'> & { atoms(key: string): Structure };
  firstEntry(): { readonly entry: number; readonly structure: string };
  /** An example for each entry, with the labels that the settings name, split as they say. */
  labelledEntries(): Task;
}

export interface OpenTask {
  readonly task: Task;
  /** What a model's description says of the data that it learned from. */
  readonly input?: ModelDescription['input'];
  readonly crystalsOnly: boolean;
  /** Writes results of the family's own into the run's folder, in the place of a stored prediction for each example. */
  readonly storeResults?: (
    folder: string,
    task: SizedTask,
    read: (examples: readonly SizedExample[]) => Promise<ModelReading>,
  ) => Promise<void>;
}

/** All that sets one kind of learning apart. Training and predicting go through this alone. */
export interface Family {
  /** Follows "Models for". */
  readonly title: string;
  /** By name; the first is the default. */
  readonly models: Readonly<Record<string, Architecture>>;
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
  readonly openTask: (data: TrainingData, settings: TrainingSettings) => OpenTask;
  readonly loader: (
    source: GraphSource,
    description: ModelDescription,
    settings: TrainingSettings,
  ) => GraphLoader;
  readonly objective: (description: ModelDescription, settings: ObjectiveSettings) => Objective;
  /** What a user should know before trusting a run. */
  readonly notices?: (task: Task, settings: TrainingSettings) => (string | false)[];
  /** The sizes of the splits count an example's rows, such as nodes, instead of the examples. */
  readonly countsRows?: boolean;
  /** Its targets are one quantity at several steps, so its headline score is over all of them. */
  readonly scoresOverall?: boolean;
  /** How a trained model reads a structure; or, if it cannot, what it learned from. */
  readonly reader: (description: ModelDescription) => StructureReader | string;
}

export function areAllCrystals({ store }: TrainingData, { examples }: Task): boolean {
  return inSplit(examples, 'train').every(({ structure }) => !store.atoms(structure).pbc.includes(false));
}
