import { z } from 'zod';
import type { Signal } from '../../subjects/subjects.ts';
import { decodeData } from '../data/decode.ts';
import { stemOf } from '../file-names.ts';
import { type NamedBytes, PartError } from './numeric-table.ts';
import { bothWays } from './read-signal.ts';

const steps = z.array(z.array(z.number().nullable())).min(2);
const temporalSchema = z.object({
  edges: z.array(z.tuple([z.int().min(0), z.int().min(0)])),
  weights: z.array(z.number()).optional(),
  node_ids: z.record(z.string(), z.int()).optional(),
  FX: steps.optional(),
  X: steps.optional(),
});

/** As PyTorch Geometric Temporal publishes its sets with a fixed graph. */
export function readSignalJson({ name, bytes }: NamedBytes): Signal {
  const data = temporalSchema.safeParse(decodeData(bytes)).data;
  const rows = data?.FX ?? data?.X;
  if (data === undefined || rows === undefined)
    throw new PartError(
      name,
      'it needs "edges" as pairs of node numbers, and "FX" with a list of numbers for each step',
    );
  const nodes = rows[0].length;
  if (rows.some(({ length }) => length !== nodes))
    throw new PartError(name, 'its steps differ in their number of nodes');
  if (data.edges.flat().some((node) => node >= nodes))
    throw new PartError(name, `an edge names a node beyond the ${nodes} that have values`);
  const nameOf = new Map(Object.entries(data.node_ids ?? {}).map(([own, node]) => [node, own]));
  return {
    kind: 'signal',
    quantity: stemOf(name),
    unit: null,
    names: rows[0].map((_, node) => nameOf.get(node) ?? String(node)),
    values: Float32Array.from(rows.flat(), (value) => value ?? NaN),
    graphs: [bothWays(data.edges.map(([from, to], edge) => [from, to, data.weights?.at(edge) ?? 1]))],
    hasDistances: false,
  };
}
