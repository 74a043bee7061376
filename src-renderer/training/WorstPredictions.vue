<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink } from 'vue-router';
import type { Target } from '../../src-main/learn/model/targets.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showHeading, showValue } from '../shared/format.ts';
import { useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const { run, target, index, noun } = defineProps<{
  run: number;
  target: Target;
  index: number;
  noun: string;
}>();

const workspace = useWorkspace();
const limit = ref(10);
const { data: rows } = useAnswer(
  'GET /runs/:id/predictions',
  () => ({ id: run, target: index, limit: limit.value }),
  () => workspace.revision,
);

/** A part of a network, which has no formula and cannot be excluded. */
const isPart = computed((): boolean => noun === 'node' || noun === 'link');

function show(value: number): string {
  return target.kind === 'regression' ? showValue(value) : target.classes[value];
}
</script>

<template>
  <section class="card stack" aria-label="Worst predictions">
    <h2>Worst predictions</h2>
    <p class="small muted">
      A wrong label often shows up here.
      <template v-if="!isPart"
        >Exclude one only if you have checked it: dropping hard cases flatters the next run’s
        scores.</template
      >
    </p>
    <table>
      <thead>
        <tr>
          <th>{{ noun[0].toUpperCase() + noun.slice(1) }}</th>
          <th v-if="!isPart">Formula</th>
          <th>Split</th>
          <th class="number">{{ showHeading('Label', target.unit) }}</th>
          <th class="number">{{ showHeading('Predicted', target.unit) }}</th>
          <th v-if="!isPart" class="number">Exclude</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ entry, id, part, formula, split, actual, predicted, excluded } in rows"
          :key="`${entry} ${part}`"
        >
          <td>
            <RouterLink :to="`/structures/${entry}?run=${run}`">{{ part || id }}</RouterLink>
          </td>
          <td v-if="!isPart"><ChemicalFormula :formula /></td>
          <td>{{ split }}</td>
          <td class="number">{{ show(actual) }}</td>
          <td class="number">{{ show(predicted) }}</td>
          <td v-if="!isPart" class="number">
            <input
              type="checkbox"
              :checked="excluded"
              :aria-label="`Exclude ${id}`"
              @change="workspace.setExcluded(entry, !excluded)"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <div v-if="rows?.length === limit"><button class="quiet" @click="limit += 40">Show more</button></div>
  </section>
</template>
