import { expect } from 'vitest';

/** Every value is within `tolerance` times the largest expected one, or `floor` if that is larger. */
export function expectClose(actual, expected, tolerance, what = '', floor = 1) {
  expect(actual.length, what).toBe(expected.length);
  const scale = Array.from(expected).reduce((largest, value) => Math.max(largest, Math.abs(value)), floor);
  const worst = Array.from(actual).reduce(
    (largest, value, index) => Math.max(largest, Math.abs(value - expected[index])),
    0,
  );
  expect(worst / scale, what).toBeLessThan(tolerance);
}
