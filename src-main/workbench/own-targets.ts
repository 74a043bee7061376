import { targetsOf } from '../families/networks/network-plan.ts';
import type { Dataset } from '../store/datasets.ts';
import type { Workspace } from '../store/workspace.ts';

/** By the key of their content, so never out of date. */
const known = new Map<string, string[]>();

/** What can be predicted of a signal or a network, which has no columns of labels. Empty for any other dataset. */
export function ownTargets({ entries, structures }: Workspace, { id, kind }: Dataset): string[] {
  const key = kind === 'signal' || kind === 'network' ? entries.outlines(id).at(0)?.structure : undefined;
  if (key === undefined) return [];
  if (!known.has(key) && structures.values(key) !== undefined) {
    const subject = structures.subject(key);
    known.set(
      key,
      'quantity' in subject ? [subject.quantity] : 'nodeLabels' in subject ? targetsOf(subject) : [],
    );
  }
  return known.get(key) ?? [];
}
