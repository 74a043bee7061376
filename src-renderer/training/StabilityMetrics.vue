<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { discoveryMetrics } from '../../src-main/stability/discovery-metrics.ts';
import { showFixed } from '../shared/format.ts';
import { useAnswer } from '../shared/requests.ts';

const { run } = defineProps<{ run: number }>();

const threshold = ref(0.05);
const { data: pairs } = useAnswer('GET /runs/:id/hull-pairs', () => ({ id: run }));
const metrics = computed(() => discoveryMetrics(pairs.value ?? [], threshold.value));
</script>

<template>
  <section v-if="pairs?.length" class="card stack" aria-label="Finding stable structures">
    <div class="row wrap">
      <h2 class="grow">Finding stable structures</h2>
      <label class="row"
        >Stable is within
        <input
          v-model.number="threshold"
          type="range"
          min="0"
          max="0.3"
          step="0.005"
          aria-label="Threshold"
        />
        {{ threshold.toFixed(3) }} eV/atom</label
      >
    </div>
    <dl class="figures">
      <div
        v-for="[name, text] in [
          ['Precision', showFixed(metrics.precision)],
          ['Recall', showFixed(metrics.recall)],
          ['F1', showFixed(metrics.f1)],
          ['Gain over random', `${showFixed(metrics.gain, 2)} ×`],
        ]"
        :key="name"
      >
        <dt class="small muted">{{ name }}</dt>
        <dd>{{ text }}</dd>
      </div>
    </dl>
    <p class="small muted">
      Of {{ counted(metrics.count, 'test structure') }}, {{ metrics.stable }} are stable. The model picks
      {{ metrics.picked }}, and is right about {{ metrics.hits }}.
    </p>
  </section>
</template>
