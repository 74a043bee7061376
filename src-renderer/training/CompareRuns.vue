<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import { api } from '../shared/api.ts';
import { showName } from '../shared/format.ts';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { differInTestSet, indexOfTarget, scoreRows, settingRows } from './comparison.ts';
import CurveChart, { type Curve } from './CurveChart.vue';
import { headline, metricsOf } from './metrics.ts';

const { ids } = defineProps<{ ids: number[] }>();

const workspace = useWorkspace();
const runs = computed(() => workspace.runs.filter(({ id }) => ids.includes(id)).toReversed());
const target = computed(() => runs.value.find(({ setup }) => setup !== null)?.setup?.targets[0]);
const differences = computed(() => settingRows(runs.value));
const { data: histories } = useLoaded(
  () => runs.value.map(({ epochs }) => epochs),
  () => Promise.all(runs.value.map(({ id }) => api('GET /runs/:id/epochs', { id }))),
);
const curves = computed((): Curve[] => {
  const shown = target.value;
  if (shown === undefined) return [];
  return runs.value.map((run, place) => ({
    name: `Run ${run.id}`,
    values:
      histories.value?.at(place)?.map(({ val }) => headline(shown, val[indexOfTarget(run, shown)])) ?? [],
  }));
});
</script>

<template>
  <div class="screen">
    <h1>
      Compare runs<template v-if="target"> on {{ showName(target.name) }}</template>
    </h1>
    <p v-if="differInTestSet(differences)" class="notice">
      These runs were scored on different structures, so small differences between them mean little.
    </p>
    <CurveChart v-if="target" :title="`Validation ${metricsOf(target)[0].title}`" :curves />
    <section class="card wide" tabindex="0" aria-label="Scores and settings">
      <table>
        <thead>
          <tr>
            <td />
            <th v-for="{ id } in runs" :key="id" class="number">
              <RouterLink :to="`/training/runs/${id}`">Run {{ id }}</RouterLink>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="[title, cells] in [...(target ? scoreRows(runs, target) : []), ...differences]"
            :key="title"
          >
            <th scope="row">{{ title }}</th>
            <td v-for="(cell, place) in cells" :key="place" class="number">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </section>
  </div>
</template>

<style scoped>
.wide {
  overflow-x: auto;
  white-space: nowrap;
}
</style>
