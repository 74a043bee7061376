// The built app in Chromium, whose WebGL is software here.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { findBrowser } from '../../scripts/browser.ts';
import { Random } from '../../src-main/base/random.ts';
import { quantile } from '../../src-main/base/statistics.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { perturb } from '../../src-main/chem/transforms.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { readStructures, isFailure } from '../../src-main/formats/read-structures.ts';
import { walkInputs } from '../../src-main/formats/containers/walk-inputs.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { cli, startCli } from '../support/cli.ts';
import { potentialPath, sharedPath, WHOLE_HULL } from '../support/shared.ts';
import { importTenfold, TENFOLD, tenfoldTable } from './files.ts';
import { type Bench, CRYSTALS, ENERGY, secondsFor } from './harness.ts';

declare global {
  var drawCalls: number;
  var firstDrawAt: number | undefined;
}

function countDrawCalls(): void {
  const { prototype } = WebGL2RenderingContext;
  globalThis.drawCalls = 0;
  for (const name of [
    'drawArrays',
    'drawElements',
    'drawArraysInstanced',
    'drawElementsInstanced',
  ] as const) {
    Object.assign(prototype, {
      [name]: new Proxy(Reflect.get(prototype, name), {
        apply(draw, context, args): void {
          globalThis.drawCalls++;
          globalThis.firstDrawAt ??= performance.now();
          Reflect.apply(draw, context, args);
        },
      }),
    });
  }
}

async function withApp(bench: Bench, use: (page: Page) => Promise<void>): Promise<void> {
  const server = startCli<{ url: string }>(bench.workspace, 'serve');
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ['--enable-unsafe-swiftshader'],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(120_000);
    await page.addInitScript(countDrawCalls);
    await page.goto((await server.lineWhere(() => true)).url);
    await page.getByText('Choose files…').waitFor();
    await use(page);
  } finally {
    await browser.close();
    server.child.kill();
    await server.ended;
  }
}

/** Until a frame has been made with it. */
function appears(page: Page, selector: string): Promise<void> {
  return page.evaluate(async (wanted) => {
    do await new Promise(requestAnimationFrame);
    while (document.querySelector(wanted) === null);
    await new Promise((resolve) => setTimeout(resolve));
  }, selector);
}

const PREDICTION = 'output[aria-label^="Predicted"]';

/** The first file of a new session, then others. */
export async function openingAFile(bench: Bench): Promise<void> {
  const paths: string[] = [];
  for await (const input of walkInputs([
    { name: 'cifs.zip', path: sharedPath('data', 'qmof', 'cifs-500.zip') },
  ])) {
    if (input.kind !== 'file' || !input.name.endsWith('.cif') || paths.length === 5) continue;
    const [record] = readStructures(input.name, input.bytes);
    if (isFailure(record) || Math.abs(siteCount(record.structure) - 102) > 2) continue;
    paths.push(join(bench.workspace, `${record.id}.cif`));
    writeFileSync(paths[paths.length - 1], input.bytes);
  }
  await withApp(bench, async (page) => {
    // The estimate is folded away until a user has asked for it once.
    await page.evaluate(() => {
      localStorage.setItem('latticework-estimate', 'true');
    });
    const times: number[] = [];
    for (const path of paths) {
      await page.getByRole('link', { name: 'Import' }).click();
      await page.waitForTimeout(3000);
      const input = page.locator('main input[type=file]').first();
      times.push(await secondsFor(() => Promise.all([input.setInputFiles(path), appears(page, PREDICTION)])));
    }
    bench.report('seconds from choosing the first file to its prediction', times[0], { most: 1 });
    bench.report('the slowest of four more', Math.max(...times.slice(1)), { most: 1 });
  });
}

/** The longest time between two frames, and the slowest answer of the server, until the verdict shows. In milliseconds. */
function stallsUntilVerdict(page: Page): Promise<{ frame: number; answer: number }> {
  return page.evaluate(async () => {
    const longest = { frame: 0, answer: 0 };
    const watch = async (kind: keyof typeof longest, wait: () => Promise<unknown>): Promise<void> => {
      while (document.querySelector('output[aria-label=Verdict]') === null) {
        const start = performance.now();
        await wait();
        longest[kind] = Math.max(longest[kind], performance.now() - start);
        await new Promise((resolve) => setTimeout(resolve, kind === 'answer' ? 20 : 0));
      }
    };
    await Promise.all([
      watch('frame', () => new Promise(requestAnimationFrame)),
      watch('answer', () => fetch('/api/v1/health')),
    ]);
    return longest;
  });
}

/** Real crystals of 20 atoms, rattled so that no symmetry helps. The first file of a new session, then four more. */
export async function verdictOnOpening(bench: Bench): Promise<void> {
  await cli(bench.workspace, 'download', 'nequix-oam-1', '--file', potentialPath());
  await cli(bench.workspace, 'download', 'materials-project', '--file', WHOLE_HULL);
  const paths: string[] = [];
  for await (const record of readFiles([sharedPath('data', 'mp-crystals', 'cifs-2000.zip')])) {
    if (isFailure(record) || siteCount(record.structure) !== 20 || paths.length === 5) continue;
    paths.push(join(bench.workspace, `${record.id}.cif`));
    writeFileSync(
      paths[paths.length - 1],
      writeCif({ ...record, structure: perturb(record.structure, new Random(1), 0.1) }),
    );
  }
  await withApp(bench, async (page) => {
    for (const path of paths) {
      await page.getByRole('link', { name: 'Import' }).click();
      await page.waitForTimeout(3000);
      const [start, stalls] = [performance.now(), stallsUntilVerdict(page)];
      await page.locator('main input[type=file]').first().setInputFiles(path);
      const { frame, answer } = await stalls;
      bench.report('seconds from choosing a file to its verdict', (performance.now() - start) / 1000, {
        most: 3,
        detail: `longest frame ${frame.toFixed(0)} ms, slowest answer ${answer.toFixed(0)} ms`,
      });
    }
  });
  for (const name of ['nequix-oam-1', 'materials-project'])
    await cli(bench.workspace, 'download', name, '--remove');
}

/** Milliseconds from an action in the page until the table shows other rows. */
function tableAnswers(
  page: Page,
  action: { search?: string; sort?: number; scroll?: number },
): Promise<number> {
  return page.evaluate(async ({ search, sort, scroll }) => {
    const shown = (): string =>
      [...document.querySelectorAll('[role=rowgroup] a')]
        .slice(0, 30)
        .map(({ textContent }) => textContent)
        .join();
    const [before, start, box] = [
      shown(),
      performance.now(),
      document.querySelector<HTMLInputElement>('input[type=search]'),
    ];
    if (search !== undefined && box !== null)
      Object.assign(box, { value: search }).dispatchEvent(new Event('input'));
    if (sort !== undefined)
      document.querySelectorAll<HTMLElement>('[role=columnheader] button')[sort].click();
    const table = document.querySelector('[role=table]');
    if (scroll !== undefined) table?.scrollTo(0, scroll * table.scrollHeight);
    while ([before, ''].includes(shown()) && performance.now() - start < 5000)
      await new Promise((resolve) => setTimeout(resolve, 2));
    return performance.now() - start;
  }, action);
}

async function browse(bench: Bench, page: Page, when: string): Promise<void> {
  const actions = {
    filter: ['Li O', 'Fe-O', 'SiO2', 'mp-19', 'S', ''].map((search) => ({ search })),
    sort: [3, 3, 0, 1, 5, 2].map((sort) => ({ sort })),
    scroll: [0.9, 0.3, 0.6, 0.1, 1, 0].map((scroll) => ({ scroll })),
  };
  for (const [name, list] of Object.entries(actions)) {
    const times: number[] = [];
    for (const action of list) {
      await page.waitForTimeout(700);
      times.push(await tableAnswers(page, action));
    }
    const median = quantile(Float64Array.from(times).sort(), 0.5);
    bench.report(`slowest of six to ${name} ${when} (ms)`, Math.max(...times), {
      most: 200,
      detail: `median ${median.toFixed(0)}`,
    });
  }
}

export async function largeTable(bench: Bench): Promise<void> {
  const datasets = await cli<{ dataset: string }>(bench.workspace, 'list');
  if (!datasets.some(({ dataset }) => dataset === TENFOLD)) await importTenfold(bench);
  const labels = join(bench.workspace, 'tenfold.csv');
  writeFileSync(labels, tenfoldTable([0, 4, 5, 6]).join('\n'));
  await cli(bench.workspace, 'import', '--labels', labels, '--dataset', TENFOLD);
  const small = await bench.dataset(CRYSTALS, 1000);
  await withApp(bench, async (page) => {
    await page.getByRole('link', { name: TENFOLD }).click();
    bench.report('seconds to the first rows', await secondsFor(() => appears(page, '[role=rowgroup] a')));
    await page.waitForTimeout(8000);
    await browse(bench, page, 'at rest');
    const training = startCli(
      bench.workspace,
      'train',
      '--dataset',
      small,
      '--target',
      ENERGY,
      '--device',
      'cpu',
      '--epochs',
      1000,
    );
    await training.lineWhere(() => true);
    await browse(bench, page, 'beside training');
    training.child.kill('SIGINT');
    await training.ended;
  });
}

export async function viewerCosts(bench: Bench): Promise<void> {
  await cli(bench.workspace, 'import', '--sample', 'textbook', '--dataset', 'textbook');
  const dataset = await bench.dataset(CRYSTALS, 1000);
  await withApp(bench, async (page) => {
    await page.getByTitle(dataset).click();
    const first = Number(
      /\d+$/.exec((await page.locator('[role=rowgroup] a').first().getAttribute('href')) ?? ''),
    );
    const session = await page.context().newCDPSession(page);
    const heapAfter = async (from: number, count: number): Promise<number> => {
      for (let entry = from; entry < from + count; entry++) {
        // Every tenth by way of another screen, so that the viewer is also made anew.
        if (entry % 10 === 0) await page.getByRole('link', { name: 'Import' }).click();
        await page.evaluate((id) => (location.hash = `/structures/${id}`), entry);
        await page.waitForResponse((response) => response.url().includes(`/${entry}/prediction`));
      }
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      return (usedSize + backingStorageSize) / 2 ** 20;
    };
    const [before, after] = [await heapAfter(first, 30), await heapAfter(first + 30, 200)];
    bench.ratio('the page’s memory (MB) after 200 more structures', after, before, { most: 1.15 });

    await page.getByTitle('textbook').click();
    await page.getByRole('link', { name: 'NaCl-rock-salt' }).first().click();
    await appears(page, PREDICTION);
    const repeat = (cells: number): Promise<{ calls: number; ms: number }> =>
      page.evaluate(async (value) => {
        [globalThis.drawCalls, globalThis.firstDrawAt] = [0, undefined];
        const start = performance.now();
        for (const input of document.querySelectorAll('[aria-label=Supercell] input'))
          Object.assign(input, { value }).dispatchEvent(new Event('change'));
        while (globalThis.drawCalls === 0) await new Promise((resolve) => setTimeout(resolve, 2));
        return { calls: globalThis.drawCalls, ms: Number(globalThis.firstDrawAt) - start };
      }, cells);
    const [small, large] = [await repeat(2), await repeat(24)];
    bench.report('seconds to build 110,592 atoms', large.ms / 1000, { most: 2 });
    bench.ratio('draw calls, against 64 atoms', large.calls, small.calls, { most: 1 });
  });
}

export async function trajectoryPlayer(bench: Bench): Promise<void> {
  const dataset = await bench.dataset(sharedPath('data', 'md-li6ps5cl', 'XDATCAR.gz'));
  await withApp(bench, async (page) => {
    await page.getByTitle(dataset).click();
    await page.getByRole('img', { name: /^Mean squared/ }).waitFor();
    await page.getByRole('button', { name: 'Play', exact: true }).click();
    await page.waitForTimeout(2000);
    const gaps = await page.evaluate(async () => {
      const times: number[] = [];
      for (
        let [end, calls] = [performance.now() + 10_000, globalThis.drawCalls];
        performance.now() < end;
        calls = globalThis.drawCalls
      ) {
        await new Promise(requestAnimationFrame);
        if (globalThis.drawCalls > calls) times.push(performance.now());
      }
      return times.slice(1).map((time, index) => time - times[index]);
    });
    bench.report('pictures a second, of 30 asked for', gaps.length / 10, { least: 24 });
    bench.report('the longest pause (ms)', Math.max(...gaps));
  });
}
