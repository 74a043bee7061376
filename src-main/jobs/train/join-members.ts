import { UserError } from '../../base/errors.ts';
import { loadModel } from '../../families/models.ts';
import type { Model, ModelDescription } from '../../learn/model/model.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';

/** The model of an ensemble's last run: the weights of the runs before it, side by side. */
export function joinMembers(workspace: Workspace, run: Run, description: ModelDescription): Model {
  const members = workspace.runs.ofExperiment(run.experiment).filter(({ id }) => id !== run.id);
  const unfinished = members.find(({ status }) => status !== 'finished');
  if (unfinished !== undefined)
    throw new UserError(`The ensemble lacks its ${unfinished.variant}, which ended as ${unfinished.status}.`);
  const models = members.map(({ id }) => loadModel(workspace.modelPath(id)));
  const meaning = ({ targets }: ModelDescription): string =>
    JSON.stringify(
      targets.map((target) =>
        target.kind === 'regression' ? [target.center, target.scale] : target.classes,
      ),
    );
  if (models.some((model) => meaning(model.description) !== meaning(description)))
    throw new UserError('The dataset changed while the ensemble trained, so its members cannot be joined.');
  const values = new Float32Array(models.length * models[0].values.length);
  for (const [member, model] of models.entries()) values.set(model.values, member * model.values.length);
  return { description: { ...description, members: models.length }, values };
}
