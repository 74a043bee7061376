import { resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { type DeviceStatus, fastestDevice, probeDevices } from '../jobs/device-choice.ts';
import type { JobQueue } from '../jobs/job-queue.ts';
import { findTargetSource } from '../jobs/train/load-task.ts';
import { loadModel } from '../learn/model/model.ts';
import { planExperiment } from '../learn/settings/experiment.ts';
import { describeFields, type Field } from '../learn/settings/fields.ts';
import {
  loopSettingsSchema,
  parseOrExplain,
  resolveSettings,
  trainingRequestSchema,
} from '../learn/settings/settings.ts';
import { sweepSchema } from '../learn/settings/sweep.ts';
import type { Recipe } from '../nn/architecture.ts';
import { ARCHITECTURE_NAMES, ARCHITECTURES } from '../nn/architectures.ts';
import { clusterRequestSchema } from '../store/clusters.ts';
import type { Run } from '../store/runs.ts';
import type { Workspace } from '../store/workspace.ts';
import { BUNDLED } from '../system/installation.ts';
import { placeOnCluster } from './clusters.ts';

const experimentRequestSchema = trainingRequestSchema.extend({ sweep: sweepSchema.optional(), cluster: clusterRequestSchema.optional() });

export interface Started {
  readonly job: number;
  readonly runs: readonly number[];
}

/** All that a form or a command line needs to offer training. */
export interface TrainingForm {
  readonly fields: readonly Field[];
  readonly architectures: readonly {
    name: string;
    help: string;
    recipe: Recipe;
    fields: readonly Field[];
  }[];
}

export interface DeviceReport {
  readonly devices: readonly DeviceStatus[];
  readonly auto: DeviceStatus['device'];
}

export function trainingForm(): TrainingForm {
  return {
    fields: describeFields(loopSettingsSchema),
    architectures: ARCHITECTURE_NAMES.map((name) => {
      const { help, recipe, options } = ARCHITECTURES[name];
      return { name, help, recipe, fields: describeFields(options) };
    }),
  };
}

export async function deviceReport(): Promise<DeviceReport> {
  const devices = await probeDevices();
  return { devices, auto: fastestDevice(devices) };
}

/** Starting and resuming experiments. */
export class Training {
  private readonly workspace: Workspace;
  private readonly queue: JobQueue;

  constructor(workspace: Workspace, queue: JobQueue) {
    this.workspace = workspace;
    this.queue = queue;
  }

  /** Every run's settings are checked before anything is stored. */
  start(request: unknown): Started {
    const { sweep, cluster, ...asked } = parseOrExplain(experimentRequestSchema, request);
    const { datasets, entries, runs } = this.workspace;
    const dataset = datasets.get(asked.dataset);
    const base =
      asked.from === undefined ? undefined : loadModel(this.workspace.pathOfModel(asked.from)).description;
    const common = {
      ...asked,
      targets: asked.targets
        .flatMap((name) => (datasets.findLabelColumn(dataset.id, name) ? name : name.split(/,\s*/)))
        .map((text) => {
          const { name, rule } = findTargetSource(this.workspace, dataset, text);
          return rule === undefined ? name : text;
        }),
      exclude: asked.exclude ?? entries.excludedIds(dataset.id),
      from: typeof asked.from === 'string' && asked.from !== BUNDLED ? resolve(asked.from) : asked.from,
    };
    const { kind, variants } = planExperiment(common, sweep);
    const meanSites = entries.meanSites(dataset.id);
    // A task must keep to the cores that Slurm gives it.
const workers = asked.workers ?? (cluster?.gpus === 0 ? cluster.cpus : undefined);
const planned = variants.map(({ variant, request: own }) => ({
      variant,
      settings: resolveSettings({ ...own, workers: own.workers ?? workers }, base, meanSites),
    }));
    const experiment = { kind, prune: sweep?.prune ?? false, cluster: cluster ? placeOnCluster(this.workspace, cluster) : null };
return this.workspace.transaction(() => this.submit(runs.createExperiment(experiment, dataset.id, planned)));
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

  private submit(experiment: number): Started {
    const runs: Run[] = this.workspace.runs.ofExperiment(experiment);
    const job = this.queue.submit(`Train on ${listed(runs[0].settings.targets, 2)}`, {
      kind: 'train',
      experiment,
    });
    return { job, runs: runs.map(({ id }) => id) };
  }
}
