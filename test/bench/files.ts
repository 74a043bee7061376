import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { walkInputs } from '../../src-main/formats/containers/walk-inputs.ts';
import { cli, linesOf, startJsonLines } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import { type Bench, CRYSTALS } from './harness.ts';

const ARCHIVE = sharedPath('data', 'mp-crystals', 'cifs.tar.gz');

/** The dataset of ten times the archive, which the benchmark of the app goes on with. */
export const TENFOLD = 'tenfold';

async function askPython(...args: string[]): Promise<Record<string, number>> {
  const python = process.env.LATTICEWORK_PYTHON ?? 'python3';
  const script = join(import.meta.dirname, '..', 'peers', 'python_files.py');
  return (await linesOf(startJsonLines<Record<string, number>>(python, [script, ...args])))[0];
}

const COPIES = [...new Array<null>(10).keys()];

/** These columns of the crystals' labels for every copy, under a header. */
export function tenfoldTable(columns: readonly number[]): string[] {
  const [header, ...rows] = readFileSync(sharedPath('data', 'mp-crystals', 'labels.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((row) =>
      row
        .split(',')
        .filter((_, column) => columns.includes(column))
        .join(),
    );
  return [header, ...COPIES.flatMap((copy) => rows.map((row) => `${copy}${row}`))];
}

/** Each copy has new ids and a longer a axis, so that none is a duplicate. */
async function writeTenfold(path: string): Promise<void> {
  const archive = pack();
  const written = pipeline(archive, createGzip({ level: 1 }), createWriteStream(path));
  const files = (await Array.fromAsync(walkInputs([{ name: 'cifs.tar.gz', path: ARCHIVE }]))).flatMap(
    (input) => (input.kind === 'file' && input.name.endsWith('.cif') ? [input] : []),
  );
  for (const copy of COPIES) {
    for (const { name, bytes } of files) {
      const text = String(bytes).replace(/(?<=_cell_length_a\s+)\S+/, (length) =>
        (Number(length) * (1 + copy / 50)).toFixed(6),
      );
      await new Promise((resolve) =>
        archive.entry({ name: `${copy}${name.replace(/.*\//, '')}` }, text, resolve),
      );
    }
  }
  archive.entry({ name: 'id_prop.csv' }, tenfoldTable([0, 3]).slice(1).join('\n'));
  archive.finalize();
  await written;
}

export async function importTenfold(
  bench: Bench,
): Promise<{ seconds: number; peakMb: number; imported: number }> {
  const path = join(bench.workspace, 'tenfold.tar.gz');
  await writeTenfold(path);
  const { lines, ...cost } = await bench.measure<{ imported: number }>('import', path, '--dataset', TENFOLD);
  return { ...cost, ...lines[0] };
}

export async function importSpeed(bench: Bench): Promise<void> {
  const { lines, seconds } = await bench.measure<{ imported: number }>(
    'import',
    ARCHIVE,
    '--dataset',
    'archive',
  );
  const rate = lines[0].imported / seconds;
  bench.ratio(
    'files a second, against pymatgen’s parsing alone',
    rate,
    (await askPython('parse', ARCHIVE)).per_s,
    { least: 10 },
  );
  const large = await importTenfold(bench);
  bench.ratio(`rate for ${large.imported} files against that`, large.imported / large.seconds, rate, {
    least: 0.75,
  });
  bench.report('its peak memory (MB)', large.peakMb, { most: 1000 });
}

export async function readBack(bench: Bench): Promise<void> {
  const [count, folder] = [200, join(bench.workspace, 'written')];
  const frames = String(gunzipSync(readFileSync(CRYSTALS))).split(/^(?=\d+\n)/m, count);
  mkdirSync(folder);
  writeFileSync(join(folder, 'source.extxyz'), frames.join(''));
  const dataset = await bench.dataset(join(folder, 'source.extxyz'));
  for (const [format, out] of Object.entries({
    cif: 'cif',
    poscar: 'poscar',
    json: 'json',
    extxyz: 'all.extxyz',
    'ase-db': 'all.db',
  }))
    await cli(
      bench.workspace,
      'export',
      '--dataset',
      dataset,
      '--format',
      format,
      '--out',
      join(folder, out),
    );
  for (const [name, same] of Object.entries(await askPython('read', folder)))
    bench.report(name, same, { least: count });
}
