import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadModel, networkOf, saveModel } from '../../src-main/families/models.ts';
import { restoreCheckpoint, saveCheckpoint } from '../../src-main/learn/training/checkpoint.ts';
import { firstWeights } from '../../src-main/learn/training/first-weights.ts';
import { partOf } from '../../src-main/nn/weights.ts';
import { bundledModelPath } from '../../src-main/system/installation.ts';
import { folderWith } from '../support/files.ts';
import { QUANTITY, randomModel } from '../support/models.ts';
import { expectClose } from '../support/numbers.ts';

const model = randomModel('cgcnn', {});
const folder = folderWith();
const path = join(folder, 'model.safetensors');
saveModel(path, model);

it('holds all of a model, in the safetensors layout', () => {
  expect(loadModel(path).description).toEqual(model.description);
  expect(Buffer.from(loadModel(path).values.buffer).equals(Buffer.from(model.values.buffer))).toBe(true);
  const bytes = readFileSync(path);
  const header = JSON.parse(bytes.toString('utf8', 8, 8 + bytes.readUInt32LE()));
  expect(header['embed.weight']).toEqual({ dtype: 'F32', shape: [92, 128], data_offsets: [0, 92 * 128 * 4] });
});

it('takes half the room in 16 bits', () => {
  const half = join(folder, 'half.safetensors');
  saveModel(half, model, true);
  expect(statSync(half).size / statSync(path).size).toBeLessThan(0.51);
  expectClose(loadModel(half).values, model.values, 5e-4);
});

const edited = (from, to) => (bytes) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

it.each([
  [(bytes) => bytes.subarray(0, -100), /cut short/],
  [() => 'a text file', /not a Latticework model/],
  [edited('formatVersion\\":1', 'formatVersion\\":9'), /newer Latticework/],
  [(bytes) => bytes.fill(0, 50_000, 50_000 + 2 ** 16), /damaged.*checksum/],
  [edited('center\\":0', 'center\\":7'), /damaged.*checksum/],
  [edited('cgcnn', 'other'), /description/],
  [edited('embed.bias', 'embed.bios'), /embed.bias is missing/],
])('names what is wrong with a damaged file (case %#)', (damage, reason) => {
  writeFileSync(join(folder, 'bad'), damage(readFileSync(path)));
  expect(() => loadModel(join(folder, 'bad'))).toThrow(reason);
});

it('notices damage to the bundled model too', () => {
  writeFileSync(join(folder, 'bundled'), readFileSync(bundledModelPath).fill(0, 2 ** 20, 2 ** 20 + 2 ** 16));
  expect(() => loadModel(join(folder, 'bundled'))).toThrow(/damaged.*checksum/);
});

it('loads a file of an earlier release, which has no checksum', () => {
  const blanked = edited(/,"sha256":"\w+"/, (field) => ' '.repeat(field.length))(readFileSync(path));
  expect(blanked.includes('sha256')).toBe(false);
  writeFileSync(join(folder, 'old'), blanked);
  expect(loadModel(join(folder, 'old')).description).toEqual(model.description);
});

it('refuses a damaged checkpoint, and says how to go on', () => {
  const checkpoint = join(folder, 'checkpoint');
  const [values, firstMoment, secondMoment, best] = [1, 2, 3, 4].map((value) =>
    new Float32Array(8).fill(value),
  );
  const arrays = { values, firstMoment, secondMoment, best };
  saveCheckpoint(checkpoint, { fingerprint: 'f', state: { step: 3 } }, arrays);
  expect(restoreCheckpoint(checkpoint, 'f', arrays)).toEqual({ step: 3 });
  writeFileSync(checkpoint, Buffer.concat([readFileSync(checkpoint).subarray(0, -8), Buffer.alloc(8)]));
  expect(() => restoreCheckpoint(checkpoint, 'f', arrays)).toThrow(/damaged.*checksum.*check --repair/);
});

it('carries over to fine-tuning the body, and the outputs that mean the same', () => {
  const description = { ...model.description, targets: [{ ...QUANTITY, name: 'gap' }, QUANTITY] };
  const values = firstWeights(networkOf, description, [], 5, model);
  const named = (owner, all, name) => [
    ...partOf(
      all,
      networkOf(owner).weights.find((weight) => weight.name === name),
    ),
  ];
  expect(named(description, values, 'blocks.2.norm.variance')).toEqual(
    named(model.description, model.values, 'blocks.2.norm.variance'),
  );
  const [fresh, kept] = [0, 1].map((column) =>
    named(description, values, 'head.1.weight').filter((_, cell) => cell % 2 === column),
  );
  expect(kept).toEqual(named(model.description, model.values, 'head.1.weight'));
  expect(fresh).not.toEqual(kept);
});
