import { computed, type ComputedRef, shallowRef } from 'vue';
import { cellParameters } from '../../src-main/chem/lattice.ts';
import { fromPlainStructure, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { MeasuredPattern } from '../../src-main/formats/read-powder-pattern.ts';
import { api } from '../shared/api.ts';
import { useLoadedFor } from '../shared/requests.ts';

/** It stays while the window is open, so that one measurement can be held against many crystals. */
export const measured = shallowRef<MeasuredPattern & { readonly name: string }>();

export async function loadMeasured(file: File): Promise<void> {
  measured.value = await api('POST /powder-patterns', { name: file.name, body: file });
}

/** Å */
const SAME_EDGE = 0.02;

function hasSameEdges(first: Structure, second: Structure): boolean {
  const [own, other] = [first, second].map(({ lattice }) =>
    lattice ? cellParameters(lattice).lengths.toSorted((a, b) => a - b) : [],
  );
  return (
    first.positions.length === second.positions.length &&
    own.every((edge, at) => Math.abs(edge - other[at]) < SAME_EDGE)
  );
}

/** The cell whose indices the tables use. A file that has it in another setting, such as Pbnm, keeps its own. */
export function useIndexedCell(structure: () => Structure): ComputedRef<Structure> {
  const { data } = useLoadedFor(
    structure,
    () => null,
    async (own) =>
      fromPlainStructure(
        await api('POST /structures/cell', { structure: toPlainStructure(own), kind: 'conventional' }),
      ),
  );
  return computed(() =>
    data.value === undefined || hasSameEdges(data.value, structure()) ? structure() : data.value,
  );
}
