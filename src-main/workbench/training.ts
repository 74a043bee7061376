import { resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { type DeviceStatus, fastestDevice, probeDevices } from '../jobs/device-choice.ts';
import type { JobQueue } from '../jobs/job-queue.ts';
import { loadModel } from '../learn/model/model.ts';
import { describeFields, type Field } from '../learn/settings/fields.ts';
import {
  loopSettingsSchema,
  parseOrExplain,
  resolveSettings,
  type TrainingRequest,
  trainingRequestSchema,
  type TrainingSettings,
} from '../learn/settings/settings.ts';
import { applyTrial, sweepSchema, sweepTrials } from '../learn/settings/sweep.ts';
import type { Recipe } from '../nn/architecture.ts';
import { ARCHITECTURE_NAMES, type ArchitectureName, ARCHITECTURES } from '../nn/architectures.ts';
import type { Experiment, Run } from '../store/runs.ts';
import type { Workspace } from '../store/workspace.ts';

/** With `folds` but no `fold`, every fold is run. */
const experimentRequestSchema = trainingRequestSchema.extend({ sweep: sweepSchema.optional() });

export interface Started {
  readonly job: number;
  readonly runs: readonly number[];
}

/** All that a form or a command line needs to offer training. */
export interface TrainingForm {
  readonly fields: readonly Field[];
  readonly architectures: readonly {
    name: ArchitectureName;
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
    const { sweep, ...asked } = parseOrExplain(experimentRequestSchema, request);
    const { datasets, entries, runs } = this.workspace;
    const dataset = datasets.get(asked.dataset);
    const base =
      asked.from === undefined ? undefined : loadModel(this.workspace.pathOfModel(asked.from)).description;
    const common = {
      ...asked,
      targets: asked.targets
        .flatMap((name) => (datasets.findLabelColumn(dataset.id, name) ? name : name.split(/,\s*/)))
        .map((name) => datasets.labelColumn(dataset, name).name),
      exclude: asked.exclude ?? entries.excludedIds(dataset.id),
      from: typeof asked.from === 'string' ? resolve(asked.from) : asked.from,
    };
    const variant = (
      name: string,
      settings: TrainingRequest,
    ): { variant: string; settings: TrainingSettings } => ({
      variant: name,
      settings: resolveSettings(settings, base),
    });
    const folds = asked.fold === undefined ? asked.folds : undefined;
    if (sweep !== undefined && folds !== undefined)
      throw new UserError('Run a sweep or a cross-validation, not both at once.');
    let kind: Experiment['kind'] = 'single';
    let variants;
    if (sweep !== undefined) {
      kind = 'sweep';
      variants = sweepTrials(sweep, asked.seed).map((trial) =>
        variant(
          Object.entries(trial)
            .map((pair) => pair.join(' '))
            .join(', '),
          applyTrial(common, trial),
        ),
      );
    } else if (folds !== undefined) {
      kind = 'folds';
      variants = Array.from({ length: folds }, (_, fold) =>
        variant(`fold ${String(fold + 1)} of ${String(folds)}`, { ...common, fold }),
      );
    } else {
      variants = [variant('', common)];
    }
    return this.submit(runs.createExperiment({ kind, prune: sweep?.prune ?? false }, dataset.id, variants));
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
