import { UserError } from '../../../base/errors.ts';
import { ELEMENT_COUNT } from '../../../chem/elements.ts';
import type { Calibration } from '../../../learn/model/calibration.ts';
import { buildNetwork, memberValues, type Model } from '../../../learn/model/model.ts';
import { isPerSite, outputCount, type Quantity, selectiveOutputs } from '../../../learn/model/targets.ts';
import { CRYSTAL_MODELS } from '../models.ts';
import { OnnxGraph, type Value } from './onnx-graph.ts';
import { declareInputs } from './onnx-inputs.ts';
import { OnnxLayers } from './onnx-layers.ts';
import { translationOf } from './onnx-networks.ts';

/** As `blended` in model/calibration.ts. */
function blend(net: OnnxLayers, value: Value, { blend: mix }: Calibration, perSite: boolean): Value {
  if (mix === undefined) return value;
  const { graph } = net;
  const totals = [mix.byElement, mix.byElement.map(() => 1)].map((column) => {
    const byNode = net.lookUp(graph.floats(column, [ELEMENT_COUNT, 1]));
    return perSite ? byNode : net.pool(byNode, 'sum');
  });
  return graph.add(graph.mul(value, 1 - mix.share), graph.mul(graph.op('Div', totals), mix.share));
}

/** Applies the floor, and makes a total of a value per atom. */
function asLabel(net: OnnxLayers, { floor, extensive }: Quantity, value: Value): Value {
  const { graph } = net;
  const bounded = floor === undefined ? value : graph.op('Max', [value, floor]);
  if (extensive !== true) return bounded;
  const ones = graph.floats(new Array<number>(ELEMENT_COUNT).fill(1), [ELEMENT_COUNT, 1]);
  return graph.mul(bounded, net.pool(net.lookUp(ones), 'sum'));
}

/** A whole model: every member, the scalers and the calibration. Each target is an output of its name, in its unit. */
export function exportOnnx(model: Model): Uint8Array {
  const { description } = model;
  const { arch, targets, calibration, graph: shape, dropoutSamples = 0 } = description;
  const translate = shape && translationOf(arch);
  if (shape === undefined || translate === undefined)
    throw new UserError(`Only the crystal models can be exported to ONNX, and this ${arch} is not one.`);
  const graph = new OnnxGraph();
  const inputs = declareInputs(graph, shape.cell === true);
  const { weights, pooling } = buildNetwork(CRYSTAL_MODELS[arch], description);
  const options = CRYSTAL_MODELS[arch].options.parse(description.options) as typeof description.options;
  const perSite = isPerSite(targets);
  const nets = memberValues(model).map((values) => new OnnxLayers(graph, inputs, weights, values));
  const members = nets.map((net) => {
    const { nodes, head = (pooled: Value): Value => pooled } = translate(
      net,
      options,
      selectiveOutputs(targets),
    );
    return perSite ? nodes : head(net.pool(nodes, pooling));
  });
  const mean = graph.op('Mean', members);
  const squares = members.map((member) => graph.op('Pow', [graph.op('Sub', [member, mean]), 2]));
  const spread = graph.op('Sqrt', [graph.op('Mean', squares)]);
  const rows = perSite ? 'nodes' : 'structures';

  for (const [index, target] of targets.entries()) {
    const [first, end] = [index, index + 1].map((count) => outputCount(targets.slice(0, count)));
    const own = calibration?.[index] ?? {};
    const raw = graph.columns(mean, first, end);
    if (target.kind === 'classification') {
      const probabilities = graph.op('Softmax', [graph.mul(raw, 1 / (own.temperature ?? 1))]);
      graph.output(
        target.name,
        probabilities,
        [rows, end - first],
        `Probabilities of ${target.classes.join(', ')}`,
      );
      continue;
    }
    const value = blend(nets[0], graph.add(graph.mul(raw, target.scale), target.center), own, perSite);
    graph.output(
      target.name,
      graph.op('Squeeze', [asLabel(nets[0], target, value), graph.integers(1)]),
      [rows],
      target.unit ?? '',
    );
    // The spread of dropout samples would need our random numbers.
    if (own.interval === undefined || dropoutSamples > 0) continue;
    const reach = graph.mul(
      graph.add(graph.mul(graph.columns(spread, first, end), target.scale), own.interval.base),
      own.interval.factor,
    );
    const ends = graph.add(value, graph.mul(reach, graph.floats([-1, 1])));
    graph.output(
      `${target.name}_interval`,
      asLabel(nets[0], target, ends),
      [rows, 2],
      'Low and high, at 90%',
    );
  }
  return graph.encode(arch, {
    graph: JSON.stringify(shape),
    targets: JSON.stringify(targets),
    elements: description.elements.join(' '),
  });
}
