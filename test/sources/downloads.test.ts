import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, it } from 'vitest';
import { readPhaseTable } from '../../src-main/formats/table/read-phase-table.ts';
import { fetchPublished } from '../../src-main/sources/published-files.ts';
import { downloadedPath, PUBLISHED } from '../../src-main/sources/published.ts';
import { mixedSourcesWarning } from '../../src-main/stability/hull-trust.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { breaksOff, PHASE_TABLE, publishedWeights, startMirror } from '../support/mirror.ts';
import { useEmptyDownloads } from '../support/offline.ts';
import { passing } from '../support/service.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { openWorkbench } from '../support/workbench.ts';

const [POTENTIAL, TABLE] = ['nequix-oam-1', 'materials-project'];
const PATIENTLY = { timeout: 120_000 };

let folder;
beforeEach(() => {
  folder = useEmptyDownloads();
});

describe('a published file', () => {
  const content = Buffer.from(Array.from({ length: 5000 }, (_, index) => index % 251));
  const digest = createHash('sha256').update(content).digest('hex');
  const published = { ...PUBLISHED[0], file: 'small.bin', hash: { algorithm: 'sha256', digest } };
  const fetchIt = () => fetchPublished(published, new AbortController().signal, () => undefined);
  const leavePart = (bytes, pid = spawnSync(process.execPath, ['--version']).pid) => {
    writeFileSync(join(folder, `small.bin.${pid}.part`), bytes);
  };
  const expectWhole = (...others) => {
    expect(readdirSync(folder).sort()).toEqual(['small.bin', ...others]);
    expect(readFileSync(join(folder, 'small.bin')).equals(content)).toBe(true);
  };

  it('comes through passing faults and a redirect, and only once', async () => {
    const { faults, requests } = await startMirror(() => content);
    faults.push(passing(503), passing(202));
    await fetchIt();
    await fetchIt();
    expectWhole();
    expect(requests).toHaveLength(4);
  });

  it('is asked for again after a cut connection', async () => {
    (await startMirror(() => content)).faults.push(breaksOff(content, 2000, 'cut'));
    await fetchIt();
    expectWhole();
  });

  it.each([
    ['half of it', content.subarray(0, 2500), [], ['bytes=2500-']],
    ['all of it', content, [], ['bytes=5000-']],
    ['a damaged part', Buffer.alloc(2500), [], ['bytes=2500-', undefined]],
    [
      'half of it, from a server that ignores ranges',
      content.subarray(0, 2500),
      [null, { body: content }],
      ['bytes=2500-'],
    ],
    [
      'half of it, from a server that sends another range',
      content.subarray(0, 2500),
      [
        null,
        {
          status: 206,
          headers: { 'Content-Range': 'bytes 7-4999/5000', 'Retry-After': '0' },
          body: content.subarray(7),
        },
      ],
      ['bytes=2500-', undefined],
    ],
  ])('is completed when an ended process left %s', async (_, part, answers, ranges) => {
    const { faults, requests } = await startMirror(() => content);
    faults.push(...answers);
    leavePart(part);
    await fetchIt();
    expectWhole();
    expect(
      requests.filter(({ url }) => url.pathname.startsWith('/store/')).map(({ headers }) => headers.range),
    ).toEqual(ranges);
  });

  it('leaves alone the part of a process that still runs', async () => {
    await startMirror(() => content);
    leavePart(content.subarray(0, 100), process.ppid);
    await fetchIt();
    expectWhole(`small.bin.${process.ppid}.part`);
  });

  it('is not kept if its hash is wrong', async () => {
    await startMirror(() => content.toReversed());
    await expect(fetchIt()).rejects.toThrow(
      'does not have the hash listed for nequix-oam-1, so it was not kept',
    );
    expect(readdirSync(folder)).toEqual([]);
  });
});

it('reads the columns of the Materials Project’s table', () => {
  const { phases, errors } = readPhaseTable(Buffer.from(PHASE_TABLE));
  expect(errors).toEqual([]);
  expect(phases).toMatchObject([
    {
      id: 'mp-1',
      composition: new Map([
        [11, 1],
        [7, 1],
      ]),
      energy: 0.7,
      statedAboveHull: 0.9,
      spaceGroup: 'Fm-3m',
    },
    {
      id: 'mp-2',
      composition: new Map([
        [26, 1],
        [7, 3],
        [8, 9],
      ]),
      energy: -0.8,
      spaceGroup: 'P2_1/c',
    },
    { id: 'mp-3', spaceGroup: undefined },
  ]);
  expect(mixedSourcesWarning(phases)).toBeUndefined();
  for (const mixed of [
    PHASE_TABLE.replace('GGA+U', 'R2SCAN'),
    PHASE_TABLE.replace('energy_type', 'functional'),
  ])
    expect(mixedSourcesWarning(readPhaseTable(Buffer.from(mixed)).phases)).toContain('mixes sources');
});

describe('a file that was fetched by hand', () => {
  it('is refused as another potential, or as no table', async () => {
    const { downloads } = openWorkbench();
    await expect(downloads.take(POTENTIAL, 'a.nqx', Buffer.from('{}'))).rejects.toThrow(
      'still use it by its path',
    );
    await expect(downloads.take(TABLE, 'a.gz', Buffer.from('<html>'))).rejects.toThrow(
      'Cannot read the phases a.gz',
    );
    await expect(downloads.take(TABLE, join(folder, 'none'))).rejects.toThrow(
      'none: no such file or folder.',
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  it('stands in for the table in every workspace, and outlasts a failed download', async () => {
    const { warnings } = await openWorkbench().downloads.take(TABLE, 'mine.csv.gz', gzipSync(PHASE_TABLE));
    expect(warnings).toEqual([expect.stringContaining('a table of 3 phases')]);
    await startMirror(() => undefined);
    const { downloads, jobs } = openWorkbench();
    expect((await jobs.ended(downloads.start(TABLE))).error).toContain('status 404');
    expect(downloads.status(TABLE)).toMatchObject({ state: 'unlisted', path: downloadedPath(TABLE) });
    downloads.remove(TABLE);
    expect([downloadedPath(TABLE), jobs.recent()[0].status]).toEqual([undefined, 'cancelled']);
  });

  it.skipIf(!hasShared)('is known by its hash', async () => {
    const { downloads } = openWorkbench();
    for (const { name, file, bytes } of PUBLISHED.filter(({ kind }) => kind === 'potential'))
      expect(await downloads.take(name, sharedPath('data', 'potentials', file))).toMatchObject({
        state: 'present',
        bytesHere: bytes,
        warnings: [],
      });
  });
});

describe.skipIf(!hasShared)('the job', () => {
  it.each(['paused', 'killed'])('goes on from where it was %s', async (how) => {
    const weights = publishedWeights(`${POTENTIAL}.nqx`);
    const { faults, requests } = await startMirror(publishedWeights);
    faults.push(breaksOff(weights, 1e6, 'stall'));
    const { downloads, jobs } = openWorkbench();
    const first = downloads.start(POTENTIAL);
    await expect.poll(() => downloads.status(POTENTIAL).bytesHere, PATIENTLY).toBe(1e6);
    if (how === 'paused') jobs.stop(first, 'pause');
    else process.kill(jobs.recent()[0].pid, 'SIGKILL');
    expect((await jobs.ended(first)).status).toBe(how === 'paused' ? 'paused' : 'failed');
    expect(downloads.status(POTENTIAL)).toMatchObject({ state: 'partial', path: null });

    await jobs.ended(downloads.start(POTENTIAL));
    expect(jobs.recent().map(({ status }) => status)).toEqual(['cancelled', 'done']);
    expect(requests.at(-1).headers.range).toBe('bytes=1000000-');
    expect(readFileSync(downloadedPath(POTENTIAL)).equals(weights)).toBe(true);
  });

  it('may run in two workspaces at once', async () => {
    const { faults } = await startMirror(publishedWeights);
    faults.push(breaksOff(publishedWeights(`${POTENTIAL}.nqx`), 1e6, 'stall'));
    const [slow, quick] = [openWorkbench(), openWorkbench()];
    const stalled = slow.downloads.start(POTENTIAL);
    await expect.poll(() => slow.downloads.status(POTENTIAL).bytesHere, PATIENTLY).toBe(1e6);
    expect((await quick.jobs.ended(quick.downloads.start(POTENTIAL))).status).toBe('done');
    slow.jobs.stop(stalled, 'pause');
    await slow.jobs.ended(stalled);
    expect((await slow.jobs.ended(slow.downloads.start(POTENTIAL))).status).toBe('done');
    expect(readdirSync(folder)).toEqual([`${POTENTIAL}.nqx`]);
  });
});

describe('the command', () => {
  const states = (lines) => Object.fromEntries(lines.map(({ name, state }) => [name, state]));

  it.each([
    [['nequix'], 'There is no download "nequix"; there are nequix-oam-1,'],
    [['--remove'], 'Name the downloads to remove.'],
    [['--file', 'a.nqx'], 'Name the one download that the file is'],
  ])('refuses %j', async (args, message) => {
    const { ended } = startCli(folderWith(), 'download', ...args);
    expect(await ended).toEqual({ code: 1, lines: [], errors: expect.stringContaining(message) });
  });

  it.skipIf(!hasShared)('takes a table, fetches what is still missing, lists and removes', async () => {
    await startMirror(publishedWeights);
    const workspace = folderWith();
    const table = sharedPath('data', 'convex-hull', 'mp-assembled.csv.gz');
    const [{ warnings }] = await cli(workspace, 'download', TABLE, '--file', table);
    expect(warnings).toEqual([expect.stringContaining('96,861 phases')]);
    const { lines, errors } = await startCli(workspace, 'download', '--recommended').ended;
    expect(errors).toMatch(/Size: 2\.9 MB\s+Licence: MIT\s+Cite: Koker/);
    expect(states(lines)).toEqual({ [POTENTIAL]: 'present', [TABLE]: 'unlisted' });
    await cli(workspace, 'download', TABLE, '--remove');
    expect(states(await cli(workspace, 'download'))).toMatchObject({
      [POTENTIAL]: 'present',
      [TABLE]: 'missing',
    });
  });
});
