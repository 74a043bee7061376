// What a user's name for a target means in a dataset.
import { tensorInText, VOIGT_NAMES } from '../../formats/calculation-labels.ts';
import type { LabelValue } from '../../formats/records.ts';
import { applyRule, parseRule } from '../../learn/model/label-rule.ts';
import type { TargetSource } from '../../learn/training/examples.ts';
import type { Dataset } from '../../store/datasets.ts';
import type { Workspace } from '../../store/workspace.ts';

const AXES = ['x', 'y', 'z'];

export interface StoredTarget extends TargetSource {
  /** Of a whole structure, by its entry. */
  readonly values: () => (entry: number) => LabelValue | undefined;
}

function findSiteColumn(
  { siteLabels }: Workspace,
  dataset: Dataset,
  text: string,
): Pick<TargetSource, 'name' | 'unit'> | undefined {
  return siteLabels.columns(dataset.id).find(({ name }) => name.toLowerCase() === text.toLowerCase());
}

function asTensor(value: LabelValue | undefined): readonly number[] | undefined {
  return typeof value === 'string' ? tensorInText(value) : undefined;
}

/** Earlier releases stored a tensor as one text of six or nine numbers. Other lists are as long, so the name must fit too. */
function findTensorText(
  { datasets }: Workspace,
  dataset: Dataset,
  name: string,
): Map<number, LabelValue> | undefined {
  const column = /stress|virial/i.test(name) ? datasets.findLabelColumn(dataset.id, name) : undefined;
  const values = column && datasets.labelValues(column.id);
  return values?.values().some((value) => asTensor(value) !== undefined) === true ? values : undefined;
}

/** The components that the name of a vector or a tensor stands for, such as stress_xx to stress_xy. Else the name itself. */
export function componentsOf(workspace: Workspace, dataset: Dataset, text: string): string[] {
  const has = (name: string): boolean =>
    (workspace.datasets.findLabelColumn(dataset.id, name) ?? findSiteColumn(workspace, dataset, name)) !==
    undefined;
  const [tensor, vector] = [VOIGT_NAMES, AXES].map((parts) => parts.map((part) => `${text}_${part}`));
  if (findTensorText(workspace, dataset, text) !== undefined) return tensor;
  return (has(text) ? undefined : [tensor, vector].find((names) => names.every(has))) ?? [text];
}

/** Whether it is a component of a vector or a tensor, and so changes when the structure is turned. */
export function isComponent(workspace: Workspace, dataset: Dataset, name: string): boolean {
  const stem = /^(.+)_[xyz]{1,2}$/i.exec(name)?.[1];
  return stem !== undefined && componentsOf(workspace, dataset, stem).length > 1;
}

/** A label, a component of a tensor that is stored as text, a per-site label, or a rule on a label. */
export function findTargetSource(workspace: Workspace, dataset: Dataset, text: string): StoredTarget {
  const { datasets } = workspace;
  const valuesIn = (column: number): ((entry: number) => LabelValue | undefined) => {
    const values = datasets.labelValues(column);
    return (entry) => values.get(entry);
  };
  const own = datasets.findLabelColumn(dataset.id, text);
  const part = VOIGT_NAMES.findIndex((name) => text.endsWith(`_${name}`));
  const tensors = part < 0 ? undefined : findTensorText(workspace, dataset, text.slice(0, -'_xx'.length));
  if (tensors !== undefined)
    return {
      name: own?.name ?? text,
      unit: own?.unit ?? null,
      values() {
        const numberOf = own && valuesIn(own.id);
        return (entry) => numberOf?.(entry) ?? asTensor(tensors.get(entry))?.[part];
      },
    };
  if (own === undefined) {
    const ofSites = findSiteColumn(workspace, dataset, text);
    if (ofSites !== undefined)
      return { name: ofSites.name, unit: ofSites.unit, perSite: true, values: () => () => undefined };
    const ruled = parseRule(text);
    if (ruled !== undefined) {
      const { id } = datasets.labelColumn(dataset, ruled.rule.label);
      return {
        ...ruled,
        unit: null,
        values() {
          const valueOf = valuesIn(id);
          return (entry) => applyRule(ruled.rule, valueOf(entry));
        },
      };
    }
  }
  const { id, name, unit } = datasets.labelColumn(dataset, text);
  return { name, unit, values: () => valuesIn(id) };
}
