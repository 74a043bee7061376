import type { JobView } from '../../src-main/api/job-routes.ts';
import type { ServiceView } from '../../src-main/api/service/service-switch.ts';
import type { HullPair } from '../../src-main/stability/discovery-metrics.ts';
import { type PlainStructure, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { SubjectKind } from '../../src-main/subjects/subjects.ts';
import type { LabelValue } from '../../src-main/formats/records.ts';
import type { Split } from '../../src-main/learn/evaluation/splits.ts';
import type { EpochReport } from '../../src-main/learn/training/loop-state.ts';
import type { Compound, LookupKind } from '../../src-main/sources/pubchem.ts';
import type { Count } from '../../src-main/sources/source.ts';
import type { BackupSummary } from '../../src-main/store/backup.ts';
import type { EntryFilter, Field } from '../../src-main/store/dataset-index.ts';
import type { ImportReport, StopRequest } from '../../src-main/store/jobs.ts';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';
import type { Reference } from '../../src-main/store/references.ts';
import type { ScreeningRun, ScreeningFilter } from '../../src-main/store/screenings.ts';
import type { Trashed } from '../../src-main/store/trash.ts';
import type {
  DatasetView,
  ElementSummary,
  EntryPage,
  EntryQuery,
  EntryView,
  Scatter,
} from '../../src-main/workbench/browsing.ts';
import type { ClusterStatus } from '../../src-main/workbench/clusters.ts';
import type { ExportRequest } from '../../src-main/workbench/exporting.ts';
import type { FetchRequest, SearchRequest, SourcesView } from '../../src-main/workbench/fetching.ts';
import type { Histogram } from '../../src-main/workbench/histogram.ts';
import type { DiagramView } from '../../src-main/workbench/hulls.ts';
import type { ImportRequest } from '../../src-main/workbench/importing.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import type { ExperimentView, RunView } from '../../src-main/workbench/results.ts';
import type {
  ScreeningPage,
  ScreeningRequest,
  SubstitutionRequest,
  Suggestion,
} from '../../src-main/workbench/screening.ts';
import type { StructureFacts } from '../../src-main/workbench/structure-facts.ts';
import type { DeviceReport, Started, TrainingForm } from '../../src-main/workbench/training.ts';
import type { Finding } from '../../src-main/workbench/upkeep.ts';
import { download, events, get, request, saveBlob, send } from './http.ts';

/** The number of a run, or the bundled model. */
export type ModelName = number | 'bundled';

/** A structure that is in no dataset. */
export interface UnsavedExport {
  readonly id: string;
  readonly structure: PlainStructure;
}

export interface NewJob {
  readonly job: number;
}

/** Returns how many structures the format could not hold. */
async function saveExport(
  body: ExportRequest | (UnsavedExport & Pick<ExportRequest, 'format'>),
): Promise<number> {
  const response = await request('structure' in body ? '/structures/export' : '/exports', {
    method: 'POST',
    body: JSON.stringify(body),
  });
  saveBlob(
    await response.blob(),
    /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'export',
  );
  return Number(response.headers.get('latticework-skipped'));
}

async function addReference(file: File): Promise<Reference & { warnings: string[] }> {
  return (
    await request('/references', { method: 'POST', body: file }, { name: file.name })
  ).json() as Promise<Reference & { warnings: string[] }>;
}

let latestRows: Promise<unknown> = Promise.resolve();

function rows<T>(...request: Parameters<typeof get>): Promise<T> {
  const answer = get<T>(...request);
  latestRows = answer.catch(() => undefined);
  return answer;
}

/** The server answers in turn, so a new filter's plots let its table go first. */
async function afterRows<T>(...request: Parameters<typeof get>): Promise<T> {
  await new Promise((resolve) => setTimeout(resolve));
  await latestRows;
  await new Promise((resolve) => setTimeout(resolve, 60));
  return get<T>(...request);
}

export const api = {
  workspace: (): Promise<{ folder: string }> => get('/workspace'),
  backUp: (path: string): Promise<BackupSummary> => send('POST', '/workspace/backup', { path }),
  restoreBackup: (path: string, folder: string): Promise<unknown> =>
    send('POST', '/workspace/restore', { path, folder }),
  check: (repair: boolean): Promise<Finding[]> => send('POST', '/workspace/check', { repair }),
  service: (): Promise<ServiceView> => get('/service'),
  startService: (model: ModelName, port: number): Promise<ServiceView> =>
    send('POST', '/service', { model, port }),
  stopService: (): Promise<null> => send('DELETE', '/service'),
  devices: (): Promise<DeviceReport> => get('/devices'),
  jobs: (): AsyncGenerator<JobView[]> => events('/events') as AsyncGenerator<JobView[]>,
  stopJob: (job: number, how: StopRequest): Promise<unknown> => send('POST', `/jobs/${job}/stop`, { how }),

  datasets: (): Promise<DatasetView[]> => get('/datasets'),
  prepare: (dataset: number): Promise<unknown> => send('POST', `/datasets/${dataset}/prepare`),
  entries: (dataset: number, query: EntryQuery): Promise<EntryPage> =>
    rows(`/datasets/${dataset}/entries`, { ...query }),
  histogram: (dataset: number, of: Field, filter: EntryFilter): Promise<Histogram> =>
    afterRows(`/datasets/${dataset}/histogram`, { of, filter }),
  byElement: (dataset: number, of: Field, filter: EntryFilter): Promise<ElementSummary[]> =>
    afterRows(`/datasets/${dataset}/elements`, { of, filter }),
  scatter: (
    dataset: number,
    query: { x?: Field; y?: Field; screen?: number; color?: Field; filter: EntryFilter },
  ): Promise<Scatter> => afterRows(`/datasets/${dataset}/scatter`, query),
  rename: (dataset: number, name: string): Promise<unknown> =>
    send('PATCH', `/datasets/${dataset}`, { name }),
  describeLabel: (dataset: number, label: number, name: string, unit: string | null): Promise<unknown> =>
    send('PATCH', `/datasets/${dataset}/labels/${label}`, { name, unit }),
  copy: (dataset: number, filter: EntryFilter, into: string): Promise<NewJob> =>
    send('POST', `/datasets/${dataset}/copy`, { filter, into }),
  findSymmetry: (dataset: number): Promise<NewJob> => send('POST', `/datasets/${dataset}/symmetry`),
  remove: (dataset: number, choice?: EntryFilter | number[]): Promise<{ item: number }> =>
    send('POST', `/datasets/${dataset}/delete`, { choice }),
  trash: (): Promise<Trashed[]> => get('/trash'),
  restore: (item: number): Promise<{ dataset: number }> => send('POST', `/trash/${item}/restore`),
  emptyTrash: (): Promise<unknown> => send('DELETE', '/trash'),

  entry: (entry: number): Promise<EntryView> => get(`/entries/${entry}`),
  setExcluded: (entry: number, excluded: boolean): Promise<unknown> =>
    send('PATCH', `/entries/${entry}`, { excluded }),
  setLabel: (entry: number, name: string, value: LabelValue | null): Promise<unknown> =>
    send('PATCH', `/entries/${entry}/labels`, { name, value }),
  addEntry: (dataset: string, id: string, structure: Structure): Promise<{ entry: number }> =>
    send('POST', '/entries', { dataset, id, structure: toPlainStructure(structure) }),
  /** Of an entry, or of an edited structure. */
  predict: (
    subject: number | Structure,
    model: ModelName,
    reference?: string,
  ): Promise<ExplainedPrediction> =>
    typeof subject === 'number'
      ? get(`/entries/${subject}/prediction`, { model, reference })
      : send('POST', '/structures/prediction', { structure: toPlainStructure(subject), model, reference }),
  facts: (structure: Structure): Promise<StructureFacts> =>
    send('POST', '/structures/facts', { structure: toPlainStructure(structure) }),
  standardCell: (structure: Structure, kind: 'primitive' | 'conventional'): Promise<PlainStructure> =>
    send('POST', '/structures/cell', { structure: toPlainStructure(structure), kind }),

  openUpload: (): Promise<{ upload: string }> => send('POST', '/uploads'),
  upload: (upload: string, files: FormData): Promise<unknown> => send('POST', `/uploads/${upload}`, files),
  openAtOnce: (body: ImportRequest): Promise<{ entry: number | null }> => send('POST', '/open', body),
  startImport: (body: ImportRequest): Promise<NewJob> => send('POST', '/imports', body),
  importReport: (job: number): Promise<ImportReport | null> => get(`/imports/${job}`),
  saveExport,

  sources: (): Promise<SourcesView> => get('/sources'),
  setKey: (key: string | null): Promise<unknown> => send('POST', '/sources/key', { key }),
  count: (search: SearchRequest): Promise<Count> => send('POST', '/sources/count', search),
  startFetch: (body: FetchRequest): Promise<NewJob> => send('POST', '/fetches', body),
  resumeFetch: (job: number): Promise<NewJob> => send('POST', `/fetches/${job}/resume`),
  discardFetch: (job: number): Promise<unknown> => send('DELETE', `/fetches/${job}`),
  lookUp: (kind: LookupKind, text: string): Promise<Compound[]> =>
    send('POST', '/compounds/search', { kind, text }),
  lookUpEntry: (entry: number): Promise<Compound[]> => send('POST', `/entries/${entry}/compounds`),
  addCompound: (cid: number, dataset: string): Promise<{ entry: number }> =>
    send('POST', `/compounds/${cid}/import`, { dataset }),

  trainingForm: (kind?: SubjectKind): Promise<TrainingForm> => get('/training-form', { kind }),
  /** The server checks the request; the form only collects it. */
  train: (body: object): Promise<Started> => send('POST', '/runs', body),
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
  hullPairs: (run: number): Promise<HullPair[] | null> => get(`/runs/${run}/hull-pairs`),
  saveModel: (run: number): Promise<void> => download(`/runs/${run}/model`, `run-${run}.safetensors`),
  saveOnnx: (run: number): Promise<void> => download(`/runs/${run}/onnx`, `run-${run}.onnx`),
  cluster: (): Promise<ClusterStatus[]> => get('/cluster'),
  cancelOnCluster: (which: Pick<ClusterStatus, 'run' | 'screen'>): Promise<unknown> =>
    send('POST', '/cluster/cancel', which),
  saveSettings: (run: number): Promise<void> => download(`/runs/${run}/settings`, `run-${run}.json`),

  potentials: (): Promise<string[]> => get('/potentials'),
  references: (): Promise<Reference[]> => get('/references'),
  addReference,
  removeReference: (key: string): Promise<unknown> => send('DELETE', `/references/${key}`),
  systems: (key: string): Promise<string[]> => get(`/references/${key}/systems`),
  diagram: (key: string, system: string, screen?: number): Promise<DiagramView> =>
    get(`/references/${key}/diagram`, { system, screen }),
  screenings: (): Promise<ScreeningRun[]> => get('/screens'),
  startScreen: (body: ScreeningRequest): Promise<NewJob & { screen: number }> =>
    send('POST', '/screens', body),
  resumeScreen: (screen: number): Promise<NewJob> => send('POST', `/screens/${screen}/resume`),
  removeScreen: (screen: number): Promise<unknown> => send('DELETE', `/screens/${screen}`),
  screened: (
    screen: number,
    filter: ScreeningFilter,
    offset: number,
    limit: number,
  ): Promise<ScreeningPage> => get(`/screens/${screen}/entries`, { ...filter, offset, limit }),
  suggest: (
    screen: number,
    filter: ScreeningFilter,
    count: number,
    exploration: number,
  ): Promise<Suggestion[]> => get(`/screens/${screen}/suggestions`, { ...filter, count, exploration }),
  substitute: (body: SubstitutionRequest): Promise<NewJob> => send('POST', '/substitutions', body),
};
