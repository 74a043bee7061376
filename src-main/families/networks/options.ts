import { z } from 'zod';
import { optionOf } from '../../nn/options.ts';

const option = optionOf('Network');

// prettier-ignore
export const networkTaskSchema = z.strictObject({
  spectral: option('Spectral features', z.enum(['auto', 'none', 'signed-laplacian', 'regularised-adjacency', 'hermitian']).default('auto'), 'auto adds them, and the degrees, if the nodes have no features or links are predicted'),
  spectralCount: option('Eigenvectors', z.int().min(1).max(64).default(8), 'How many; a Hermitian one gives two features'),
  normalisation: option('Normalisation', z.enum(['symmetric', 'separate', 'none']).default('symmetric'), 'Of the regularised adjacency: by all degrees, by positive and negative ones apart, or not at all'),
  trainPerClass: option('Training nodes per class', z.int().min(1).optional(), 'Instead of all that the validation and test shares leave'),
  seedShare: option('Seed share', z.number().min(0).max(0.9).default(0), 'Of the training nodes, those whose class the model is shown as a feature'),
  keepForest: option('Keep a spanning forest', z.boolean().default(true), 'In the training links, so that no part of the network is cut off'),
});

export type NetworkOptions = z.output<typeof networkTaskSchema>;
