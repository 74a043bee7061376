import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { fromPlainStructure, isOrdered } from '../chem/structure.ts';
import type { LabelValue, StructureRecord } from '../formats/records.ts';
import { frameRecord } from '../formats/trajectory.ts';
import { dftOptionsSchema } from '../formats/write/dft/dft-input.ts';
import {
  EXPORT_FORMATS,
  type ExportColumn,
  type ExportFormat,
  type ExportRecord,
} from '../formats/write/export-formats.ts';
import { isAboutStability, targetWithRole } from '../learn/model/stability.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { entryFilterSchema } from '../store/dataset-index.ts';
import { type ScreeningRun, screeningFilterSchema, type ScreeningResult } from '../store/screenings.ts';
import type { Trajectory } from '../subjects/subjects.ts';
import { type Export, exportOf } from './export-files.ts';
import { Part } from './part.ts';
import { checkTitle } from '../report/stability-report.ts';

const exportRequestSchema = z.strictObject({
  format: z.enum(EXPORT_FORMATS),
  /** What `filter` leaves of a dataset, or what `screenFilter` leaves of a screening, with its predictions. */
  dataset: z.string().min(1).optional(),
  filter: entryFilterSchema.default({}),
  screen: z.int().optional(),
  screenFilter: screeningFilterSchema.default({}),
  /** Only these entries, in this order. */
  entries: z.array(z.int()).optional(),
  /** Only this label. An id_prop.csv takes the first quantity if none is named. */
  label: z.string().min(1).optional(),
  dft: dftOptionsSchema.optional(),
});

/** The others take a trajectory's main frame. */
const HOLDS_FRAMES: readonly ExportFormat[] = ['extxyz', 'ase-db', 'json'];

export type ExportRequest = z.input<typeof exportRequestSchema>;

function predictedColumns(
  { targets, potential }: ScreeningRun,
  result: ScreeningResult | null | undefined,
): (ExportColumn & { value?: LabelValue })[] {
  const measure = (
    name: string,
    unit: string | null,
    of?: { value: LabelValue; interval?: readonly number[] },
  ): (ExportColumn & { value?: LabelValue })[] => [
    { name, unit, value: of?.value },
    { name: `${name}_low`, unit, value: of?.interval?.[0] },
    { name: `${name}_high`, unit, value: of?.interval?.[1] },
  ];
  const { formationEnergy, hullDistance, probability, decomposition, unknown } = result?.stability ?? {};
  const { verdict, summary, known } = result?.assessment ?? {};
  return [
    { name: 'verdict', unit: null, value: verdict },
    { name: 'summary', unit: null, value: summary },
    { name: 'known', unit: null, value: known === undefined ? undefined : String(known) },
    ...targets.flatMap(({ name, unit }, index) => {
      // Beside a verdict, the quick model's own idea of the hull would only contradict it.
      if (potential === undefined || !isAboutStability(targets, index))
        return measure(`predicted_${name}`, unit, result?.targets[index]);
      return index === targetWithRole(targets, 'formation')
        ? measure(`predicted_${name}`, 'eV/atom', formationEnergy)
        : [];
    }),
    ...measure('distance_to_hull', 'eV/atom', unknown === undefined ? hullDistance : undefined),
    { name: 'probability_stable', unit: null, value: probability },
    {
      name: 'competes_with',
      unit: null,
      value: decomposition?.map(({ formula, fraction }) => `${fraction.toFixed(3)} ${formula}`).join(' + '),
    },
    ...(['mechanical', 'dynamic'] as const).map((kind) => ({
      name: `${kind}_stability`,
      unit: null,
      value: result?.checks && checkTitle(result.checks[kind]).title.toLowerCase(),
    })),
    { name: 'warnings', unit: null, value: result?.warnings.join(' ') },
  ];
}

/** Writing structures with their labels and predictions. */
export class Exporting extends Part {
  open(request: unknown): Export {
    const { format, filter, screenFilter, label, ...asked } = parseOrExplain(exportRequestSchema, request);
    const { datasets, entries, screenings, indexes } = this.workspace;
    const screen = asked.screen === undefined ? undefined : screenings.get(asked.screen);
    const which =
      screen?.dataset ??
      asked.dataset ??
      (asked.entries?.length ? entries.get(asked.entries[0]).dataset : undefined);
    if (which === undefined) throw new UserError('Name a dataset or a screening to export.');
    const dataset = datasets.get(which);
    const results = new Map(
      screen && screenings.ranked(screen, screenFilter).map(({ entry, result }) => [entry, result]),
    );
    const chosen =
      asked.entries ?? (screen ? [...results.keys()] : [...indexes.of(dataset.id).select(filter)]);
    if (chosen.length === 0) throw new UserError('No structure is chosen, so there is nothing to export.');
    const labelled =
      label === undefined ? datasets.labelColumns(dataset.id) : [datasets.labelColumn(dataset, label)];
    const all = [...results.values()].flatMap((result) => result ?? []);
    const fullest = all.find(({ stability }) => stability.probability !== undefined) ?? all.at(0);
    const sample = fullest && { ...fullest, checks: all.find(({ checks }) => checks)?.checks };
    const columns = [
      ...labelled.filter(({ numbers }) => format !== 'id-prop' || label !== undefined || numbers > 0),
      ...(screen ? predictedColumns(screen, sample).filter(({ value }) => value !== undefined) : []),
    ];
    const name = chosen.length === 1 ? entries.get(chosen[0]).id : dataset.name;
    return exportOf(
      format,
      name,
      columns,
      chosen.values().flatMap((entry) => {
        const record = this.record(entry, columns, format !== 'csv', screen, results.get(entry));
        return screen === undefined && HOLDS_FRAMES.includes(format)
          ? this.frames(entry, record, label)
          : [record];
      }),
      asked.dft,
    );
  }

  /** Every frame of a trajectory, each with the words that describe the whole run. Any other entry is its own `record`. */
  private *frames(entry: number, record: StructureRecord, label?: string): Generator<StructureRecord> {
    const { entries, structures } = this.workspace;
    const { kind, structure } = entries.get(entry);
    if (kind !== 'trajectory') {
      yield record;
      return;
    }
    const trajectory = structures.subject(structure) as Trajectory;
    const ofRun = [...record.labels].filter(
      ([name]) => name !== 'frames' && !trajectory.series.some(([own]) => own === name),
    );
    for (const [index, key] of trajectory.frames.entries()) {
      const frame = frameRecord(trajectory, structures.frame(key), index);
      const labels = new Map([...ofRun, ...frame.labels].filter(([name]) => name === (label ?? name)));
      yield {
        ...frame,
        id: `${record.id}#${String(index + 1)}`,
        labels,
        units: new Map([...(record.units ?? []), ...(frame.units ?? [])]),
      };
    }
  }

  private record(
    entry: number,
    columns: readonly ExportColumn[],
    needsGeometry: boolean,
    screen?: ScreeningRun,
    result?: ScreeningResult | null,
  ): ExportRecord {
    const { entries, structures, siteLabels } = this.workspace;
    const { id, structure, labels } = entries.get(entry);
    const predicted = screen ? predictedColumns(screen, result) : [];
    const values = new Map([
      ...labels,
      ...predicted.flatMap(({ name, value }) =>
        value === undefined || value === '' ? [] : [[name, value] as const],
      ),
    ]);
    const bySite =
      result?.targets.flatMap(({ name, sites }) =>
        sites ? [[`predicted_${name}`, Float64Array.from(sites)] as const] : [],
      ) ?? [];
    const given = needsGeometry ? structures.structure(structure) : structures.atoms(structure);
    const relaxed = result?.assessment?.relaxed?.structure;
    // Forces and stress belong to the geometry that they were computed for.
    const holds = ([name]: readonly [string, unknown]): boolean =>
      relaxed === undefined || !needsGeometry || !/(?:forces?|stress|virials?)(?:_[xyz]{1,2})?$/i.test(name);
    return {
      id,
      key: structure,
      structure: relaxed === undefined ? given : fromPlainStructure(relaxed),
      labels: new Map(
        [...values].filter(holds).filter(([name]) => columns.some((column) => column.name === name)),
      ),
      units: new Map(columns.flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const]))),
      siteLabels: new Map([
        ...(relaxed === undefined || isOrdered(given) ? [...siteLabels.ofEntry(entry)].filter(holds) : []),
        ...bySite,
      ]),
      warnings: [],
    };
  }
}
