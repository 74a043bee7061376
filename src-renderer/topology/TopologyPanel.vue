<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { LiftingName } from '../../src-main/topology/liftings.ts';
import type { Survey, SurveyOptions } from '../../src-main/topology/survey.ts';
import { showFixed } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import SettledInput from '../shared/SettledInput.vue';
import { sizeColor } from './shapes.ts';

const { member } = defineProps<{
  survey: Survey | undefined;
  error: string | undefined;
  member: 'atom' | 'node';
  hasOxygen?: boolean;
}>();
const options = defineModel<SurveyOptions>({ required: true });
const byCurvature = defineModel<boolean>('byCurvature', { required: true });

const WORDS: Record<LiftingName, [title: string, one: string, many: string]> = {
  cycles: ['Rings', 'ring', 'rings'],
  cliques: ['Cliques', 'simplex', 'simplices'],
  'hop-simplices': ['Simplices of neighbourhoods', 'simplex', 'simplices'],
  'hop-hyperedges': ['Hyperedges of neighbourhoods', 'hyperedge', 'hyperedges'],
  'nearest-hyperedges': ['Hyperedges of the nearest', 'hyperedge', 'hyperedges'],
};

const NUMBERS = [
  { name: 'longestCycle', title: 'Longest ring', least: 3, most: 24, usedBy: /cycles/ },
  { name: 'hops', title: 'Hops', least: 1, most: 4, usedBy: /hop/ },
  { name: 'dimension', title: 'Dimension', least: 2, most: 4, usedBy: /cliques|simplices/ },
  { name: 'neighbors', title: 'Nearest', least: 1, most: 50, usedBy: /nearest/ },
] as const;

const words = computed(() => WORDS[options.value.lifting]);

function change(changes: Partial<SurveyOptions>): void {
  options.value = { ...options.value, ...changes };
}

function setNumber({ name, least, most }: (typeof NUMBERS)[number], { target }: Event): void {
  const typed = Math.round((target as HTMLInputElement).valueAsNumber);
  if (!Number.isNaN(typed)) change({ [name]: Math.min(most, Math.max(least, typed)) });
}
</script>

<template>
  <section class="card stack small" aria-label="Topology">
    <div class="row wrap compact">
      <select
        class="grow"
        aria-label="Lifting"
        :value="options.lifting"
        @change="change({ lifting: ($event.target as HTMLSelectElement).value as LiftingName })"
      >
        <option v-for="([title], name) in WORDS" :key="name" :value="name">{{ title }}</option>
      </select>
      <label
        v-for="field in NUMBERS.filter(({ usedBy }) => usedBy.test(options.lifting))"
        :key="field.name"
        class="row"
      >
        {{ field.title }}
        <SettledInput
          class="narrow"
          type="number"
          :min="field.least"
          :max="field.most"
          :value="options[field.name]"
          @change="setNumber(field, $event)"
        />
      </label>
    </div>
    <label v-if="hasOxygen" class="check">
      <input
        type="checkbox"
        :checked="options.skipsOxygen"
        @change="change({ skipsOxygen: !options.skipsOxygen })"
      />Leave out bridging oxygens, as for zeolites
    </label>
    <label class="check"><input v-model="byCurvature" type="checkbox" />Colour by curvature</label>
    <ProblemNote :text="error" />
    <template v-if="survey">
      <p v-if="survey.sizes.length === 0" class="muted">There are no such {{ words[2] }}.</p>
      <table v-else aria-label="Sizes">
        <thead>
          <tr>
            <th>Size of {{ words[1] }}</th>
            <th class="number">Count</th>
            <th class="number">Per {{ member }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ size, count, perNode } in survey.sizes.slice(0, 20)" :key="size">
            <td>
              <span v-if="!byCurvature" :style="{ color: sizeColor(size) }" aria-hidden="true">■ </span
              >{{ counted(size, member) }}
            </td>
            <td class="number">{{ count.toLocaleString('en-US') }}</td>
            <td class="number">{{ showFixed(perNode) }}</td>
          </tr>
        </tbody>
      </table>
      <details v-if="survey.homophilyByLabel.length > 1">
        <summary>Homophily</summary>
        <p class="muted">
          The share of its own kind that reaches a member through its {{ words[2] }}, beside that kind’s share
          of all.
        </p>
        <dl class="facts">
          <template v-for="{ label, mean, share } in survey.homophilyByLabel.slice(0, 30)" :key="label">
            <dt>{{ label }}</dt>
            <dd>{{ showFixed(mean, 2) }} against {{ showFixed(share, 2) }}</dd>
          </template>
        </dl>
        <p class="muted">
          How often a member has 1, 2, 3… of its kind in the {{ words[1] }}, itself included; by chance in
          brackets.
        </p>
        <dl class="facts">
          <template
            v-for="{ label, size, affinity, baseline } in survey.groupHomophily.slice(0, 30)"
            :key="`${label} ${size}`"
          >
            <dt>{{ label }} in {{ size }}</dt>
            <dd>
              {{
                affinity
                  .map((own, place) => `${showFixed(own, 2)} (${showFixed(baseline[place], 2)})`)
                  .join(', ')
              }}
            </dd>
          </template>
        </dl>
      </details>
    </template>
    <slot />
  </section>
</template>
