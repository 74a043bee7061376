import { UserError } from '../../base/errors.ts';
import { indexOfLargest, mean } from '../../base/statistics.ts';
import { type Composition, compositionOf, compositionOfSpecies } from '../../chem/composition.ts';
import type { Structure } from '../../chem/structure.ts';
import type { Operations } from '../../compute/operations.ts';
import { type Graph, graphSize } from '../../graph/graph.ts';
import type { Network } from '../../nn/network.ts';
import { splitByMemory } from '../training/step-plan.ts';
import { nearestPoints, type Neighbor, project } from './atlas.ts';
import { blended, forecast, type Forecast, rawForecast } from './calibration.ts';
import { type ModelReading, readModel } from './ensemble.ts';
import { siteInfluences } from './influence.ts';
import { checkGraphFits, floatsNeeded } from './memory-limit.ts';
import { memberValues, type Model } from './model.ts';
import { readNetwork } from './run-network.ts';
import { isPerSite, outputCount, sizeFactor, type Target } from './targets.ts';
import { predictionWarnings } from './warnings.ts';

export interface TargetPrediction {
  readonly name: string;
  /** A quantity, or the likeliest class. Of a per-site target, the mean over the sites. */
  readonly value: number | string;
  readonly unit: string | null;
  /** Holds the label nine times in ten, for structures like those of the validation set. */
  readonly interval?: readonly [number, number];
  readonly probabilities?: Readonly<Record<string, number>>;
  /** Of a per-site target. */
  readonly sites?: readonly number[];
  readonly siteIntervals?: readonly (readonly [number, number])[];
}

export interface Prediction<OfTarget = TargetPrediction> {
  readonly targets: readonly OfTarget[];
  readonly warnings: readonly string[];
  /** Why no such structure can exist, in a sentence that is among the warnings too. */
  readonly impossible?: string;
  /** The distance to the nearest training structure, with 1 as the largest usual one. Null if the model cannot tell. */
  readonly novelty: number | null;
  /** The most similar training structures, as points of the model's atlas. */
  readonly similar: readonly Neighbor[];
  /** On the two widest axes of the atlas. */
  readonly place: readonly number[];
}

export interface ExplainedTarget extends TargetPrediction {
  /** For each site: how the value (for classes, the score of the likeliest) would move if it counted for more. */
  readonly influence: readonly number[];
  /** For each site, its part of the value: they add up to it. Absent for classes and per-site targets. */
  readonly contributions?: readonly number[];
}

export interface Explanation extends Prediction<ExplainedTarget> {
  /** Whether the network computes the contributions itself. If it has a head, they are a first-order estimate. */
  readonly additive: boolean;
}

/** How a model's family turns a structure into a graph. */
export interface StructureReader {
  /** `sites` are the structure's that the graph's sites stand for. */
  graphOf(structure: Structure): { graph: Graph; sites: readonly number[] };
  /** Why no such structure can exist, as a sentence. */
  impossibility?(structure: Structure, graph: Graph): string | undefined;
  warningsAbout?(structure: Structure, graph: Graph): (string | false)[];
  /** Of a model that reads atoms in space: where each site's neighbours end, in Å. */
  reachOf?(structure: Structure): number[];
}

const SIMILAR_COUNT = 5;

function describeForecasts(target: Target, rows: readonly Forecast[]): TargetPrediction {
  const { name, unit } = target;
  const [{ estimate, interval }] = rows;
  if (target.kind === 'classification') {
    const probabilities = Object.fromEntries(target.classes.map((label, index) => [label, estimate[index]]));
    return { name, value: target.classes[indexOfLargest(estimate)], unit, probabilities };
  }
  if (target.perSite !== true) return { name, value: estimate[0], unit, interval };
  const sites = rows.map((row) => row.estimate[0]);
  return {
    name,
    value: mean(sites),
    unit,
    sites,
    siteIntervals: interval && rows.map((row) => row.interval ?? interval),
  };
}

function siteCompositions({ species, speciesOfSite }: Structure): Composition[] {
  const bySpecies = species.map(compositionOfSpecies);
  return Array.from(speciesOfSite, (kind) => bySpecies[kind]);
}

export class Predictor {
  readonly model: Model;
  readonly reader: StructureReader;
  private readonly runner: { ops: Operations; network: Network; perSite: boolean };

  constructor(model: Model, network: Network, reader: StructureReader, ops: Operations) {
    [this.model, this.reader] = [model, reader];
    this.runner = { ops, network, perSite: isPerSite(model.description.targets) };
  }

  /** Much faster than one at a time. A structure that cannot be predicted gets the reason in its place. */
  async predictAll(structures: readonly Structure[]): Promise<(Prediction | UserError)[]> {
    const results = new Array<Prediction | UserError>(structures.length);
    const usable = structures.flatMap((structure, index) => {
      try {
        return [{ structure, index, graph: this.graphOf(structure).graph }];
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        results[index] = error;
        return [];
      }
    });
    for (const part of splitByMemory(
      usable,
      ({ graph }) => 2 * floatsNeeded(this.runner.network, graphSize(graph)),
    )) {
      const predictions = await this.predictGraphs(part);
      part.forEach(({ index }, place) => (results[index] = predictions[place]));
    }
    return results;
  }

  /** The prediction, and what each site has to do with it. */
  async explain(structure: Structure): Promise<Explanation> {
    const { graph, sites: seen } = this.graphOf(structure);
    const [prediction] = await this.predictGraphs([{ structure, graph }]);
    if (prediction instanceof UserError) throw prediction;
    const { targets, calibration } = this.model.description;
    const outputs = targets.map(
      (target, index) =>
        outputCount(targets.slice(0, index)) +
        (target.kind === 'regression' ? 0 : target.classes.indexOf(String(prediction.targets[index].value))),
    );
    const byMember: number[][][] = [];
    for (const values of memberValues(this.model))
      byMember.push(await siteInfluences(this.runner, values, graph, outputs));
    const all = siteCompositions(structure);
    const compositions = seen.map((site) => all[site]);
    /** A site without a node, such as a molecule's hydrogen, gets 0. */
    const onSites = (values: readonly number[]): number[] => {
      const spread = all.map(() => 0);
      for (const [place, site] of seen.entries()) spread[site] = values[place];
      return spread;
    };
    const explained = prediction.targets.map((predicted, index): ExplainedTarget => {
      const target = targets[index];
      const scale = target.kind === 'regression' ? target.scale : 1;
      const shares = compositions.map((composition, site) =>
        blended(
          scale * mean(byMember.map((member) => member[index][site])),
          composition,
          calibration?.[index].blend,
        ),
      );
      const average = mean(shares);
      const size = sizeFactor(target, compositionOf(structure));
      const influence = shares.map((share) => size * (share - average));
      const { value, sites } = predicted;
      if (typeof value === 'string' || sites !== undefined)
        return { ...predicted, influence: onSites(influence) };
      return {
        ...predicted,
        influence: onSites(influence),
        contributions: onSites(influence.map((own) => (value + own) / influence.length)),
      };
    });
    return { ...prediction, targets: explained, additive: this.runner.network.head === undefined };
  }

  graphOf(structure: Structure): ReturnType<StructureReader['graphOf']> {
    const built = this.reader.graphOf(structure);
    checkGraphFits(this.runner.network, graphSize(built.graph));
    return built;
  }

  private async predictGraphs(
    items: readonly { structure: Structure; graph: Graph }[],
  ): Promise<(Prediction | UserError)[]> {
    const graphs = items.map(({ graph }) => graph);
    const reading = await readModel(this.model, (values, seed) =>
      readNetwork(this.runner, values, graphs, seed),
    );
    const { description } = this.model;
    const { targets, calibration } = description;
    let rows = 0;
    return items.map(({ structure, graph }, place) => {
      const compositions = this.runner.perSite ? siteCompositions(structure) : [compositionOf(structure)];
      const first = (rows += compositions.length) - compositions.length;
      const width = outputCount(targets);
      if (!reading.outputs.subarray(first * width, rows * width).every(Number.isFinite))
        return new UserError('the model’s numbers overflow on this structure');
      const predictions = targets.map((target, index) =>
        describeForecasts(
          target,
          compositions.map((composition, row) =>
            forecast(
              target,
              rawForecast(targets, index, reading, first + row),
              composition,
              calibration?.[index],
            ),
          ),
        ),
      );
      const familiarity = this.familiarity(reading, place);
      const impossible = this.reader.impossibility?.(structure, graph);
      return {
        targets: predictions,
        impossible,
        ...familiarity,
        warnings: predictionWarnings(
          description,
          structure,
          [impossible ?? false, ...(this.reader.warningsAbout?.(structure, graph) ?? [])],
          familiarity.novelty,
        ),
      };
    });
  }

  private familiarity(
    { embeddings }: ModelReading,
    row: number,
  ): Pick<Prediction, 'novelty' | 'similar' | 'place'> {
    const { atlas } = this.model;
    if (atlas === undefined) return { novelty: null, similar: [], place: [] };
    const place = project(atlas, embeddings, row);
    const similar = nearestPoints(atlas, place, SIMILAR_COUNT);
    const novelty =
      atlas.farDistance === null || similar.length === 0 ? null : similar[0].distance / atlas.farDistance;
    return { novelty, similar, place: [...place.subarray(0, 2)] };
  }
}
