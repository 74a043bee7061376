import { ELEMENT_COUNT } from '../../../chem/elements.ts';
import type { Batch } from '../../../graph/batch.ts';
import { CELL_FEATURE_COUNT } from '../../../graph/cell-features.ts';
import type { OnnxGraph, Value } from './onnx-graph.ts';

const INPUTS = {
  node_elements: [
    'FLOAT',
    ['nodes', ELEMENT_COUNT],
    'The occupancy of element Z on the node, in column Z - 1',
  ],
  node_count: ['FLOAT', ['nodes'], 'The equivalent atoms that the node stands for; 1 in a plain graph'],
  node_graph: ['INT64', ['nodes'], 'The structure that the node belongs to, from 0'],
  edge_receiver: ['INT64', ['edges'], 'The node at the centre'],
  edge_sender: ['INT64', ['edges'], 'Its neighbour, in any periodic image'],
  edge_length: ['FLOAT', ['edges'], 'In angstrom, below the cutoff'],
  edge_weight: [
    'FLOAT',
    ['edges'],
    'The neighbours that the edge stands for, times their fading; 1 in a plain graph',
  ],
  cell_features: ['FLOAT', ['structures', CELL_FEATURE_COUNT], 'Of the reduced primitive cell'],
} as const;

export type Inputs = Record<keyof typeof INPUTS, Value>;

export interface InputArray {
  readonly type: 'float32' | 'int64';
  readonly shape: readonly number[];
  readonly values: readonly number[];
}

export function declareInputs(graph: OnnxGraph, withCell: boolean): Inputs {
  return Object.fromEntries(
    Object.entries(INPUTS).map(([name, [type, shape, meaning]]) => [
      name,
      name === 'cell_features' && !withCell ? name : graph.input(name, type, shape, meaning),
    ]),
  ) as Inputs;
}

/** What an exported model takes for a batch. */
export function onnxInputs(batch: Batch): Record<string, InputArray> {
  const nodes = batch.nodeMultiplicity.length;
  const elements = new Float32Array(nodes * ELEMENT_COUNT);
  batch.featureNode.forEach(
    (node, row) => (elements[node * ELEMENT_COUNT + batch.featureNumber[row] - 1] += batch.featureValue[row]),
  );
  const of = (values: Float32Array | Int32Array, width?: number): InputArray => ({
    type: values instanceof Int32Array ? 'int64' : 'float32',
    shape: width === undefined ? [values.length] : [values.length / width, width],
    values: Array.from(values),
  });
  return {
    node_elements: of(elements, ELEMENT_COUNT),
    node_count: of(batch.nodeMultiplicity),
    node_graph: of(batch.graphOfNode),
    edge_receiver: of(batch.receiver),
    edge_sender: of(batch.sender),
    edge_length: of(batch.distance),
    edge_weight: of(batch.edgeWeight),
    ...(batch.cellFeatures.length > 0 && { cell_features: of(batch.cellFeatures, CELL_FEATURE_COUNT) }),
  };
}
