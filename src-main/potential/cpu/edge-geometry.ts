import { HARMONICS, writeAngularGradient, writeHarmonics } from '../harmonics.ts';
import { LANES } from '../kernels/assembler.ts';
import { EDGE } from '../kernels/edge-kernels.ts';
import { INTERVALS, type RadialScale } from '../radial-filters.ts';
import type { StructureLayout } from './structure-layout.ts';

/** The whole memory. */
export interface Views {
  readonly floats: Float32Array;
  readonly ints: Int32Array;
}

/** From each edge's vector and sender: its harmonics, and the rest of its record. */
export function describeEdges(
  { floats, ints }: Views,
  layout: StructureLayout,
  scale: RadialScale,
  first: number,
  end: number,
): void {
  const [vectors, records, harmonics, elements] = [
    layout.vectors,
    layout.records,
    layout.harmonics,
    layout.elements,
  ].map((address) => address >> 2);
  for (let edge = first; edge < end; edge++) {
    const x = floats[vectors + 4 * edge];
    const y = floats[vectors + 4 * edge + 1];
    const z = floats[vectors + 4 * edge + 2];
    const length = Math.sqrt(x * x + y * y + z * z);
    const at = harmonics + HARMONICS * (edge & -LANES) + (edge & (LANES - 1));
    writeHarmonics(floats, at, LANES, x / length, y / length, z / length, floats[vectors + 4 * edge + 3]);
    const place = scale.placeOf(length);
    const interval = Math.min(INTERVALS - 1, place | 0);
    const record = records + EDGE.words * edge;
    ints[record + EDGE.element] = ints[elements + ints[record + EDGE.sender]];
    ints[record + EDGE.interval] = interval;
    floats[record + EDGE.fraction] = place - interval;
  }
}

/** Turns each edge's gradient by its place and harmonics into that by its vector. */
export function chainToVectors(
  { floats }: Views,
  layout: StructureLayout,
  scale: RadialScale,
  first: number,
  end: number,
): void {
  const [vectors, gradients] = [layout.vectors >> 2, layout.gradients >> 2];
  const angular = new Float64Array(3);
  for (let edge = first; edge < end; edge++) {
    const x = floats[vectors + 4 * edge];
    const y = floats[vectors + 4 * edge + 1];
    const z = floats[vectors + 4 * edge + 2];
    const length = Math.sqrt(x * x + y * y + z * z);
    const at = gradients + HARMONICS * edge;
    writeAngularGradient(angular, floats, at, x / length, y / length, z / length);
    const outward = (floats[at] * scale.slopeAt(length)) / length;
    const sideways = floats[vectors + 4 * edge + 3] / length;
    floats[at] = outward * x + sideways * angular[0];
    floats[at + 1] = outward * y + sideways * angular[1];
    floats[at + 2] = outward * z + sideways * angular[2];
  }
}
