<script setup lang="ts">
import { defineAsyncComponent } from 'vue';
import { showName, showValue } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useEntry } from '../structure/open-entry.ts';

const { id } = defineProps<{ id: number }>();

const GraphPanel = defineAsyncComponent(() => import('../graphs/GraphPanel.vue'));
const SignalPanel = defineAsyncComponent(() => import('../signals/SignalPanel.vue'));
const TrajectoryPanel = defineAsyncComponent(() => import('../signals/TrajectoryPanel.vue'));

const { entry, structure, error } = useEntry(() => id);
</script>

<template>
  <ProblemNote :text="error" />
  <template v-if="entry">
    <p v-for="warning in entry.warnings" :key="warning" class="notice">{{ warning }}</p>
    <TrajectoryPanel
      v-if="structure"
      :key="`${entry.entry} ${entry.version}`"
      :entry="entry.entry"
      :name="entry.id"
      :first="structure"
    />
    <SignalPanel v-else-if="entry.kind === 'signal'" :entry="entry.entry" />
    <GraphPanel v-else :entry="entry.entry" :dataset="entry.dataset">
      <p v-for="[name, value] in entry.labels" :key="name">{{ showName(name) }}: {{ showValue(value) }}</p>
    </GraphPanel>
  </template>
</template>
