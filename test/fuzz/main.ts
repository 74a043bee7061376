// The long run: npm run fuzz -- [--minutes M] [--from N] [--largest BYTES]
// A thread reads the cases, so that one which hangs or fills the memory can be stopped and named.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { caseOf, soundFiles } from './cases.ts';

const MOST_SECONDS = 10;
const MOST_MEGABYTES = 1000;
const KEPT_IN = join('test-results', 'fuzz');

async function readCases({ current, largest }) {
  const { faultIn } = await import('./fault-in.ts');
  const files = soundFiles(largest);
  for (; ; Atomics.add(current, 0, 1)) {
    const fault = await faultIn(caseOf(files, current[0]));
    if (fault !== undefined) parentPort.postMessage({ number: current[0], fault });
  }
}

/** Resolves with the reason if the current case stopped the thread, and with nothing at the `deadline`. */
async function watchThread(shared, deadline, report) {
  const thread = new Worker(import.meta.filename, {
    workerData: shared,
    resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES },
  });
  const { promise, resolve } = Promise.withResolvers();
  thread.on('message', report).on('error', (error) => resolve(error.message));
  let [number, since, before] = [-1, 0, 0];
  const watch = setInterval(() => {
    const memory = process.memoryUsage.rss();
    if (shared.current[0] !== number) [number, since, before] = [shared.current[0], Date.now(), memory];
    if (Date.now() - since > 1000 * MOST_SECONDS) resolve(`It took over ${MOST_SECONDS} s.`);
    else if (memory - before > 1e6 * MOST_MEGABYTES) resolve(`It took over ${MOST_MEGABYTES} MB.`);
    else if (Date.now() > deadline) resolve(undefined);
  }, 100);
  const reason = await promise;
  clearInterval(watch);
  await thread.terminate();
  return reason;
}

async function fuzz() {
  const option = (value) => ({ type: 'string', default: value });
  const { values } = parseArgs({
    options: { minutes: option('10'), from: option('0'), largest: option('300000') },
  });
  const [minutes, from, largest] = [values.minutes, values.from, values.largest].map(Number);
  const files = soundFiles(largest);
  const current = new Int32Array(new SharedArrayBuffer(4)).fill(from);
  let faults = 0;
  const report = ({ number, fault }) => {
    const { name, bytes } = caseOf(files, number);
    const folder = join(KEPT_IN, String(number));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), bytes);
    console.log(`${join(folder, name)}: ${fault}`);
    faults++;
  };
  const deadline = Date.now() + 60_000 * minutes;
  while (Date.now() < deadline) {
    const fault = await watchThread({ current, largest }, deadline, report);
    if (fault !== undefined) report({ number: current[0]++, fault });
  }
  console.log(
    `${current[0] - from} damaged copies of ${files.length} files were read, with ${faults} faults.`,
  );
  process.exitCode = faults === 0 ? 0 : 1;
}

await (isMainThread ? fuzz() : readCases(workerData));
