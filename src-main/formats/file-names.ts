export type FileKind = 'cif' | 'xyz' | 'table';

const KIND_OF_EXTENSION = new Map<string, FileKind>([
  ['cif', 'cif'],
  ['xyz', 'xyz'],
  ['extxyz', 'xyz'],
  ['csv', 'table'],
  ['tsv', 'table'],
]);

function splitName(path: string): { stem: string; kind: FileKind | undefined } {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).replace(/\.gz$/i, '');
  const dot = name.lastIndexOf('.');
  const kind = dot < 0 ? undefined : KIND_OF_EXTENSION.get(name.slice(dot + 1).toLowerCase());
  return { stem: kind === undefined ? name : name.slice(0, dot), kind };
}

export function kindOfName(path: string): FileKind | undefined {
  return splitName(path).kind;
}

/** "run/mp-1.cif.gz" gives "mp-1". An ending that we do not know stays, since ids have dots too. */
export function stemOf(path: string): string {
  return splitName(path).stem.normalize();
}
