import { quote, UserError } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { compositionOfSpecies } from '../../chem/composition.ts';
import type { Target } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import {
  checkTrainable,
  defineTask,
  type Row,
  type TargetSource,
  type Task,
} from '../../learn/training/examples.ts';
import { scaffoldOf } from '../../molecules/scaffold.ts';
import type { EntryOutline } from '../../store/entries.ts';
import type { Workspace } from '../../store/workspace.ts';
import { findTargetSource, isComponent } from './target-sources.ts';

function siteRows(
  workspace: Workspace,
  { entry, structure }: EntryOutline,
  sources: readonly TargetSource[],
): Row[] {
  const { species, speciesOfSite } = workspace.structures.atoms(structure);
  const compositions = species.map(compositionOfSpecies);
  const known = workspace.siteLabels.ofEntry(entry);
  return Array.from(speciesOfSite, (kind, site) => ({
    composition: compositions[kind],
    labels: sources.map(({ name }) => known.get(name)?.[site] ?? NaN),
  }));
}

function scaffoldAt({ structures }: Workspace, { id, structure }: EntryOutline): string {
  const atoms = structures.atoms(structure);
  if (atoms.pbc.includes(true))
    throw new UserError(`Only molecules have scaffolds, and ${quote(id)} is periodic.`);
  return scaffoldOf(atoms);
}

function rotationNotice(components: readonly string[]): string[] {
  if (components.length === 0) return [];
  return [
    `A rotation of the cell changes ${listed(components, 6)}, but not what this network predicts: it is invariant, and cannot learn a direction. For forces and stress, use a potential.`,
  ];
}

/** The labelled, split examples of a run. `known` are the targets of the model that it fine-tunes. */
export function loadTask(
  workspace: Workspace,
  datasetId: number,
  settings: TrainingSettings,
  known?: readonly Target[],
): Task {
  const { datasets, entries } = workspace;
  const dataset = datasets.get(datasetId);
  const sources = settings.targets.map((text) => findTargetSource(workspace, dataset, text));
  const perSite = sources.some((source) => source.perSite);
  if (perSite && !sources.every((source) => source.perSite))
    throw new UserError('Per-atom targets and those of whole structures need runs of their own.');
  const labels = sources.map(({ values }) => values());
  const splitColumn = datasets.findLabelColumn(datasetId, settings.splitColumn);
  const splitLabels = splitColumn && datasets.labelValues(splitColumn.id);
  const candidates = entries.outlines(datasetId).map((outline) => ({
    ...outline,
    values: labels.map((valueOf) => valueOf(outline.entry)),
    splitLabel: splitLabels?.get(outline.entry),
    scaffold: settings.split === 'scaffold' ? scaffoldAt(workspace, outline) : undefined,
    sites: perSite ? siteRows(workspace, outline, sources) : undefined,
  }));
  const task = defineTask(candidates, sources, settings, known);
  checkTrainable(task);
  const components = sources.map(({ name }) => name).filter((name) => isComponent(workspace, dataset, name));
  return { ...task, notices: [...(task.notices ?? []), ...rotationNotice(components)] };
}
