// Defines a message-passing layer, trains on a file of labelled structures, and predicts with the saved model:
//   node gated-layer.ts structures.extxyz formation_energy_per_atom gated.safetensors
import { defineLayer, loadModel, predict, readStructures, train } from 'latticework';

// An atom hears how each neighbour differs from it, through a gate that depends on their distance.
const gatedDifference = defineLayer('gated-difference', ({ width, edgeWidth, dense, layerNorm }) => {
  const [gate, content] = [dense(edgeWidth, width), dense(2 * width, width)];
  const [mix, norm] = [dense(2 * width, width), layerNorm(width)];
  return {
    message: ({ receiver, sender, length }) =>
      content(sender.subtract(receiver).concat(receiver))
        .apply('silu')
        .multiply(gate(length).apply('sigmoid')),
    aggregate: 'mean',
    update: ({ own, messages }) => own.add(mix(norm(own).concat(messages)).apply('silu')),
  };
});

const [file, target, out] = process.argv.slice(2);
const structures = await readStructures(file);
const model = await train(structures, {
  target,
  arch: gatedDifference,
  width: 32,
  layers: 2,
  neighbors: 12,
  epochs: 20,
});
model.save(out);

const [first] = await predict(loadModel(out), structures.slice(0, 1));
console.log(JSON.stringify({ test: model.test[target], ...first }));
