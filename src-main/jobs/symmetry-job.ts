import { setImmediate as nextTurn } from 'node:timers/promises';
import { siteCount } from '../chem/structure.ts';
import { inChunks } from '../learn/training/step-plan.ts';
import { findSpaceGroup } from '../symmetry/analysis.ts';
import type { JobContext } from './job-context.ts';

/** The search grows with the square of the sites. */
const MOST_SITES = 10_000;

/** Labels the crystals that lack them with their space group and crystal system, which takes too long for an import. */
export async function runSymmetry(context: JobContext, dataset: number): Promise<void> {
  const { workspace } = context;
  const { datasets, entries, structures } = workspace;
  const existing = datasets.findLabelColumn(dataset, 'space_group');
  // A file's own column of that name may hold symbols, and is the user's.
  const groupName =
    existing !== undefined && existing.numbers < existing.count ? 'space_group_number' : 'space_group';
  const [groups, systems] = [groupName, 'crystal_system'].map((name) =>
    datasets.ensureLabelColumn(dataset, name),
  );
  const [knownGroups, knownSystems] = [groups, systems].map((column) => datasets.labelValues(column));
  const chunks = inChunks(
    entries.outlines(dataset).filter(({ entry }) => !knownGroups.has(entry) || !knownSystems.has(entry)),
    100,
  );
  for (const [index, chunk] of chunks.entries()) {
    context.progress('Finding space groups', index / chunks.length);
    await nextTurn();
    if (context.stopRequest() !== null) break;
    const found = chunk.flatMap(({ entry, structure: key }) => {
      const structure = structures.atoms(key);
      const group = siteCount(structure) <= MOST_SITES ? findSpaceGroup(structure) : null;
      return group === null ? [] : [{ entry, group }];
    });
    workspace.transaction(() => {
      for (const { entry, group } of found) {
        if (!knownGroups.has(entry)) datasets.setLabel(entry, groups, group.number);
        if (!knownSystems.has(entry)) datasets.setLabel(entry, systems, group.crystalSystem);
      }
    });
  }
  // Once only: the open dataset would otherwise be indexed anew after every chunk.
  datasets.touch(dataset);
}
