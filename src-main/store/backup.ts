// A backup is a gzipped tar of a workspace's own files, without the indexes and caches that can be made again.
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack, type Pack } from 'tar-stream';
import { describeError, errorCode, UserError } from '../base/errors.ts';
import { inChunks } from '../learn/training/step-plan.ts';
import { renamePatiently } from '../system/rename.ts';
import { Catalogue } from './catalogue.ts';
import { PackedValues } from './packed-values.ts';
import { CATALOGUE_FILE, Workspace } from './workspace.ts';

const PACK_FILE = 'structures/values.pack';

/** Nothing else is unpacked, so an archive cannot write outside its folder. */
const OWN_FILE =
  /^(?:catalogue\.sqlite|structures\/values\.pack|(?:runs\/\d+|screens)\/\w+\.(?:safetensors|nqx))$/;

/** The part of a workspace that a cluster's tasks need. */
export interface Excerpt {
  readonly datasets: readonly number[];
  readonly experiment?: number;
  readonly screen?: number;
}

export interface BackupSummary {
  readonly structures: number;
  /** Those that were damaged, and so are not in it. */
  readonly lost: number;
  readonly runs: number;
  readonly bytes: number;
}

function keepOnly(copy: Catalogue, { datasets, experiment, screen }: Excerpt): void {
  copy.run('DELETE FROM jobs');
  copy.run('DELETE FROM runs WHERE experiment_id IS NOT ?', experiment ?? null);
  copy.run('DELETE FROM screens WHERE id IS NOT ?', screen ?? null);
  copy.run('DELETE FROM datasets WHERE id NOT IN (SELECT value FROM json_each(?))', JSON.stringify(datasets));
  copy.run('VACUUM');
}

/** The catalogue is copied first, and the structures only grow, so the two agree whatever is writing meanwhile. */
async function stage(
  workspace: Workspace,
  staging: string,
  excerpt?: Excerpt,
): Promise<Omit<BackupSummary, 'bytes'> & { files: string[] }> {
  workspace.copyCatalogue(join(staging, CATALOGUE_FILE));
  const copy = new Catalogue(join(staging, CATALOGUE_FILE));
  if (excerpt !== undefined) keepOnly(copy, excerpt);
  // Whatever has these process numbers where the backup is restored is not running these jobs.
  copy.run('UPDATE jobs SET pid_since = 0');
  const keys = copy.column<string>('SELECT DISTINCT structure FROM entries');
  const [runs, screenings] = ['runs', 'screens'].map((table) =>
    copy.column<number>(`SELECT id FROM ${table}`),
  );
  copy.close();

  const values = new PackedValues(join(staging, 'structures'));
  let lost = 0;
  for (const chunk of inChunks(keys, 4000)) {
    const found = chunk.map((key) => workspace.structures.values(key)).filter((own) => own !== undefined);
    values.add(found.flat());
    lost += chunk.length - found.length;
    await nextTurn();
  }
  await values.close();
  const files = [
    ...runs.flatMap((run) => {
      const folder = workspace.runFolder(run);
      return (existsSync(folder) ? readdirSync(folder) : []).map((name) => `runs/${String(run)}/${name}`);
    }),
    ...screenings.flatMap((screen) =>
      ['safetensors', 'nqx'].map((ending) => `screens/${String(screen)}.${ending}`),
    ),
  ];
  return {
    structures: keys.length - lost,
    lost,
    runs: runs.length,
    files: files.filter((name) => OWN_FILE.test(name)),
  };
}

async function fill(archive: Pack, staging: string, home: string, files: readonly string[]): Promise<void> {
  for (const name of [CATALOGUE_FILE, PACK_FILE]) {
    const path = join(staging, name);
    await pipeline(createReadStream(path), archive.entry({ name, size: statSync(path).size }));
  }
  for (const name of files) {
    try {
      const bytes = readFileSync(join(home, name));
      await new Promise((written) => archive.entry({ name }, bytes, written));
    } catch (error) {
      // A run that ends meanwhile removes its checkpoint, and not every screening has a potential.
      if (errorCode(error) !== 'ENOENT') throw error;
    }
  }
  archive.finalize();
}

/** Safe while jobs run. The file appears only once it is whole. */
export async function writeBackup(
  workspace: Workspace,
  path: string,
  excerpt?: Excerpt,
): Promise<BackupSummary> {
  const draft = `${path}.${String(process.pid)}.tmp`;
  const staging = mkdtempSync(join(workspace.folder, 'backup-'));
  try {
    mkdirSync(dirname(resolve(path)), { recursive: true });
    const { files, ...summary } = await stage(workspace, staging, excerpt);
    const archive = pack();
    await Promise.all([
      pipeline(archive, createGzip({ level: 1 }), createWriteStream(draft, { flush: true })),
      fill(archive, staging, workspace.folder, files),
    ]);
    renamePatiently(draft, path);
    return { ...summary, bytes: statSync(path).size };
  } catch (error) {
    throw new UserError(`Cannot write the backup ${path}: ${describeError(error)}.`);
  } finally {
    rmSync(staging, { recursive: true, force: true });
    if (existsSync(draft)) rmSync(draft);
  }
}

async function unpack(path: string, folder: string): Promise<void> {
  const archive = extract();
  const write = async (): Promise<void> => {
    for await (const entry of archive) {
      const { name, type } = entry.header;
      if (type !== 'file' || !OWN_FILE.test(name)) throw new UserError('it is not a Latticework backup');
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      await pipeline(entry, createWriteStream(join(folder, name), { flush: true }));
    }
  };
  const outcomes = await Promise.allSettled([
    write(),
    pipeline(createReadStream(path), createGunzip(), archive),
  ]);
  const faults = outcomes.flatMap((outcome): unknown[] =>
    outcome.status === 'rejected' ? [outcome.reason] : [],
  );
  const plain = faults.find(
    (fault) => fault instanceof UserError || /^E[A-Z]+$/.test(errorCode(fault) ?? ''),
  );
  if (plain instanceof Error) throw plain;
  if (faults.length > 0 || !existsSync(join(folder, PACK_FILE)))
    throw new UserError('it is cut short, damaged or not a Latticework backup');
}

/** Into a folder that is new or empty, so that nothing is overwritten. The workspace appears only once it has opened. */
export async function restoreBackup(path: string, folder: string): Promise<void> {
  const staging = `${resolve(folder)}.${String(process.pid)}.tmp`;
  try {
    if (existsSync(folder) && readdirSync(folder).length > 0)
      throw new UserError(`${folder} is not empty; restore into a new folder`);
    await unpack(path, staging);
    await new Workspace(staging).close();
    if (existsSync(folder)) rmdirSync(folder);
    renamePatiently(staging, folder);
  } catch (error) {
    throw new UserError(
      `Cannot restore ${path}: ${describeError(error).replace(/^Cannot open the workspace .*?: |\.$/g, '')}.`,
    );
  } finally {
    if (existsSync(staging)) rmSync(staging, { recursive: true });
  }
}
