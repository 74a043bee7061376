// A workspace's references, the downloaded ones, and sums of them: "materials-project+dataset-3".
import { downloadedPath } from '../../sources/published.ts';
import { MATERIALS_PROJECT } from '../../stability/hull-trust.ts';
import type { Reference } from '../../store/references.ts';
import type { Workspace } from '../../store/workspace.ts';
import { isPublishedReference, pathOfReference, type PhaseSource, versionOfFile } from './known-phases.ts';

const DOWNLOADED: Reference = { key: MATERIALS_PROJECT, name: 'Materials Project', phases: null };

/** If the whole hull is on this computer, it comes first, and its sums with the workspace's own come last. */
export function listReferences({ references }: Workspace): Reference[] {
  const own = references.list();
  if (downloadedPath(MATERIALS_PROJECT) === undefined) return own;
  return [DOWNLOADED, ...own, ...own.map((part) => sumOf([DOWNLOADED, part]))];
}

/** The workspace's own names come first, since they may hold a plus sign or equal a download's. */
function partsOf({ references }: Workspace, which: string): Reference[] {
  const isOwn = (name: string): boolean => references.list().some((reference) => reference.name === name);
  const names = which.split('+');
  const isSum =
    !isOwn(which) &&
    names.every((name) => isPublishedReference(name) || /^(?:dataset|table)-\d+$/.test(name));
  return (isSum ? [...new Set(names)] : [which]).map((name) => {
    if (!isSum || !isPublishedReference(name)) return references.get(name);
    pathOfReference(name);
    return DOWNLOADED;
  });
}

/** Each is a key, a name, or a sum of keys. */
export function findReference(workspace: Workspace, ...which: readonly string[]): Reference {
  return sumOf(which.flatMap((one) => partsOf(workspace, one)));
}

function sumOf(parts: readonly Reference[]): Reference {
  if (parts.length === 1) return parts[0];
  return {
    key: parts.map(({ key }) => key).join('+'),
    name: parts.map(({ name }) => name).join(' and '),
    phases: null,
  };
}

export function sourcesOf(workspace: Workspace, which: string): PhaseSource[] {
  return partsOf(workspace, which).map((part) =>
    part === DOWNLOADED ? { download: part.key } : { phases: workspace.references.phases(part) },
  );
}

/** Changes whenever the phases do. */
export function versionOfReference(workspace: Workspace, which: string): string {
  return partsOf(workspace, which)
    .map((part) =>
      part === DOWNLOADED ? versionOfFile(pathOfReference(part.key)) : workspace.references.version(part),
    )
    .join('+');
}
