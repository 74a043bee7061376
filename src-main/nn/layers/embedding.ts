import { element, ELEMENT_COUNT, placeInTable } from '../../chem/elements.ts';
import type { Matrix } from '../../compute/tensorflow.ts';
import type { Pass } from '../pass.ts';
import { uniform, type WeightScope } from '../weights.ts';
import { dense } from './basic.ts';

/** A row for each node. */
export type Embedding = (pass: Pass) => Matrix;

/** Row Z − 1 of `table` for each node, mixed by occupancy. Elements past the table's end take its last row. */
export function lookUpElements(pass: Pass, table: Matrix): Matrix {
  const { featureNumber, featureNode, featureValue, nodeMultiplicity } = pass.batch;
  const rows = featureNumber.map((number) => Math.min(number, table.shape[0]) - 1);
  return pass.ops.sparseSum(table, pass.links(rows, featureNode, featureValue, nodeMultiplicity.length));
}

export function learnedEmbedding(scope: WeightScope, width: number, deviation = 1): Embedding {
  const table = scope.add('table', [ELEMENT_COUNT, width], 'table', uniform(deviation * Math.sqrt(3)));
  return (pass) => lookUpElements(pass, pass.matrix(table));
}

/** A dense layer on fixed features, a row for each element. */
export function featureEmbedding(
  scope: WeightScope,
  features: readonly (readonly number[])[],
  width: number,
): Embedding {
  const flat = new Float32Array(features.flat());
  const project = dense(scope, features[0].length, width, { role: 'table' });
  return (pass) => project(pass, lookUpElements(pass, pass.uploadRows(flat, features[0].length)));
}

function oneHot(index: number, length: number): number[] {
  return Array.from({ length }, (_, place) => Number(place === index));
}

export function oneHotFeatures(elements: number): number[][] {
  return Array.from({ length: elements }, (_, index) => oneHot(index, elements));
}

/** A value shared between the two nearest of `bins` evenly spaced marks. */
function binned(value: number, low: number, high: number, bins: number): number[] {
  const place = (bins - 1) * Math.min(1, Math.max(0, (value - low) / (high - low)));
  return Array.from({ length: bins }, (_, bin) => Math.max(0, 1 - Math.abs(place - bin)));
}

/** Group (the f block as a nineteenth), period, f electrons, electronegativity and covalent radius: 48 numbers. */
export function tabulatedFeatures(): number[][] {
  return Array.from({ length: ELEMENT_COUNT }, (_, index) => {
    const { electronegativity, covalentRadius } = element(index + 1);
    const { period, group, fPlace } = placeInTable(index + 1);
    return [
      ...oneHot(fPlace > 0 ? 18 : group - 1, 19),
      ...oneHot(period - 1, 7),
      fPlace / 14,
      Number(electronegativity === 0),
      ...binned(electronegativity, 0.7, 4, 10),
      ...binned(covalentRadius, 0.25, 2.5, 10),
    ];
  });
}
