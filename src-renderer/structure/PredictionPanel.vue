<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink } from 'vue-router';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showFixed, showHeading, showName, showValue } from '../shared/format.ts';
import { coloringOf } from './colorings.ts';

const { structure, prediction } = defineProps<{ structure: Structure; prediction: ExplainedPrediction }>();
const coloring = defineModel<string>('coloring', { required: true });

const SPLIT_WORDS = {
  train: 'The model trained on this structure.',
  val: 'This structure is in the validation set.',
  test: 'This structure is in the test set.',
};

const chosen = ref(0);
const index = computed((): number => Math.min(chosen.value, prediction.targets.length - 1));
const target = computed(() => prediction.targets[index.value]);
const byElement = computed(() => {
  const { sites, contributions, influence } = target.value;
  return [
    ...Map.groupBy(sites ?? contributions ?? influence, (_, site) => structure.speciesOfSite[site]),
  ].map(([kind, values]) => ({
    name: speciesName(structure.species[kind]),
    values,
  }));
});
const explanation = computed((): string => {
  const { sites, contributions } = target.value;
  if (sites) return 'The Sites tab lists every atom.';
  if (!contributions)
    return 'An atom’s influence is how the score of the likeliest class would move if that atom counted for more.';
  const kind = prediction.additive
    ? 'They describe the model, and cannot be measured.'
    : 'This model mixes its atoms at the end, so they are a first-order estimate.';
  return `The contributions add up to the prediction. ${kind}`;
});

function choose(place: number): void {
  if (coloring.value === coloringOf(target.value)) coloring.value = coloringOf(prediction.targets[place]);
  chosen.value = place;
}
</script>

<template>
  <section class="card stack small" aria-label="Atom by atom">
    <div class="row compact">
      <h2 v-if="prediction.targets.length === 1" class="grow">Atom by atom</h2>
      <select
        v-else
        class="grow"
        aria-label="Target"
        :value="index"
        @change="choose(Number(($event.target as HTMLSelectElement).value))"
      >
        <option v-for="({ name }, place) in prediction.targets" :key="name" :value="place">
          {{ showName(name) }}
        </option>
      </select>
      <button
        :aria-pressed="coloring === coloringOf(target)"
        @click="coloring = coloring === coloringOf(target) ? '' : coloringOf(target)"
      >
        Show on the atoms
      </button>
    </div>
    <table>
      <thead>
        <tr>
          <th>Element</th>
          <th class="number">Sites</th>
          <th class="number">{{ target.contributions ? 'Each' : showHeading('Mean', target.unit) }}</th>
          <th v-if="target.contributions" class="number">{{ showHeading('All', target.unit) }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, values } in byElement" :key="name">
          <td>{{ name }}</td>
          <td class="number">{{ values.length }}</td>
          <td class="number">{{ showFixed(mean(values), 4) }}</td>
          <td v-if="target.contributions" class="number">{{ showFixed(sum(values), 4) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="muted">
      {{ explanation }}
      <template v-if="typeof prediction.test?.[index].mae === 'number'"
        >The model’s test MAE is {{ showValue(prediction.test[index].mae, target.unit) }}.</template
      >
      {{ prediction.split && SPLIT_WORDS[prediction.split] }}
    </p>
  </section>
  <section
    v-if="prediction.similar.length > 0"
    class="card stack small"
    aria-label="Most similar training structures"
  >
    <h2>Most similar in the training data</h2>
    <dl class="facts">
      <template v-for="{ id, entry, formula, distance } in prediction.similar" :key="id">
        <dt>
          <RouterLink v-if="entry !== undefined" :to="`/structures/${entry}`"
            ><ChemicalFormula :formula="formula ?? ''" /> {{ id }}</RouterLink
          >
          <template v-else>{{ id }}</template>
        </dt>
        <dd>{{ showFixed(distance, 2) }}</dd>
      </template>
    </dl>
    <p class="muted">
      Distances in the model’s own features; above 1 is unusually far.
      <template v-if="prediction.similar.some(({ entry }) => entry === undefined)"
        >Those without a link are not in this workspace.</template
      >
    </p>
  </section>
</template>
