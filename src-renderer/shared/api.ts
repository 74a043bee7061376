import type { JobView } from '../../src-main/api/job-routes.ts';
import type { Split } from '../../src-main/learn/evaluation/splits.ts';
import type { EpochReport } from '../../src-main/learn/training/loop-state.ts';
import type { EntryQuery } from '../../src-main/store/entries.ts';
import type { ImportReport, StopRequest } from '../../src-main/store/jobs.ts';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';
import type { DatasetView, EntryPage, EntryView } from '../../src-main/workbench/browsing.ts';
import type { Histogram } from '../../src-main/workbench/histogram.ts';
import type { ImportRequest } from '../../src-main/workbench/importing.ts';
import type { EntryPrediction } from '../../src-main/workbench/predicting.ts';
import type { ExperimentView, RunView } from '../../src-main/workbench/results.ts';
import type { DeviceReport, Started, TrainingForm } from '../../src-main/workbench/training.ts';
import { download, events, get, send } from './http.ts';

export const api = {
  workspace: (): Promise<{ folder: string }> => get('/workspace'),
  devices: (): Promise<DeviceReport> => get('/devices'),
  jobs: (): AsyncGenerator<JobView[]> => events('/events') as AsyncGenerator<JobView[]>,
  stopJob: (job: number, how: StopRequest): Promise<unknown> => send('POST', `/jobs/${job}/stop`, { how }),

  datasets: (): Promise<DatasetView[]> => get('/datasets'),
  entries: (dataset: number, query: EntryQuery): Promise<EntryPage> =>
    get(`/datasets/${dataset}/entries`, { ...query }),
  histogram: (dataset: number, of: 'sites' | number, search: string): Promise<Histogram> =>
    get(`/datasets/${dataset}/histogram`, { of, search }),
  describeLabel: (dataset: number, label: number, name: string, unit: string | null): Promise<unknown> =>
    send('PATCH', `/datasets/${dataset}/labels/${label}`, { name, unit }),
  entry: (entry: number): Promise<EntryView> => get(`/entries/${entry}`),
  setExcluded: (entry: number, excluded: boolean): Promise<unknown> =>
    send('PATCH', `/entries/${entry}`, { excluded }),
  predict: (entry: number, run: number): Promise<EntryPrediction> =>
    get(`/entries/${entry}/prediction`, { run }),

  openUpload: (): Promise<{ upload: string }> => send('POST', '/uploads'),
  upload: (upload: string, files: FormData): Promise<unknown> => send('POST', `/uploads/${upload}`, files),
  startImport: (request: ImportRequest): Promise<{ job: number }> => send('POST', '/imports', request),
  importReport: (job: number): Promise<ImportReport | null> => get(`/imports/${job}`),

  trainingForm: (): Promise<TrainingForm> => get('/training-form'),
  /** The server checks the request; the form only collects it. */
  train: (request: object): Promise<Started> => send('POST', '/runs', request),
  resume: (run: number): Promise<Started> => send('POST', `/runs/${run}/resume`),
  runs: (): Promise<RunView[]> => get('/runs'),
  epochs: (run: number): Promise<EpochReport[]> => get(`/runs/${run}/epochs`),
  experiment: (run: number): Promise<ExperimentView> => get(`/runs/${run}/experiment`),
  predictions: (
    run: number,
    target: number,
    split: Split | undefined,
    limit: number,
  ): Promise<NamedPrediction[]> => get(`/runs/${run}/predictions`, { target, split, limit }),
  saveModel: (run: number): Promise<void> => download(`/runs/${run}/model`, `run-${run}.safetensors`),
  saveSettings: (run: number): Promise<void> => download(`/runs/${run}/settings`, `run-${run}.json`),
};
