// The calls for molecules, graphs, trajectories and signals.
import type { Prediction } from '../../src-main/learn/model/predictor.ts';
import type { Field } from '../../src-main/learn/settings/fields.ts';
import type { SurveyOptions } from '../../src-main/topology/survey.ts';
import type { AugmentationPreview, GraphTopology, GraphView } from '../../src-main/workbench/graphs.ts';
import type { Comparison, ForecastView, SignalView } from '../../src-main/workbench/signals.ts';
import type { Diffusion, SignalRequest, TrajectoryView } from '../../src-main/workbench/trajectories.ts';
import type { ModelName, NewJob } from './api.ts';
import { download, get, request, send } from './http.ts';

export const graphApi = {
  drawing: (entry: number, width: number, height: number): Promise<string> =>
    get(`/entries/${entry}/drawing`, { width, height }),
  augmentation: (dataset: number, settings: object, seed: number): Promise<AugmentationPreview> =>
    send('POST', `/datasets/${dataset}/augmentation`, { settings, seed }),
  graph: (entry: number): Promise<GraphView> => get(`/entries/${entry}/graph`),
  topology: (entry: number, options: SurveyOptions): Promise<GraphTopology> =>
    send('POST', `/entries/${entry}/topology`, options),
  generatorForm: (): Promise<Field[]> => get('/generator-form'),
  generate: (body: object): Promise<NewJob> => send('POST', '/networks', body),

  trajectory: (entry: number): Promise<TrajectoryView> => get(`/entries/${entry}/trajectory`),
  frames: async (entry: number, from: number, count: number): Promise<Float32Array> =>
    new Float32Array(await (await request(`/entries/${entry}/frames`, {}, { from, count })).arrayBuffer()),
  predictFrame: (entry: number, frame: number, model: ModelName): Promise<Prediction> =>
    get(`/entries/${entry}/frames/${frame}/prediction`, { model }),
  diffusion: (entry: number): Promise<Diffusion> => get(`/entries/${entry}/diffusion`),
  toSignal: (entry: number, body: SignalRequest): Promise<NewJob> =>
    send('POST', `/entries/${entry}/signal`, body),

  signal: (entry: number): Promise<SignalView> => get(`/entries/${entry}/signal`),
  values: (entry: number, node: number): Promise<(number | null)[]> =>
    get(`/entries/${entry}/signal/${node}`),
  correlations: (entry: number): Promise<(number | null)[][]> => get(`/entries/${entry}/correlations`),
  forecast: (run: number): Promise<ForecastView> => get(`/runs/${run}/forecast`),
  compare: (run: number, target: number, at: { node: number } | { step: number }): Promise<Comparison> =>
    get(`/runs/${run}/comparison`, { target, ...at }),
  saveFinal: (run: number): Promise<void> => download(`/runs/${run}/final`, `run-${run}.csv`),
};
