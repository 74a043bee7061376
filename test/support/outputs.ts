import { expect } from 'vitest';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { CUT_SHORT } from '../../src-main/formats/runs.ts';
import { readAll } from './structures.ts';

/** Each frame of an output, with what was computed for it, or the `reason` of a failure. */
export function readRun(text, name = 'run.out') {
  return readAll(name, text).map((frame) =>
    frame.reason ? frame : { ...frame, ...computedValuesOf(frame) },
  );
}

export function near(values, digits = 4) {
  return Array.from(values, (value) => expect.closeTo(value, digits));
}

/** Wherever the output ends before its `lastWords`, what is read equals the first frames of the whole. */
export function expectWholeFramesAtEveryCut(text, lastWords) {
  const essence = ({ structure, energy, forces, stress }) =>
    JSON.stringify([structure.lattice, structure.positions, energy, forces, stress]);
  const whole = readRun(text).map(essence);
  let most = 0;
  for (let length = 1; length < text.indexOf(lastWords); length++) {
    const frames = readRun(text.slice(0, length));
    if (frames.length === 1 && frames[0].reason) {
      expect(most, frames[0].reason).toBe(0);
      continue;
    }
    expect(frames.map(essence), `cut at ${length}`).toEqual(whole.slice(0, frames.length));
    expect(frames.at(-1).warnings).toContain(CUT_SHORT);
    most = Math.max(most, frames.length);
  }
  expect(most).toBeGreaterThanOrEqual(whole.length - 1);
}
