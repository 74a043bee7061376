import { openDevice } from '../../src-main/compute/devices.ts';
import { familyNameOf, graphFamilyNamed } from '../../src-main/families/families.ts';
import { engineFor, loadModel } from '../../src-main/families/models.ts';
import { POTENTIALS } from '../../src-main/families/potentials/stored-potential.ts';
import { relaxerFor } from '../../src-main/jobs/potential/open-potential.ts';
import { CpuPotential } from '../../src-main/potential/cpu/cpu-potential.ts';
import { Workspace } from '../../src-main/store/workspace.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';

export interface WorkspaceContent {
  readonly stored: unknown;
  /** By run, what its model computes now. */
  readonly predictions: Readonly<Record<string, readonly number[]>>;
}

/** What a user would miss if a later version read a workspace wrongly. */
export async function contentOf(folder: string): Promise<WorkspaceContent> {
  const [workbench, workspace] = [new Workbench(folder), new Workspace(folder)];
  const { browsing, results, screening, predicting, upkeep, trajectories, editing } = workbench;
  const datasets = browsing.datasets().map(({ name, kind, only }) => ({
    name,
    kind,
    entries: [...browsing.everyEntry(name)].map(({ id, formula, sites, labels }) => [
      id,
      formula,
      sites,
      labels,
    ]),
    fixed:
      name === 'slab'
        ? [...browsing.everyEntry(name)].map(({ entry }) => browsing.entry(entry).structure?.fixed)
        : undefined,
    frames: kind === 'trajectory' ? [...trajectories.frames(only ?? 0, 5, 1)] : null,
  }));
  const predictions: Record<string, number[]> = {};
  for (const { id, dataset, settings } of results.runs().filter(({ status }) => status === 'finished')) {
    const [{ entry, structure }] = workspace.entries.outlines(dataset);
    if (settings.family === POTENTIALS) {
      const relaxer = await relaxerFor(workspace.modelPath(id), (member) => CpuPotential.open(member, 1));
      const { energy, forces } = await relaxer.compute(workspace.structures.atoms(structure));
      predictions[id] = [energy, ...forces];
      continue;
    }
    const part = { signal: 'test 100', network: '1', structures: undefined, graphs: undefined }[
      settings.family
    ];
    if (part === undefined) {
      const [{ value, interval = [] }] = (await predicting.predictEntry(entry, id)).targets;
      predictions[id] = [Number(value), ...interval];
      continue;
    }
    const { description, values } = loadModel(workspace.modelPath(id));
    const graph = graphFamilyNamed(familyNameOf(description))
      .loader(workspace.structures, description, settings)
      .graph(`${structure} ${part}`);
    predictions[id] = [
      ...(await engineFor((await openDevice('cpu')).ops, description, 'mse').predict(values, [graph]))
        .outputs,
    ];
  }
  const stored = {
    datasets,
    runs: results
      .runs()
      .map(({ id, status, settings, scores }) => [
        id,
        status,
        settings.arch,
        scores?.test.model[0].count ?? null,
      ]),
    screened: screening
      .list()
      .map(({ id }) =>
        screening
          .page(id, {}, 0, 3)
          .entries.map(({ id: own, result }) => [
            own,
            result?.targets[0].value,
            ...(result?.assessment ? [result.assessment] : []),
          ]),
      ),
    trash: editing.trash().map(({ name, entries }) => [name, entries]),
    faults: upkeep.check(),
  };
  await Promise.all([workbench.close(), workspace.close()]);
  return { stored, predictions };
}
