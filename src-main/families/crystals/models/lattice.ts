import { tf } from '../../../compute/tensorflow.ts';
import { CELL_FEATURE_COUNT } from '../../../graph/cell-features.ts';
import { COMMON_RECIPE, defineArchitecture, nearestWithin } from '../../../nn/architecture.ts';
import { perceptron } from '../../../nn/layers/basic.ts';
import { WeightScope } from '../../../nn/weights.ts';
import { ginBody, ginOptions } from './gin.ts';

/** After fairmofsyncondition's GraphLatticeModel, which reads raw cell vectors and so changes under a rotation. */
export const lattice = defineArchitecture({
  help: 'A GIN joined to a dense branch that reads the lengths, angles and volume of the primitive cell',
  recipe: COMMON_RECIPE,
  options: ginOptions,
  graph: (options) => ({ ...nearestWithin(options), cell: true }),
  build(options, outputs) {
    const { width } = options;
    const scope = new WeightScope();
    const body = ginBody(scope, options);
    const ofCell = perceptron(scope.child('cell'), [CELL_FEATURE_COUNT, width / 2, width / 2], 'relu');
    const join = perceptron(scope.child('head'), [width + width / 2, width / 2, outputs], 'relu', 'table');
    return {
      ...body,
      head(pass, pooled) {
        const cell = ofCell(pass, pass.uploadRows(pass.batch.cellFeatures, CELL_FEATURE_COUNT));
        return join(pass, tf.concat([pooled, pass.ops.activate(cell, 'relu')], 1));
      },
    };
  },
});
