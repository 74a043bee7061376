import type { z } from 'zod';
import type { GraphSettings } from '../graph/graph.ts';
import type { Network } from './network.ts';

export type OptionValues = Readonly<Record<string, string | number | boolean>>;

/** The training settings that suit an architecture, used wherever the user sets none. */
export interface Recipe {
  readonly epochs: number;
  readonly optimizer: 'adamw' | 'muon';
  readonly learningRate: number;
  readonly weightDecay: number;
  readonly loss: 'l1' | 'mse' | 'huber';
  readonly clip: number;
  readonly batchSize: number;
  /** If given, the batch is halved until it holds about this many atoms, so that large cells get enough steps. */
  readonly batchAtoms?: number;
  /** The least that halving leaves. The learning rate then stays as it is. */
  readonly leastBatch?: number;
}

export const COMMON_RECIPE: Recipe = {
  epochs: 30,
  optimizer: 'adamw',
  learningRate: 1e-3,
  weightDecay: 0,
  loss: 'l1',
  clip: 1,
  batchSize: 64,
};

export type GraphShape = Omit<GraphSettings, 'reduce'>;

/** How many different features the nodes can have, and how many types the edges. Structures need neither. */
export interface InputSize {
  readonly features: number;
  readonly edgeTypes: number;
  /** Whether a network is asked about pairs of nodes. */
  readonly links?: boolean;
}

/** A model that a user can choose. */
export interface ModelDesign {
  /** One line for the user. */
  readonly help: string;
  /** The one description of its options, from which the form, the flags and the validation come. */
  readonly options: z.ZodObject;
  readonly recipe: Recipe;
  /** For fine-tuning, where that is not the recipe at a lower rate. */
  readonly tuningRecipe?: Recipe;
  /** The options that shape no weight, and so may differ from those of the model that is fine-tuned. Else only dropout. */
  readonly freeOptions?: readonly string[];
}

/** The design of a network that reads graphs. */
export interface Architecture extends ModelDesign {
  /** Undefined outside the family of structures. */
  graph(options: OptionValues): GraphShape | undefined;
  /** `selective` marks the outputs that a few atoms may decide, such as a band gap; the others are means over all. */
  build(options: OptionValues, outputs: number, selective?: readonly boolean[], input?: InputSize): Network;
}

interface Definition<Schema extends z.ZodObject> extends Pick<Architecture, 'help' | 'recipe'> {
  readonly options: Schema;
  graph?(options: z.output<Schema>): GraphShape;
  build(options: z.output<Schema>, outputs: number, selective: readonly boolean[], input: InputSize): Network;
}

export function defineArchitecture<Schema extends z.ZodObject>(definition: Definition<Schema>): Architecture {
  return {
    ...definition,
    graph: (options) => definition.graph?.(definition.options.parse(options)),
    build: (options, outputs, selective = [], input = { features: 0, edgeTypes: 0 }) =>
      definition.build(definition.options.parse(options), outputs, selective, input),
  };
}

export function nearestWithin({ cutoff, neighbors }: { cutoff: number; neighbors: number }): GraphShape {
  return neighbors === 0 ? { cutoff } : { cutoff, neighbors };
}
