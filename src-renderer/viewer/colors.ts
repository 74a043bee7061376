import { element } from '../../src-main/chem/elements.ts';

export function elementColor(atomicNumber: number): string {
  return `#${element(atomicNumber).color.toString(16).padStart(6, '0')}`;
}

/** Blue through pale grey to red, with lightness falling evenly to both ends. */
const DIVERGING = [
  [33, 92, 190],
  [126, 168, 226],
  [232, 230, 226],
  [236, 146, 116],
  [190, 38, 42],
];

/** `share` is from −1 to 1. */
export function divergingColor(share: number): string {
  const place = 2 * (Math.max(-1, Math.min(1, share)) + 1);
  const below = Math.min(3, Math.floor(place));
  const channels = DIVERGING[below].map((low, index) =>
    Math.round(low + (place - below) * (DIVERGING[below + 1][index] - low)),
  );
  return `rgb(${channels.join(', ')})`;
}

export const DIVERGING_GRADIENT = `linear-gradient(to right, ${[-1, -0.5, 0, 0.5, 1].map(divergingColor).join(', ')})`;
