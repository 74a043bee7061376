import { memberValues, type Model } from './model.ts';
import type { NetworkReading } from './run-network.ts';

/** The members' mean outputs, and the first member's embeddings. */
export interface ModelReading extends NetworkReading {
  /** The standard deviation of each output over the members or dropout samples; zero for a plain model. */
  readonly spread: Float32Array;
}

function meanOf(samples: readonly Float32Array[]): Float32Array {
  return samples[0].map(
    (_, cell) => samples.reduce((total, sample) => total + sample[cell], 0) / samples.length,
  );
}

/** `read` runs one set of weights. The dropout samples have fixed seeds, so a prediction can be repeated. */
export async function readModel(
  model: Model,
  read: (values: Float32Array, dropoutSeed?: number) => Promise<NetworkReading>,
  dropoutSamples = model.description.dropoutSamples ?? 0,
): Promise<ModelReading> {
  const [plain, sampled]: Float32Array[][] = [[], []];
  let embeddings: Float32Array | undefined;
  for (const values of memberValues(model)) {
    const reading = await read(values);
    plain.push(reading.outputs);
    embeddings ??= reading.embeddings;
    for (let sample = 0; sample < dropoutSamples; sample++)
      sampled.push((await read(values, sampled.length)).outputs);
  }
  const samples = sampled.length > 0 ? sampled : plain;
  const centre = meanOf(samples);
  const variance = meanOf(samples.map((sample) => sample.map((value, cell) => (value - centre[cell]) ** 2)));
  return {
    outputs: meanOf(plain),
    spread: variance.map(Math.sqrt),
    embeddings: embeddings ?? new Float32Array(),
  };
}
