// What a family makes of a run's data and settings. A job takes it through the loop, and stores what comes of it.
import type { RunScores } from '../evaluation/final-scores.ts';
import type { Split } from '../evaluation/splits.ts';
import type { Model, ModelDescription } from '../model/model.ts';
import type { Task } from './examples.ts';
import type { Validation } from './objective.ts';
import type { ReplicaSetup, SharedState } from './replica.ts';
import type { SizedTask, Team } from './team.ts';

/** For classes, `actual` and `predicted` are indices, and `error` is the probability not given to the actual class. */
export interface StoredPrediction {
  readonly target: number;
  readonly entry: number;
  /** The node or link of a network. */
  readonly part?: string;
  readonly split: Split;
  readonly actual: number;
  readonly predicted: number;
  readonly error: number;
  /** Of each class. */
  readonly probabilities?: readonly number[];
}

/** A run's replicas at work. They predict with `shared.working`. */
export interface Classroom {
  readonly team: Team;
  readonly shared: SharedState;
  /** Without the examples that could not be prepared. */
  readonly task: SizedTask;
}

export interface Outcome {
  /** With all that was learned about it, such as its calibration. */
  readonly model: Model;
  readonly scores: RunScores;
  readonly predictions: Iterable<StoredPrediction>;
  readonly notices: readonly string[];
}

/** Where a family may leave results of its own, and how it tells of its progress. */
export interface Scoring {
  readonly folder: string;
  readonly onShare: (share: number) => void;
}

export interface Lesson extends Pick<ReplicaSetup, 'anchor'> {
  readonly task: Task;
  readonly description: ModelDescription;
  /** The fewest examples of a batch that are worth a thread. */
  readonly examplesPerThread: number;
  /** Before training: what a user should know before trusting the run. May overwrite the working weights. */
  notices(room: Classroom): Promise<string[]>;
  firstWeights(task: SizedTask): Float32Array;
  validation(task: SizedTask): Validation;
  conclude(room: Classroom, trained: Model, scoring: Scoring): Promise<Outcome>;
}
