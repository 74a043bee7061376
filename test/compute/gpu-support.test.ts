import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { tensorFlowFolder } from '../../src-main/compute/cuda.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { deviceStatuses } from '../support/gpu-devices.ts';
import { CUDA_LIBRARIES, startTensorFlowMirror, withNvidia } from '../support/nvidia.ts';
import { expectClose } from '../support/numbers.ts';
import { QUICK, trainOne, workbenchWithAlloys } from '../support/workbench.ts';

afterEach(() => vi.unstubAllEnvs());

function useEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('adding CUDA', () => {
  const refusal = async () => (await startCli(folderWith(), 'devices', '--add-cuda').ended).errors;

  it('says exactly what is missing', async () => {
    useEnvironment({ CUDA_VISIBLE_DEVICES: '' });
    expect(await refusal()).toBe('CUDA cannot work here: no NVIDIA GPU with a driver was found.\n');
    useEnvironment(withNvidia(CUDA_LIBRARIES.filter((name) => !name.includes('cudnn'))));
    expect(await refusal()).toBe(
      'CUDA cannot work here: cuDNN 8 is not installed, or not in LD_LIBRARY_PATH (libcudnn.so.8).\n',
    );
  });

  it('keeps nothing of a damaged download, loads a whole one from the user’s folder, and removes it', async () => {
    useEnvironment(withNvidia());
    const { faults } = await startTensorFlowMirror();
    faults.push({ body: 'no archive' });
    expect([await refusal(), existsSync(tensorFlowFolder())]).toEqual([
      expect.stringContaining('cannot be unpacked'),
      false,
    ]);
    // The mirror's binding is only text, so the loader's complaint shows which file was opened.
    expect((await cli(folderWith(), 'devices', '--add-cuda'))[0].detail).toContain(
      join(tensorFlowFolder(), 'lib', 'napi-v8', 'tfjs_binding.node'),
    );
    expect((await cli(folderWith(), 'devices', '--remove-cuda'))[0].detail).toContain('--add-cuda');
  });
});

it('a run whose GPU dies goes on on the CPU, without losing or repeating a step @slow', async ({ skip }) => {
  const { usable, detail } = deviceStatuses.find(({ device }) => device === 'webgpu');
  skip(!usable || process.platform !== 'linux', detail);
  const workbench = await workbenchWithAlloys(10);
  const request = { epochs: 6, batchSize: 7, optimizer: 'adamw', workers: 1 };
  const { job, runs } = workbench.training.start({ ...QUICK, ...request, device: 'webgpu' });
  workbench.jobs.events.on('event', (id, event) => {
    if (id !== job || event.type !== 'epoch' || event.report.epoch !== 1) return;
    const { pid } = workbench.jobs.recent().find((one) => one.id === job);
    const [device] = execFileSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' }).split('\n');
    expect(readFileSync(`/proc/${device}/cmdline`, 'utf8')).toContain('device-process');
    process.kill(Number(device), 'SIGKILL');
  });
  await workbench.jobs.ended(job);
  const [run, onCpu] = [workbench.results.run(runs[0]), await trainOne(workbench, request)];
  expect(run).toMatchObject({
    status: 'finished',
    settings: { device: 'cpu' },
    setup: { device: expect.stringMatching(/^webgpu.*then cpu.*SIGKILL/) },
  });
  expectClose(...[run, onCpu].map(({ id }) => workbench.results.epochs(id).map(({ loss }) => loss)), 1e-3);
});
