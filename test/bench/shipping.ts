import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { mean, quantile } from '../../src-main/base/statistics.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { openDevice } from '../../src-main/compute/devices.ts';
import { graphSettingsOf } from '../../src-main/families/crystals/graphs.ts';
import { CRYSTAL_MODELS } from '../../src-main/families/crystals/models.ts';
import { loadModel, networkOf } from '../../src-main/families/models.ts';
import { walkInputs } from '../../src-main/formats/containers/walk-inputs.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { buildGraph } from '../../src-main/graph/build-graph.ts';
import { readNetwork } from '../../src-main/learn/model/run-network.ts';
import { decodeOutputs } from '../../src-main/learn/model/targets.ts';
import { inChunks } from '../../src-main/learn/training/step-plan.ts';
import { startCli } from '../support/cli.ts';
import { killAtRandom } from '../support/kills.ts';
import { feedsFor, openInRuntime } from '../support/onnx.ts';
import { sharedPath } from '../support/shared.ts';
import { type Bench, CRYSTALS, ENERGY, residentMb, secondsFor } from './harness.ts';

const CIFS = sharedPath('data', 'mp-crystals', 'cifs-2000.zip');

/** Each model is trained for an epoch at its default size. Both sides have one thread, and the graphs built. */
export async function onnxAgainstOurs(bench: Bench): Promise<void> {
  const structures: Structure[] = [];
  for await (const record of readFiles([CIFS]))
    if (!isFailure(record) && structures.push(record.structure) === 256) break;
  const { ops } = await openDevice('cpu');
  for (const arch of Object.keys(CRYSTAL_MODELS)) {
    const path = join(bench.workspace, `${arch}.safetensors`);
    await bench.train(
      await bench.dataset(CRYSTALS, 400),
      ENERGY,
      '--arch',
      arch,
      '--epochs',
      1,
      '--device',
      'cpu',
      '--out',
      path,
    );
    const model = loadModel(path);
    const graphs = structures.map((structure) => buildGraph(structure, graphSettingsOf(model.description)));
    const [session, runner] = [
      await openInRuntime(model),
      { ops, network: networkOf(model.description), perSite: false },
    ];
    let [largest, rates] = [0, [0, 0]];
    for (const batches of [
      inChunks(graphs.slice(0, 16), 1),
      inChunks(graphs.slice(0, 70), 7),
      inChunks(graphs, 32),
    ]) {
      const [feeds, ours, theirs] = [batches.map(feedsFor), new Array<number>(), new Array<number>()];
      const seconds = [
        await secondsFor(async () => {
          for (const batch of batches) ours.push(...(await readNetwork(runner, model.values, batch)).outputs);
        }),
        await secondsFor(async () => {
          for (const feed of feeds) theirs.push(...((await session.run(feed))[ENERGY].data as Float32Array));
        }),
      ];
      const values = ours.map(
        (output) => decodeOutputs(model.description.targets, Float32Array.of(output))[0][0],
      );
      largest = Math.max(largest, ...values.map((value, row) => Math.abs(value - theirs[row])));
      rates = seconds.map((time) => ours.length / time);
    }
    bench.report(`${arch}: largest difference (eV/atom)`, largest, { most: 1e-4 });
    bench.ratio(`${arch}: structures a second, ours against ONNX Runtime`, rates[0], rates[1]);
  }
}

/** Half of the clients wait for each answer, and half poll jobs. The queue is shorter than their number, so that it overflows. */
export async function serviceUnderLoad(bench: Bench): Promise<void> {
  const bodies: string[] = [];
  for await (const input of walkInputs([{ path: CIFS, name: CIFS }]))
    if (input.kind === 'file' && input.name.endsWith('.cif'))
      bodies.push(Buffer.from(input.bytes).toString());
  const server = startCli<{ address: string; token: string }>(
    bench.workspace,
    'serve',
    '--service-only',
    '--max-queue',
    16,
  );
  const { address, token } = await server.lineWhere(() => true);
  const call = (path: string, body?: string): Promise<Response> =>
    fetch(`${address}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      body,
      headers: { Authorization: `Bearer ${token}` },
    });
  const counts = { sent: 0, answered: 0, refused: 0 };
  const [latencies, memory]: number[][] = [[], []];
  const ask = async (polls: boolean): Promise<void> => {
    const start = performance.now();
    const response = await call(polls ? '/predictions' : '/predict', bodies[counts.sent++ % bodies.length]);
    let reply = (await response.json()) as {
      id?: string;
      status?: string;
      results?: { predictions?: object }[];
    };
    if (response.status === 429) await sleep(100, counts.refused++);
    while (['queued', 'running'].includes(reply.status ?? ''))
      reply = (await (
        await sleep(50).then(() => call(`/predictions/${reply.id ?? ''}`))
      ).json()) as typeof reply;
    if (reply.results?.[0].predictions !== undefined)
      counts.answered = latencies.push(performance.now() - start);
  };
  const end = performance.now() + 60_000;
  const sampler = setInterval(() => memory.push(residentMb(String(server.child.pid))), 1000);
  await Promise.all(
    Array.from({ length: 32 }, async (_, client) => {
      while (performance.now() < end) await ask(client % 2 === 1).catch(() => undefined);
    }),
  );
  clearInterval(sampler);
  server.child.kill();
  await server.ended;
  bench.report('requests lost', counts.sent - counts.answered - counts.refused, {
    most: 0,
    detail: JSON.stringify(counts),
  });
  bench.report('median time to an answer (ms)', quantile(Float64Array.from(latencies).sort(), 0.5));
  bench.ratio(
    'memory (MB), the last 15 s against the second 15 s',
    mean(memory.slice(-15)),
    mean(memory.slice(15, 30)),
    { most: 1.1 },
  );
}

export async function hundredKills(bench: Bench): Promise<void> {
  const { broken, interrupted } = await killAtRandom(join(bench.workspace, 'kills'), 100);
  bench.report('faults after 100 kills', broken.length, {
    most: 0,
    detail: [`${interrupted} runs and screenings resumed`, ...broken].join('; '),
  });
}
