import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { Random } from '../base/random.ts';
import type { PlainGraph } from '../subjects/subjects.ts';
import { ALTERATIONS, drawAlteration } from '../families/molecules/alterations.ts';
import { skeletonOf } from '../families/molecules/skeleton.ts';
import { nearestOf } from '../families/molecules/transforms.ts';
import { loopSettingsSchema, parseOrExplain } from '../learn/settings/settings.ts';
import { drawMolecule } from '../molecules/drawing.ts';
import { blockModelSchema } from '../samples/block-models.ts';
import { lift } from '../topology/liftings.ts';
import { groupsOf } from '../topology/measures.ts';
import { survey, type Survey, type SurveyOptions } from '../topology/survey.ts';
import { Part } from './part.ts';

export interface GraphView extends Pick<PlainGraph, 'names' | 'directed' | 'featureCount' | 'nodeLabels'> {
  readonly edges: readonly (readonly [source: number, target: number, weight: number])[];
}

export interface GraphTopology {
  readonly survey: Survey;
  /** The nodes of each cell of the highest rank. */
  readonly groups: readonly (readonly number[])[];
}

/** As SVG. */
export interface AugmentationPreview {
  readonly id: string;
  readonly original: string;
  readonly variants: readonly string[];
}

const PREVIEW_SIZE = [220, 150] as const;

/** Each node is compared with each. */
const MOST_NODES_FOR_NEAREST = 1000;

/** Looking at molecules and graphs, and making networks. */
export class Graphs extends Part {
  drawing(entry: number, size: readonly [number, number]): string {
    return drawMolecule(this.workspace.structures.atoms(this.workspace.entries.get(entry).structure), size);
  }

  /** `seed` picks the molecule and the draws. */
  previewAugmentation(dataset: number, settings: unknown, seed: number): AugmentationPreview {
    const parsed = parseOrExplain(loopSettingsSchema, settings);
    if (!ALTERATIONS.some((name) => parsed.augment.includes(name)))
      throw new UserError('Choose an augmentation of molecules.');
    const random = new Random(seed);
    const { id, structure } = random.pick(this.workspace.entries.outlines(dataset));
    const atoms = this.workspace.structures.atoms(structure);
    const skeleton = skeletonOf(atoms, 'molecules');
    return {
      id,
      original: drawMolecule(atoms, PREVIEW_SIZE),
      variants: [0, 1, 2].map(() =>
        drawMolecule(atoms, PREVIEW_SIZE, drawAlteration(skeleton, parsed, random)),
      ),
    };
  }

  view(entry: number): GraphView {
    const { names, directed, featureCount, nodeLabels, sources, targets, weights } = this.graph(entry);
    return {
      names,
      directed,
      featureCount,
      nodeLabels,
      edges: Array.from(sources, (source, edge) => [source, targets[edge], weights[edge]]),
    };
  }

  /** Homophily is that of the nodes' first label. */
  topology(entry: number, options: Omit<SurveyOptions, 'skipsOxygen'>): GraphTopology {
    const graph = this.graph(entry);
    if (options.lifting === 'nearest-hyperedges' && graph.names.length > MOST_NODES_FOR_NEAREST)
      throw new UserError(
        `Nearest neighbours are found in graphs of at most ${MOST_NODES_FOR_NEAREST} nodes.`,
      );
    const skeleton = skeletonOf(graph, 'graphs');
    const complex = lift(skeleton.net, options, () => nearestOf(graph, skeleton, options.neighbors));
    const labels = graph.names.map((_, node) => String(graph.nodeLabels.at(0)?.[1][node] ?? 'unlabelled'));
    return { survey: survey(complex, labels), groups: groupsOf(complex) };
  }

  /** Returns the job's number; its report is an import's. */
  generate(request: unknown): number {
    const { dataset, ...from } = parseOrExplain(
      blockModelSchema.extend({ dataset: z.string().trim().min(1).max(200) }),
      request,
    );
    if (from.nodes ** 2 * from.density > 2e6)
      throw new UserError('That would be over a million edges; lower the density.');
    return this.queue.submit(`Generate ${dataset}`, { kind: 'derive', dataset, from });
  }

  private graph(entry: number): PlainGraph {
    const subject = this.workspace.structures.subject(this.workspace.entries.get(entry).structure);
    if (!('nodeLabels' in subject)) throw new UserError('This entry is not a graph.');
    return subject;
  }
}
