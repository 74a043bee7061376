// The process behind a GPU device. A driver that crashes takes only this along, and each GPU gets its own.
import { type DeviceName, openDevice } from '../compute/devices.ts';
import { engineFor } from '../families/models.ts';
import type { ModelDescription } from '../learn/model/model.ts';
import type { Engine } from '../learn/training/engine.ts';
import type { LossName } from '../learn/training/loss.ts';
import { answerCalls } from './remote-calls.ts';
import { selfTest } from './self-test.ts';

export interface DeviceService extends Engine {
  selfTest: typeof selfTest;
  open(device: DeviceName, description: ModelDescription, loss: LossName): Promise<void>;
}

let engine: Engine;

const service: DeviceService = {
  selfTest,
  async open(device, description, loss) {
    engine = engineFor((await openDevice(device)).ops, description, loss);
  },
  gradient: (values, shard) => engine.gradient(values, shard),
  predict: (...args) => engine.predict(...args),
};

answerCalls(process, (reply) => process.send?.(reply), service);
// Ctrl-C reaches every process of the terminal; the job decides when this one ends.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
