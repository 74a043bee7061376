// The process behind a GPU device. A driver that crashes takes only this along, and each GPU gets its own.
import { type DeviceName, openDevice } from '../compute/devices.ts';
import { familyOf } from '../families/models.ts';
import type { ModelDescription } from '../learn/model/model.ts';
import type { TrainingSettings } from '../learn/settings/settings.ts';
import type { Engine } from '../learn/training/engine.ts';
import { answerParent } from '../system/remote-calls.ts';
import { selfTest } from './self-test.ts';

export interface DeviceService extends Engine<unknown, unknown> {
  selfTest: typeof selfTest;
  open(description: ModelDescription, settings: TrainingSettings & { device: DeviceName }): Promise<void>;
}

let engine: Engine<unknown, unknown>;

const service: DeviceService = {
  selfTest,
  async open(description, settings) {
    engine = familyOf(description).engine((await openDevice(settings.device)).ops, description, settings);
  },
  gradient: (values, shard) => engine.gradient(values, shard),
  predict: (...args) => engine.predict(...args),
};

answerParent(service);
// Ctrl-C reaches every process of the terminal; the job decides when this one ends.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
