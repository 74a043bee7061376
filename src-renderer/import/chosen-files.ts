import type { ImportRequest } from '../../src-main/workbench/importing.ts';
import { api } from '../shared/api.ts';
import { desktop } from '../shared/desktop.ts';

interface NamedFile {
  /** With the folders that it was dropped in. */
  readonly name: string;
  readonly file: File;
}

/** The desktop app knows where files are; a browser has only their contents. */
export interface Chosen {
  readonly paths: readonly string[];
  readonly files: readonly NamedFile[];
}

const [FILES_PER_REQUEST, BYTES_PER_REQUEST] = [500, 16e6];

async function filesUnder(entry: FileSystemEntry): Promise<NamedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((entry as FileSystemFileEntry).file.bind(entry));
    return [{ name: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: NamedFile[][] = [];
  // Each call gives at most a hundred entries.
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
    if (children.length === 0) return found.flat();
    found.push(...(await Promise.all(children.map(filesUnder))));
  }
}

export function chosenFromInput(list: Iterable<File>): Chosen {
  return {
    paths: [],
    files: [...list].map((file) => ({ name: file.webkitRelativePath || file.name, file })),
  };
}

export async function chosenFromDrop({ items, files }: DataTransfer): Promise<Chosen> {
  const bridge = desktop;
  const paths = bridge ? [...files].map((file) => bridge.pathOf(file)) : [''];
  if (!paths.includes('')) return { paths, files: [] };
  // The entries must be taken before the first await, after which the browser empties the list.
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return chosenFromInput(files);
  return { paths: [], files: (await Promise.all(entries.map(filesUnder))).flat() };
}

/** The files and folders as the user picked them, without what is inside. */
export function topNames({ paths, files }: Chosen): string[] {
  const names = [
    ...paths.map((path) => path.split(/[\\/]/).pop() ?? path),
    ...files.map(({ name }) => name.split('/')[0]),
  ];
  return [...new Set(names)];
}

export function isTable(name: string): boolean {
  return /\.(?:[ct]sv|xlsx|msgpack)(?:\.gz)?$/i.test(name);
}

export function suggestedName(chosen: Chosen): string {
  const all = topNames(chosen);
  const names = all.length === 1 ? all : all.filter((name) => !isTable(name));
  return names.length === 1
    ? names[0].replace(
        /(?:\.(?:gz|tgz|tar|zip|cif|xyz|extxyz|sdf|db|json|csv|xlsx|xml|traj|dump|lammpstrj))+$/i,
        '',
      )
    : 'My structures';
}

/** Uploads what must be uploaded, and adds it all to an `earlier` request. */
export async function handOver(
  { paths, files }: Chosen,
  earlier: ImportRequest,
  onShare: (share: number) => void,
): Promise<ImportRequest> {
  const allPaths = [...(earlier.paths ?? []), ...paths];
  if (files.length === 0) return { ...earlier, paths: allPaths };
  const upload = earlier.upload ?? (await api('POST /uploads')).upload;
  let [form, count, bytes] = [new FormData(), 0, 0];
  for (const [index, { name, file }] of files.toSorted((a, b) => a.name.localeCompare(b.name)).entries()) {
    form.append('file', file, name);
    bytes += file.size;
    if (++count < FILES_PER_REQUEST && bytes < BYTES_PER_REQUEST && index < files.length - 1) continue;
    await api('POST /uploads/:upload', { upload, body: form });
    [form, count, bytes] = [new FormData(), 0, 0];
    onShare((index + 1) / files.length);
  }
  return { paths: allPaths, upload };
}
