// Networks with planted groups, after PyTorch Geometric Signed Directed (He et al. 2023).
import { z } from 'zod';
import { Random } from '../base/random.ts';
import { edgeTable, packFeatures, type PlainGraph } from '../subjects/subjects.ts';

export const blockModelSchema = z.strictObject({
  model: z.enum(['signed', 'polarised', 'directed', 'signed-directed']).default('signed').meta({
    title: 'Model',
    description:
      'signed: friends within groups, foes between; polarised: pairs of hostile camps in a random crowd; directed: flow from each group to the next; signed-directed: both',
  }),
  nodes: z.int().min(10).max(10_000).default(500).meta({ title: 'Nodes', description: 'In all' }),
  groups: z
    .int()
    .min(2)
    .max(20)
    .default(3)
    .meta({ title: 'Groups', description: 'For polarised, the pairs of camps' }),
  density: z
    .number()
    .gt(0)
    .max(1)
    .default(0.05)
    .meta({ title: 'Density', description: 'The chance of an edge between two nodes' }),
  noise: z
    .number()
    .min(0)
    .max(0.5)
    .default(0.05)
    .meta({ title: 'Noise', description: 'The chance that a sign or a direction is flipped' }),
  sizeRatio: z
    .number()
    .min(1)
    .max(20)
    .default(1)
    .meta({ title: 'Size ratio', description: 'Of the largest group to the smallest' }),
  seed: z
    .int32()
    .min(0)
    .default(0)
    .meta({ title: 'Seed', description: 'The same seed gives the same network' }),
});

export type BlockModel = z.output<typeof blockModelSchema>;

/** Of a polarised network's nodes, the share outside every camp. */
const CROWD = 0.2;

function plantGroups({ model, nodes, groups, sizeRatio }: BlockModel, random: Random): number[] {
  const count = model === 'polarised' ? 2 * groups : groups;
  const sizes = Array.from({ length: count }, (_, group) => sizeRatio ** (group / (count - 1)));
  const total = sizes.reduce((sum, size) => sum + size) / (model === 'polarised' ? 1 - CROWD : 1);
  let end = 0;
  const ends = sizes.map((size) => (end += (nodes * size) / total));
  return random.shuffled(
    Array.from({ length: nodes }, (_, node) => ends.filter((own) => own <= node + 0.5).length),
  );
}

/** Its nodes have the label "group". */
export function generateNetwork(options: BlockModel): PlainGraph {
  const { model, nodes, groups, density, noise, seed } = options;
  const random = new Random(seed);
  const planted = plantGroups(options, random);
  const directed = model.endsWith('directed');
  const noisy = (truth: number): number =>
    truth === 0 ? Math.sign(random.next() - 0.5) : random.next() < noise ? -truth : truth;
  const edges: [number, number, number][] = [];
  for (let one = 0; one < nodes; one++) {
    for (let other = one + 1; other < nodes; other++) {
      const [a, b] = [planted[one], planted[other]];
      const isUnrelated = model === 'polarised' && (a >> 1 !== b >> 1 || a === 2 * groups);
      // A pair of camps is denser than what lies around it, or nothing would set it apart.
      if (
        random.next() >= (model === 'polarised' && !isUnrelated ? Math.min(1, 2 * groups * density) : density)
      )
        continue;
      const sign = model === 'directed' ? 1 : noisy(isUnrelated ? 0 : a === b ? 1 : -1);
      const flow = groups === 2 ? b - a : Number((a + 1) % groups === b) - Number((b + 1) % groups === a);
      edges.push(directed && noisy(flow) < 0 ? [other, one, sign] : [one, other, sign]);
    }
  }
  return {
    kind: 'network',
    names: planted.map((_, node) => String(node)),
    directed,
    ...edgeTable(edges),
    edgeTypes: new Int32Array(edges.length),
    edgeTypeCount: 1,
    ...packFeatures([]),
    featureCount: 0,
    nodeLabels: [
      [
        'group',
        planted.map((group) =>
          model === 'polarised' && group === 2 * groups ? 'crowd' : `group ${group + 1}`,
        ),
      ],
    ],
  };
}
