import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { plainOperations } from '../../src-main/compute/plain-operations.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { openFusedOperations } from '../../src-main/compute/wasm/fused-operations.ts';
import { Heap } from '../../src-main/compute/wasm/heap.ts';
import { multiply } from '../../src-main/compute/wasm/node-operations.ts';
import { orthogonalise } from '../../src-main/compute/wasm/orthogonalise.ts';
import { expectClose } from '../support/numbers.ts';
import { evaluate, inputsFor, OPERATION_CASES } from '../support/operation-cases.ts';

describe.each(OPERATION_CASES)('%s', (...operation) => {
  const [name, shapes] = operation;

  // The wide spread saturates the activations, where a careless formula overflows.
  it.each([2, 60])('equals its plain twin, in value and gradient, on inputs up to %i', async (spread) => {
    const inputs = inputsFor(shapes, spread);
    const fused = await evaluate(await openFusedOperations(), operation, inputs);
    await tf.setBackend('cpu');
    const plain = await evaluate(plainOperations, operation, inputs);
    expectClose(fused.output, plain.output, 2e-5);
    for (const [index, gradient] of fused.gradients.entries())
      expectClose(gradient, plain.gradients[index], 5e-5, `input ${index}`);
  });

  it('has the gradient that finite differences give', async () => {
    const ops = await openFusedOperations();
    const inputs = inputsFor(shapes);
    const { gradients } = await evaluate(ops, operation, inputs);
    const random = new Random(7);
    // Small enough, for the two with a kink, to step across none.
    const step = /relu/i.test(name) ? 1e-3 : 1e-2;
    for (const [index, gradient] of gradients.entries()) {
      const direction = inputs[index].map(() => random.between(-1, 1));
      const totalAt = async (shift) => {
        const moved = inputs[index].map((value, cell) => value + shift * direction[cell]);
        return (await evaluate(ops, operation, inputs.with(index, moved))).total;
      };
      const slope = ((await totalAt(step)) - (await totalAt(-step))) / (2 * step);
      expectClose(
        [gradient.reduce((sum, value, cell) => sum + value * direction[cell], 0)],
        [slope],
        5e-3,
        `input ${index}`,
      );
    }
  });

  it('keeps its value, and nearly its gradient, with activations stored in 16 bits', async () => {
    const inputs = inputsFor(shapes);
    const full = await evaluate(await openFusedOperations(), operation, inputs);
    const half = await evaluate(await openFusedOperations({ halfStorage: true }), operation, inputs);
    expect(half.output).toEqual(full.output);
    for (const [index, gradient] of half.gradients.entries())
      expectClose(gradient, full.gradients[index], 0.01);
  });

  // V8 compiles a kernel again, with wider vectors, once it has run for a while.
  it('gives the same bits after the kernels are optimised, and leaks no tensor', async () => {
    const ops = await openFusedOperations();
    const inputs = inputsFor(shapes);
    const first = await evaluate(ops, operation, inputs);
    const tensors = tf.memory().numTensors;
    for (let round = 0; round < 300; round++) await evaluate(ops, operation, inputs);
    expect(await evaluate(ops, operation, inputs)).toEqual(first);
    expect(tf.memory().numTensors).toBe(tensors);
  });
});

it.each([
  [16, 40],
  [40, 16],
])('makes a %i × %i matrix nearly orthogonal', async (rows, columns) => {
  const heap = await Heap.open();
  const [values] = inputsFor([[rows, columns]]);
  orthogonalise(heap, values, rows, columns);
  const matrix = tf.tensor2d(values, [rows, columns]);
  const gram = multiply(heap, matrix, matrix, rows < columns ? 'b' : 'a').dataSync();
  expectClose(
    gram,
    gram.map((_, cell) => (cell % 17 === 0 ? 0.9 : 0)),
    0.45,
  );
});
