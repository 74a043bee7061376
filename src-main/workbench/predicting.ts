import { statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import { type DeviceName, openDevice } from '../compute/devices.ts';
import type { Split } from '../learn/evaluation/splits.ts';
import { loadModel } from '../learn/model/model.ts';
import { type Prediction, Predictor } from '../learn/model/predictor.ts';
import type { Workspace } from '../store/workspace.ts';
import type { Results } from './results.ts';

export interface EntryPrediction extends Prediction {
  /** Where the run had this structure, if it had it. */
  readonly split: Split | null;
  readonly dataNote: string | null;
}

export async function openPredictor(modelPath: string, device: DeviceName = 'cpu'): Promise<Predictor> {
  const model = loadModel(modelPath);
  const { ops } = await openDevice(device).catch((error: unknown) => {
    throw error instanceof UserError
      ? new UserError(`The device ${device} cannot be used: ${error.message}.`)
      : error;
  });
  return new Predictor(model, ops);
}

/** Predictions for the structures in the workspace. */
export class Predicting {
  private readonly workspace: Workspace;
  private readonly results: Results;
  private last: { version: string; predictor: Predictor } | undefined;

  constructor(workspace: Workspace, results: Results) {
    this.workspace = workspace;
    this.results = results;
  }

  async predictEntry(entry: number, run: number): Promise<EntryPrediction> {
    const { entries, structures, predictions } = this.workspace;
    const path = this.results.modelPath(run);
    // A run in progress replaces its model as it improves.
    const version = `${path} ${String(statSync(path).mtimeMs)}`;
    if (this.last?.version !== version) this.last = { version, predictor: await openPredictor(path) };
    const { predictor } = this.last;
    const prediction = await predictor.predict(structures.structure(entries.get(entry).structure));
    const dataNote = predictor.model.description.dataNote ?? null;
    return { ...prediction, split: predictions.splitOf(run, entry) ?? null, dataNote };
  }
}
