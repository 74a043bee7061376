import { resolve } from 'node:path';
import { z } from 'zod';
import { BUNDLED } from '../base/bundled.ts';
import { quote, UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { familyNamed, familyNameOf, findDesign, ownFamilyOf } from '../families/families.ts';
import { loadModel } from '../families/models.ts';
import {
  chooseModel,
  familyOfTarget,
  modelsFor,
  requestSchema,
  resolveSettings,
  settingsSchema,
} from '../families/settings.ts';
import { choosePotential } from '../jobs/potential/potential-choice.ts';
import { componentsOf, findTargetSource } from '../jobs/train/target-sources.ts';
import { planExperiment } from '../learn/settings/experiment.ts';
import { describeFields, type Field } from '../learn/settings/fields.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { sweepSchema } from '../learn/settings/sweep.ts';
import type { Recipe } from '../nn/architecture.ts';
import { clusterRequestSchema } from '../store/clusters.ts';
import type { Dataset } from '../store/datasets.ts';
import type { Run } from '../store/runs.ts';
import type { ModelSource } from '../store/workspace.ts';
import type { SubjectKind } from '../subjects/subjects.ts';
import { placeOnCluster } from './clusters.ts';
import { ownTargets } from './own-targets.ts';
import { Part } from './part.ts';

const experimentRequestSchema = requestSchema.extend({
  /** If there are none, a signal’s quantity or a network’s first target. */
  targets: z.array(z.string().min(1)).default([]),
  /** If absent, the family's own or the loop's. */
  testShare: settingsSchema.shape.testShare.unwrap().optional(),
  sweep: sweepSchema.optional(),
  cluster: clusterRequestSchema.optional(),
});

export interface Started {
  readonly job: number;
  readonly runs: readonly number[];
}

/** All that a form or a command line needs to offer training. */
export interface TrainingForm {
  readonly fields: readonly Field[];
  readonly architectures: readonly {
    name: string;
    family: string;
    /** These two are its family's. */
    idleSettings: readonly string[];
    testShare?: number;
    /** The one target that it learns, if it learns no labels. */
    soleTarget?: string;
    help: string;
    recipe: Recipe;
    tuningRecipe?: Recipe;
    freeOptions?: readonly string[];
    fields: readonly Field[];
  }[];
}

/** Without a kind of dataset, with the models of every kind. */
export function trainingForm(kind?: SubjectKind): TrainingForm {
  return {
    fields: describeFields(settingsSchema),
    architectures: modelsFor(kind).map(({ name, family }) => {
      const [
        { help, recipe, tuningRecipe, freeOptions, options },
        { idleSettings, soleTarget, defaultsFor },
      ] = [findDesign(family, name), familyNamed(family)];
      return {
        name,
        family,
        help,
        recipe,
        tuningRecipe,
        freeOptions,
        soleTarget,
        fields: describeFields(options),
        idleSettings,
        testShare: kind && defaultsFor?.(kind).testShare,
      };
    }),
  };
}

/** Starting and resuming experiments. */
export class Training extends Part {
  /** Every run's settings are checked before anything is stored. */
  start(request: unknown): Started {
    const { sweep, cluster, ...asked } = parseOrExplain(experimentRequestSchema, request);
    const { datasets, entries, runs } = this.workspace;
    const dataset = datasets.get(asked.dataset);
    const chosen = this.familyChosenBy(dataset, asked);
    const from = this.baseOf(asked.from, chosen !== undefined);
    const base =
      from === undefined ? undefined : loadModel(this.workspace.pathOfModel(from, chosen)).description;
    const family = chosen ?? (base && familyNameOf(base));
    const soleTarget = family && familyNamed(family).soleTarget;
    if (base !== undefined && familyNameOf(base) !== family)
      throw new UserError('The model to fine-tune is not a potential, since it gives no forces.');
    if (soleTarget !== undefined && asked.targets.some((name) => name.toLowerCase() !== soleTarget))
      throw new UserError(
        `A potential learns energies, forces and stress together; its target is "${soleTarget}".`,
      );
    const targets = soleTarget === undefined ? this.targetsIn(dataset, asked.targets) : [[soleTarget]];
    const { targetWeights } = asked;
    const common = {
      ...asked,
      targets: targets.flat(),
      targetWeights:
        targetWeights?.length === targets.length
          ? targets.flatMap((components, index) => components.map(() => targetWeights[index]))
          : targetWeights,
      testShare: settingsSchema.shape.testShare.parse(
        asked.testShare ?? ownFamilyOf(dataset.kind).defaultsFor?.(dataset.kind).testShare,
      ),
      exclude: asked.exclude ?? entries.excludedIds(dataset.id),
      from,
    };
    const { kind, variants } = planExperiment(common, sweep);
    const meanSites = entries.meanSites(dataset.id);
    // A task must keep to the cores that Slurm gives it.
    const workers = asked.workers ?? (cluster?.gpus === 0 ? cluster.cpus : undefined);
    const planned = variants.map(({ variant, request: own }) => ({
      variant,
      settings: resolveSettings(
        {
          ...own,
          ...chooseModel(dataset.kind, own.arch ?? base?.arch, family ?? own.family),
          workers: own.workers ?? workers,
        },
        base,
        meanSites,
      ),
    }));
    const experiment = {
      kind,
      prune: sweep?.prune ?? false,
      cluster: cluster ? placeOnCluster(this.workspace, cluster) : null,
    };
    return this.workspace.transaction(() =>
      this.submit(runs.createExperiment(experiment, dataset.id, planned)),
    );
  }

  /** A new run with this one's settings, on the dataset as it is now. */
  again(id: number): Started {
    const { settings, dataset } = this.workspace.runs.get(id);
    const { name } = this.workspace.datasets.get(dataset);
    return this.start({ ...settings, dataset: name, exclude: undefined, pace: undefined });
  }

  /** Resumes the run, and whatever else is left of its experiment. */
  resume(id: number): Started {
    const { runs } = this.workspace;
    return this.workspace.transaction(() => {
      const { status, experiment } = runs.get(id);
      if (status !== 'paused')
        throw new UserError(`Run ${String(id)} is ${status}; only a paused run can be resumed.`);
      runs.setStatusOfUnfinished(experiment, 'queued');
      return this.submit(experiment);
    });
  }

  /** The family that the target's name or the model's chooses. A label of that name comes first. */
  private familyChosenBy(
    { id, kind }: Dataset,
    { targets, arch, family }: Pick<z.output<typeof experimentRequestSchema>, 'targets' | 'arch' | 'family'>,
  ): string | undefined {
    const named = modelsFor(kind).find(({ name }) => name === arch)?.family ?? family;
    if (named !== undefined && familyNamed(named).soleTarget !== undefined) return named;
    return targets
      .filter((name) => this.workspace.datasets.findLabelColumn(id, name) === undefined)
      .map(familyOfTarget)
      .find((found) => found !== undefined);
  }

  private baseOf(from: ModelSource | undefined, isPotential: boolean): ModelSource | undefined {
    if (typeof from !== 'string' || from === BUNDLED) return from;
    return resolve(isPotential ? choosePotential(from).path : from);
  }

  /** For each target that is named, its label, or the labels of its components. */
  private targetsIn(dataset: Dataset, asked: readonly string[]): string[][] {
    const { datasets } = this.workspace;
    const own = ownTargets(this.workspace, dataset);
    if (own.length > 0) {
      const chosen =
        asked.length === 0 ? own[0] : own.find((name) => name.toLowerCase() === asked.join().toLowerCase());
      if (chosen === undefined)
        throw new UserError(`A run on ${quote(dataset.name)} predicts one of ${listed(own.map(quote), 12)}.`);
      return [[chosen]];
    }
    const columns = datasets.labelColumns(dataset.id);
    const usable = columns
      .filter(({ name, numbers }) => numbers > 0 && name.toLowerCase() !== 'split')
      .map(({ name }) => name);
    const names =
      asked.length === 0 && ownFamilyOf(dataset.kind).defaultsFor?.(dataset.kind).learnsFirstLabel === true
        ? columns.slice(0, 1).map(({ name }) => name)
        : asked;
    if (names.length === 0) throw new UserError('Name the label to learn with --target.');
    return names
      .flatMap((name) =>
        datasets.findLabelColumn(dataset.id, name) ? name : name === 'all' ? usable : name.split(/,\s*/),
      )
      .map((named) =>
        componentsOf(this.workspace, dataset, named).map((text) => {
          const { name, rule } = findTargetSource(this.workspace, dataset, text);
          return rule === undefined ? name : text;
        }),
      );
  }

  private submit(experiment: number): Started {
    const runs: Run[] = this.workspace.runs.ofExperiment(experiment);
    const job = this.queue.submit(`Train on ${listed(runs[0].settings.targets, 2)}`, {
      kind: 'train',
      experiment,
    });
    return { job, runs: runs.map(({ id }) => id) };
  }
}
