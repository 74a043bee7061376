<script setup lang="ts">
import { ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { showHeading } from '../shared/format.ts';
import LinePlot from '../shared/LinePlot.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer } from '../shared/requests.ts';
import CorrelationMap from './CorrelationMap.vue';

const { entry } = defineProps<{ entry: number }>();

const node = ref(0);
const { data: signal, error } = useAnswer('GET /entries/:id/signal', () => ({ id: entry }));
const { data: values } = useAnswer('GET /entries/:id/signal/:node', () => ({ id: entry, node: node.value }));
</script>

<template>
  <ProblemNote :text="error" />
  <div v-if="signal" class="with-side">
    <section class="card stack" aria-label="Signal">
      <div class="row">
        <p class="grow">
          {{ counted(signal.steps, 'step') }} on {{ counted(signal.names.length, 'node') }}, with
          {{ counted(signal.edges, 'directed edge') }}{{ signal.graphChanges ? ' at first' : '' }}.
        </p>
        <select v-model="node" aria-label="Node">
          <option v-for="(name, place) in signal.names" :key="place" :value="place">{{ name }}</option>
        </select>
      </div>
      <LinePlot
        v-if="values"
        class="tall"
        :label="`Values of ${signal.names[node]}`"
        :titles="['step', showHeading(signal.quantity, signal.unit)]"
        :lines="[{ name: signal.names[node], values }]"
      />
    </section>
    <CorrelationMap :entry :names="signal.names" />
  </div>
</template>

<style scoped>
.card > .tall {
  flex: 1;
}
</style>
