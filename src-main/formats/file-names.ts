/** `other` is an ending that we know, but that several formats share. */
const EXTENSIONS = {
  cif: 'cif mcif mmcif',
  xyz: 'xyz extxyz',
  vasp: 'vasp poscar contcar xdatcar',
  sdf: 'sdf mol sd',
  pdb: 'pdb ent',
  smiles: 'smi smiles',
  'gaussian-input': 'gjf gjc com',
  'qchem-input': 'qin qcin',
  xsf: 'xsf axsf',
  res: 'res',
  cube: 'cube cub',
  'castep-cell': 'cell',
  'lammps-data': 'lmp data',
  'lammps-dump': 'dump lammpstrj',
  json: 'json jsonl ndjson msgpack mpk',
  table: 'csv tsv xlsx',
  other: 'out log in inp db qcout qout adfout castep pwi pwo restart traj',
};

export type FileKind = keyof typeof EXTENSIONS;

const KIND_OF_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, endings]) =>
    endings.split(' ').map((ending) => [ending, kind as FileKind]),
  ),
);

export const KNOWN_ENDINGS = [...KIND_OF_EXTENSION.keys()];

/** A file of a DeePMD system. The group is its path inside the system's folder. */
export const DEEPMD_PART = /(?:^|[\\/])(set\.[^\\/]+[\\/]\w+\.npy|\w+\.raw|nopbc)$/;

/** Without its folders and without ".gz". */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).replace(/\.gz$/i, '');
}

function splitName(path: string): { stem: string; kind: FileKind | undefined } {
  const name = fileNameOf(path);
  const dot = name.lastIndexOf('.');
  const kind = dot < 0 ? undefined : KIND_OF_EXTENSION.get(name.slice(dot + 1).toLowerCase());
  if (kind !== undefined) return { stem: name.slice(0, dot), kind };
  return { stem: name, kind: /(?:POS|CONT|XDAT)CAR/i.test(name) ? 'vasp' : undefined };
}

export function kindOfName(path: string): FileKind | undefined {
  return splitName(path).kind;
}

export function isKnownName(path: string): boolean {
  return (
    kindOfName(path) !== undefined ||
    /OUTCAR|vasprun|^dump\./i.test(fileNameOf(path)) ||
    DEEPMD_PART.test(path)
  );
}

/** "run/mp-1.cif.gz" gives "mp-1". An ending that we do not know stays, since ids have dots too. */
export function stemOf(path: string): string {
  return splitName(path).stem.normalize();
}

/** The id that a file gives its structure. VASP's files all have one name, so in a folder they go by the folder's. */
export function idOfFile(path: string, isAskedFor: boolean): string {
  const folder = path.split(/[\\/]/).at(-2);
  const stem = stemOf(path);
  return !isAskedFor && folder !== undefined && /^(?:POS|CONT|XDAT)CAR$/.test(stem)
    ? `${folder}/${stem}`
    : stem;
}
