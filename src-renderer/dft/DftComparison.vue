<script setup lang="ts">
import { computed } from 'vue';
import type { Measure } from '../../src-main/stability/measure.ts';
import type { DftResult } from '../../src-main/workbench/dft/dft-results.ts';
import { showFixed, showInterval } from '../shared/format.ts';
import { canJoinHull, useAddToHull } from './use-dft-results.ts';

interface Row {
  name: string;
  /** Predicted and computed, each with a remark. */
  cells: (string | undefined)[][];
}

const { result } = defineProps<{ result: DftResult }>();

const addToHull = useAddToHull();
const rows = computed(() => {
  const { predicted, computed: found, comparable } = result;
  const row = (
    name: string,
    estimate: Measure | null | undefined,
    value: number | null,
    remark = '',
  ): Row => ({
    name,
    cells: [
      [showFixed(estimate?.value), estimate ? showInterval(estimate) : ''],
      [showFixed(value), remark],
    ],
  });
  const raw = predicted?.energyPerAtom ?? null;
  return [
    row(
      'Raw energy',
      raw === null ? null : { value: raw },
      found.energyPerAtom,
      comparable ? '' : 'not comparable',
    ),
    row('Formation', predicted?.formationEnergy, found.formationEnergy),
    row('From the hull', predicted?.hullDistance, found.hullDistance),
  ];
});
const method = computed((): string => {
  const { code, functional } = result.computed.method;
  return functional === undefined ? code : `${code}, ${functional}`;
});
</script>

<template>
  <table>
    <thead>
      <tr>
        <th class="small">eV/atom</th>
        <th class="number">
          Predicted<span class="small muted line-below">{{ result.predicted?.by }}</span>
        </th>
        <th class="number">
          Computed<span class="small muted line-below">{{ method }}</span>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, cells } in rows" :key="name">
        <td>{{ name }}</td>
        <td v-for="([value, remark], column) in cells" :key="column" class="number">
          {{ value }}<span class="small muted line-below">{{ remark }}</span>
        </td>
      </tr>
    </tbody>
  </table>
  <p v-if="!result.comparable" class="notice small">
    This run cannot be compared with the Materials Project’s energies, or join their hull.
    {{ result.differences.join(' ') }}
  </p>
  <p v-for="warning in result.warnings" :key="warning" class="notice small">{{ warning }}</p>
  <div v-if="result.comparable" class="row small compact">
    <span class="grow muted">
      <template v-if="result.error !== null">
        The prediction is {{ showFixed(Math.abs(result.error)) }} eV/atom too
        {{ result.error > 0 ? 'high' : 'low' }}.
      </template>
      <template v-if="result.computed.hullDistance !== null">Against {{ result.reference }}.</template>
    </span>
    <button v-if="canJoinHull(result)" @click="addToHull([result])">Add to the hull</button>
    <span v-else>Among your phases</span>
  </div>
</template>

<style scoped>
td,
th {
  padding: 3px 4px;
}

th {
  position: static;
  white-space: normal;
}

button {
  flex: none;
}
</style>
