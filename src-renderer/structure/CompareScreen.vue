<script setup lang="ts">
import { ref, useTemplateRef, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { ModelName } from '../shared/api.ts';
import ModelSelect from '../shared/ModelSelect.vue';
import ComparePane from './ComparePane.vue';

const { left = undefined, right = undefined } = defineProps<{ left?: number; right?: number }>();

const router = useRouter();
const panes = [useTemplateRef('first'), useTemplateRef('second')];
const model = ref<ModelName>('bundled');
const turnsTogether = ref(true);
/** The pane that the user is in leads, or each would answer the other for ever. */
const leader = ref(0);

watch(
  () => panes[leader.value].value?.canvas?.view,
  (view) => {
    if (view && turnsTogether.value) panes[1 - leader.value].value?.canvas?.look(view);
  },
);
</script>

<template>
  <div class="screen">
    <header class="row">
      <button aria-label="Back" @click="router.back()">←</button>
      <h1 class="grow">Side by side</h1>
      <label class="check"><input v-model="turnsTogether" type="checkbox" />Turn together</label>
      <ModelSelect v-model="model" class="model" />
    </header>
    <div class="panes">
      <ComparePane
        :id="left"
        ref="first"
        :model
        :home="panes[1].value?.entry?.dataset"
        @pointerenter="leader = 0"
        @focusin="leader = 0"
        @choose="router.replace({ query: { left: $event, right } })"
      />
      <ComparePane
        :id="right"
        ref="second"
        :model
        :home="panes[0].value?.entry?.dataset"
        @pointerenter="leader = 1"
        @focusin="leader = 1"
        @choose="router.replace({ query: { left, right: $event } })"
      />
    </div>
  </div>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 1 1 0;
  grid-template: minmax(0, 1fr) / 1fr 1fr;
  gap: 14px;
  min-height: 0;
}

.model {
  max-width: 260px;
}
</style>
