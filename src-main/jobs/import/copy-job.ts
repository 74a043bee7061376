import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CopySpec } from '../../store/jobs.ts';
import type { JobContext } from '../job-context.ts';
import { DatasetWriter, TWIN_WARNING } from './dataset-writer.ts';

/** Copies entries with their labels, units and origins. Those that were excluded are so in the copy too. */
export async function runCopy(context: JobContext, { from, filter, dataset }: CopySpec): Promise<void> {
  const { workspace } = context;
  const { datasets, entries, structures, siteLabels } = workspace;
  const writer = new DatasetWriter(workspace, dataset, 'copy', datasets.get(from).note);
  const units = new Map(
    datasets.labelColumns(from).flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const])),
  );
  const chosen = workspace.indexes.of(from).select(filter);
  const excludedPlaces: number[] = [];
  for (const [place, entry] of chosen.entries()) {
    context.progress('Copying', place / chosen.length);
    if (place % 256 === 0) await nextTurn();
    if (context.stopRequest() !== null) break;
    const { id, structure, labels, warnings, source, origin, excluded } = entries.get(entry);
    if (excluded) excludedPlaces.push(place);
    const own = warnings.filter((warning) => !warning.startsWith(TWIN_WARNING));
    writer.add(
      {
        id,
        structure: structures.subject(structure),
        labels: new Map(labels),
        units,
        siteLabels: siteLabels.ofEntry(entry),
        warnings: own,
      },
      source,
      origin,
    );
  }
  writer.commit();
  for (const place of excludedPlaces) entries.setExcluded(writer.entries[place], true);
  workspace.jobs.setReport(context.id, writer.report({ failed: [], warnings: [] }));
}
