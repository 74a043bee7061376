// The tangents of path-kernels.ts. A prime marks a tangent: how fast a value changes as the edges move.
import { componentsOf } from '../harmonics.ts';
import { KNOTS } from '../radial-knots.ts';
import {
  type Int,
  int,
  type Kernel,
  load,
  multiply,
  multiplyAdd,
  type Wide,
  WIDE_BYTES,
  type WideVariable,
  ZERO,
} from './assembler.ts';
import { EDGE } from './edge-kernels.ts';
import { PANEL_BYTES } from './matrix-kernels.ts';
import { addProduct, blocksAtOnce, locateEdge, type PathPlan, range, tableAt } from './path-kernels.ts';

/**
 * The floats of an edge's motion: the tangent of its place in the radial table; what its filter takes from the value and
 * the slope at the knot below, and at the knot above; and the tangents of those four shares.
 */
export const MOTION = { speed: 0, shares: 1, shareTangents: 5, words: 9 } as const;

/** The gradient of a radial table is [panels of 16 filters, KNOTS, value and slope, 16]. */
export const KNOT_BYTES = 2 * PANEL_BYTES;
export const KNOT_PANEL_BYTES = KNOTS * KNOT_BYTES;

/** Blocks of eight channels at a time; forward by the message's degree, and backward by the sender's. */
const FORWARD_BLOCKS = [4, 2, 2, 2];
const BACKWARD_BLOCKS = [4, 4, 2, 2];

/** `matrixTangents` is the distance from each matrix to its tangent. */
const SHARED_PARAMETERS = [
  'first',
  'end',
  'edges',
  'motions',
  'matrices',
  'matrixTangents',
  'table',
  'sent',
  'sentTangents',
] as const;

function motionOf(kernel: Kernel, motions: Int, edge: Int): Int {
  return kernel.int(int.add(motions, int.multiply(edge, 4 * MOTION.words)));
}

/** Each block's filter and its tangent, by Horner's rule. */
function readFilters(
  kernel: Kernel,
  { fraction, power }: ReturnType<typeof locateEdge>,
  motion: Int,
  blocks: readonly number[],
): { filter: Wide; tangent: Wide }[] {
  const speed = kernel.wide();
  speed.broadcast(motion, 4 * MOTION.speed);
  return blocks.map((block) => {
    const cubic = kernel.wide(power(block, 3));
    const upper = kernel.wide(multiplyAdd(cubic, fraction, power(block, 2)));
    const middle = kernel.wide(multiplyAdd(upper, fraction, power(block, 1)));
    return {
      filter: kernel.wide(multiplyAdd(middle, fraction, power(block, 0))),
      tangent: kernel.wide(
        multiply(multiplyAdd(multiplyAdd(cubic, fraction, upper), fraction, middle), speed),
      ),
    };
  });
}

/** message′[k] = Σ over the edges of Σ_i M[i, k] (filter × sent[i])′ + M′[i, k] filter × sent[i] */
export function writeMessageTangents(kernel: Kernel, plan: PathPlan): void {
  const { path, entries, messageRowBytes, isFirstLayer } = plan;
  const { first, end, edges, motions, matrices, matrixTangents, table, sent, sentTangents, messages } =
    kernel.parameters(...SHARED_PARAMETERS, 'messages');
  const blocks = range(blocksAtOnce(path, FORWARD_BLOCKS[path.c]));
  const sums = range(componentsOf(path.c)).map(() => kernel.wides(blocks.length));
  const [inputs, factor, channel] = [kernel.wides(blocks.length), kernel.wide(), kernel.int(0)];
  kernel.loop(channel, 4 * path.channels, blocks.length * WIDE_BYTES, () => {
    for (const sum of sums.flat()) sum.set(ZERO);
    const [edge, ownTable] = [kernel.int(first), tableAt(kernel, table, channel)];
    kernel.loop(edge, end, 1, () => {
      const located = locateEdge(kernel, plan, { edge, edges, matrices, table: ownTable });
      const row = kernel.int(int.add(located.senderOffset, channel));
      const [source, sourceTangent] = [sent, sentTangents].map((start) => kernel.int(int.add(start, row)));
      const matrixTangent = kernel.int(int.add(located.matrix, matrixTangents));
      const filters = readFilters(kernel, located, motionOf(kernel, motions, edge), blocks);
      for (const [i, ofInput] of Map.groupBy(entries, (entry) => entry.i)) {
        const at = (block: number): number => 4 * i * path.channels + block * WIDE_BYTES;
        const addInputs = (matrix: Int): void => {
          for (const { k, offset } of ofInput) {
            factor.broadcast(matrix, offset);
            for (const block of blocks)
              sums[k][block].set(multiplyAdd(factor, inputs[block], sums[k][block]));
          }
        };
        filters.forEach(({ filter, tangent }, block) => {
          const moved = multiply(load(source, at(block)), tangent);
          inputs[block].set(
            isFirstLayer ? moved : multiplyAdd(load(sourceTangent, at(block)), filter, moved),
          );
        });
        addInputs(located.matrix);
        if (path.b === 0) continue;
        for (const block of blocks)
          inputs[block].set(multiply(load(source, at(block)), filters[block].filter));
        addInputs(matrixTangent);
      }
    });
    const target = kernel.int(int.add(messages, channel));
    sums.forEach((row, k) => {
      for (const block of blocks) kernel.store(target, k * messageRowBytes + block * WIDE_BYTES, row[block]);
    });
  });
}

/** Adds (share × gradient)′ to each of the four rows that an edge's filter is made of. */
function addToKnots(
  kernel: Kernel,
  knots: Int,
  motion: Int,
  gradients: readonly Wide[],
  tangents: readonly Wide[],
): void {
  const [share, shareTangent] = kernel.wides(2);
  for (const row of range(4)) {
    share.broadcast(motion, 4 * (MOTION.shares + row));
    shareTangent.broadcast(motion, 4 * (MOTION.shareTangents + row));
    gradients.forEach((gradient, block) => {
      const at = (block >> 1) * KNOT_PANEL_BYTES + row * PANEL_BYTES + (block & 1) * WIDE_BYTES;
      kernel.store(
        knots,
        at,
        multiplyAdd(share, tangents[block], multiplyAdd(shareTangent, gradient, load(knots, at))),
      );
    });
  }
}

/**
 * Given the gradient g[k] of the message and its tangent, with back[i] = Σ_k M[i, k] g[k]:
 *   (d sent[i])′ += (filter × back[i])′;   d filter = Σ_i sent[i] × back[i], whose tangent goes to the table's gradient
 */
export function writeMessageGradientTangents(kernel: Kernel, plan: PathPlan): void {
  const { path, entries, messageRowBytes, isFirstLayer } = plan;
  const named = kernel.parameters(
    ...SHARED_PARAMETERS,
    'gradientTangents',
    'gradients',
    'sentGradients',
    'knots',
  );
  const { first, end, edges, motions, matrices, matrixTangents, table, knots } = named;
  const blocks = range(blocksAtOnce(path, BACKWARD_BLOCKS[path.a]));
  const [backs, backTangents, ofFilter, ofFilterTangents] = range(4).map(() => kernel.wides(blocks.length));
  const [factor, factorTangent, value] = kernel.wides(3);
  const accumulate = (sum: WideVariable, a: Wide, b: Wide, isFirst = false): void => {
    sum.set(addProduct(a, b, isFirst ? undefined : sum));
  };
  const channel = kernel.int(0);
  kernel.loop(channel, 4 * path.channels, blocks.length * WIDE_BYTES, () => {
    const [edge, ownTable] = [kernel.int(first), tableAt(kernel, table, channel)];
    const ownKnots = tableAt(kernel, knots, channel, KNOT_PANEL_BYTES);
    const [gradient, gradientTangent] = [named.gradients, named.gradientTangents].map((start) =>
      kernel.int(int.add(start, channel)),
    );
    kernel.loop(edge, end, 1, () => {
      const located = locateEdge(kernel, plan, { edge, edges, matrices, table: ownTable });
      const [row, motion] = [
        kernel.int(int.add(located.senderOffset, channel)),
        motionOf(kernel, motions, edge),
      ];
      const [source, sourceTangent, target] = [named.sent, named.sentTangents, named.sentGradients].map(
        (start) => kernel.int(int.add(start, row)),
      );
      const matrixTangent = kernel.int(int.add(located.matrix, matrixTangents));
      const filters = readFilters(kernel, located, motion, blocks);
      for (const [i, ofInput] of Map.groupBy(entries, (entry) => entry.i)) {
        ofInput.forEach(({ k, offset }, place) => {
          factor.broadcast(located.matrix, offset);
          if (path.b > 0) factorTangent.broadcast(matrixTangent, offset);
          for (const block of blocks) {
            const at = k * messageRowBytes + block * WIDE_BYTES;
            value.set(load(gradient, at));
            accumulate(backs[block], factor, value, place === 0);
            accumulate(backTangents[block], factor, load(gradientTangent, at), place === 0);
            if (path.b > 0) accumulate(backTangents[block], factorTangent, value);
          }
        });
        filters.forEach(({ filter, tangent }, block) => {
          const at = 4 * i * path.channels + block * WIDE_BYTES;
          value.set(load(source, at));
          accumulate(ofFilter[block], value, backs[block], i === entries[0].i);
          accumulate(ofFilterTangents[block], value, backTangents[block], i === entries[0].i);
          if (!isFirstLayer) accumulate(ofFilterTangents[block], load(sourceTangent, at), backs[block]);
          kernel.store(
            target,
            at,
            multiplyAdd(filter, backTangents[block], multiplyAdd(tangent, backs[block], load(target, at))),
          );
        });
      }
      const interval = int.load(located.record, 4 * EDGE.interval);
      addToKnots(
        kernel,
        kernel.int(int.add(ownKnots, int.multiply(interval, KNOT_BYTES))),
        motion,
        ofFilter,
        ofFilterTangents,
      );
    });
  });
}
