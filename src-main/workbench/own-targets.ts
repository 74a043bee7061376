import { ownFamilyOf } from '../families/families.ts';
import type { Dataset } from '../store/datasets.ts';
import type { Workspace } from '../store/workspace.ts';

/** By the key of their content, so never out of date. */
const known = new Map<string, string[]>();

/** What can be predicted of a dataset that has no columns of labels. Empty for any other. */
export function ownTargets({ entries, structures }: Workspace, { id, kind }: Dataset): string[] {
  const targetsOf = ownFamilyOf(kind).ownTargets;
  const key = targetsOf && entries.outlines(id).at(0)?.structure;
  if (targetsOf === undefined || key === undefined) return [];
  if (!known.has(key) && structures.values(key) !== undefined)
    known.set(key, targetsOf(structures.subject(key)));
  return known.get(key) ?? [];
}
