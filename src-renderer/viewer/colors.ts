import { element } from '../../src-main/chem/elements.ts';
import type { Structure } from '../../src-main/chem/structure.ts';

/** For an element whose usual colour is too like another's in the same structure. */
const SPARE_COLORS = [
  0x4f9de8, 0xe8793a, 0xb765c7, 0xf2d43d, 0x2a9d78, 0x8a5a2b, 0x26328c, 0xff9ecb, 0x444b55,
];

/** Colours nearer than this are taken for one on a shaded ball. Black and white are 765 apart. */
const LEAST_CONTRAST = 150;

function isGreen(color: number): boolean {
  return ((color >> 8) & 255) - Math.max(color >> 16, color & 255) > 50;
}

/** In RGB, weighted roughly as the eye does, to which all bright greens are one. */
function contrast(first: number, second: number): number {
  if (isGreen(first) && isGreen(second)) return 0;
  const gap = (shift: number): number => ((first >> shift) & 255) - ((second >> shift) & 255);
  return Math.sqrt(3 * gap(16) ** 2 + 4 * gap(8) ** 2 + 2 * gap(0) ** 2);
}

/** CSS colours by atomic number. The lighter of two alike keeps its usual one, since those are the better known. */
export function elementColors({ species }: Pick<Structure, 'species'>): (atomicNumber: number) => string {
  const numbers = [...new Set(species.flat().map(({ atomicNumber }) => atomicNumber))].sort((a, b) => a - b);
  const colors = new Map(numbers.map((number) => [number, element(number).color]));
  for (const number of numbers) {
    const leeway = (color: number, among: readonly number[]): number =>
      Math.min(...among.map((other) => contrast(color, colors.get(other) ?? 0)));
    const [usual, others] = [element(number).color, numbers.filter((other) => other !== number)];
    if (
      leeway(
        usual,
        others.filter((other) => other < number),
      ) >= LEAST_CONTRAST
    )
      continue;
    const spare = SPARE_COLORS.find((color) => leeway(color, others) >= LEAST_CONTRAST);
    colors.set(
      number,
      spare ?? [usual, ...SPARE_COLORS].reduce((a, b) => (leeway(b, others) > leeway(a, others) ? b : a)),
    );
  }
  return (number) => `#${(colors.get(number) ?? element(number).color).toString(16).padStart(6, '0')}`;
}
