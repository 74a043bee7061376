import { InferenceSession, Tensor } from 'onnxruntime-node';
import { batchGraphs } from '../../src-main/graph/batch.ts';
import type { Graph } from '../../src-main/graph/graph.ts';
import type { Model } from '../../src-main/learn/model/model.ts';
import { exportOnnx } from '../../src-main/families/crystals/onnx/export-onnx.ts';
import { onnxInputs } from '../../src-main/families/crystals/onnx/onnx-inputs.ts';

export function openInRuntime(model: Model): Promise<InferenceSession> {
  return InferenceSession.create(exportOnnx(model), { intraOpNumThreads: 1, logSeverityLevel: 3 });
}

export function feedsFor(graphs: readonly Graph[]): Record<string, Tensor> {
  return Object.fromEntries(
    Object.entries(onnxInputs(batchGraphs(graphs))).map(([name, { type, shape, values }]) => [
      name,
      type === 'int64'
        ? new Tensor(type, BigInt64Array.from(values, BigInt), shape)
        : new Tensor(type, Float32Array.from(values), shape),
    ]),
  );
}
