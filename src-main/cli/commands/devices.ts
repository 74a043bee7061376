import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { deviceReport, removeCuda } from '../../workbench/devices.ts';
import { terminalOf } from '../global-options.ts';
import { followJob, withWorkbench } from '../session.ts';

function addCuda(command: Command): Promise<void> {
  return withWorkbench(command, async (workbench) => {
    const { status, error } = await followJob(workbench, terminalOf(command), workbench.devices.addCuda());
    if (status !== 'done') throw new UserError(error ?? 'It was stopped.');
  });
}

export function addDevices(program: Command): void {
  program
    .command('devices')
    .description('test each device, and say which one "auto" takes')
    .option('--add-cuda', 'first download TensorFlow’s library for NVIDIA GPUs')
    .addOption(new Option('--remove-cuda', 'first remove that library').conflicts('addCuda'))
    .action(async (flags: { addCuda?: boolean; removeCuda?: boolean }, command: Command) => {
      if (flags.addCuda === true) await addCuda(command);
      if (flags.removeCuda === true) removeCuda();
      const { devices, auto } = await deviceReport();
      for (const status of devices) {
        const { device, usable, detail, rate } = status;
        const speed = rate === null ? '' : `; ${rate.toFixed(0)} structures/s in the self-test`;
        terminalOf(command).result(
          { ...status, auto: device === auto },
          `${device.padEnd(7)} ${usable ? 'usable' : 'unusable'}: ${detail}${speed}${device === auto ? '  <- auto' : ''}`,
        );
      }
    });
}
