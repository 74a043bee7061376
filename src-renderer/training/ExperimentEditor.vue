<script setup lang="ts">
import type { Field } from '../../src-main/learn/settings/fields.ts';
import type { ExperimentPlan } from './experiment-plan.ts';

defineProps<{ fields: readonly Field[] }>();
const plan = defineModel<ExperimentPlan>({ required: true });
</script>

<template>
  <div class="row kinds" role="radiogroup" aria-label="Experiment">
    <label><input v-model="plan.kind" type="radio" name="experiment" value="single" /> One run</label>
    <label><input v-model="plan.kind" type="radio" name="experiment" value="ensemble" /> Ensemble</label>
    <label><input v-model="plan.kind" type="radio" name="experiment" value="folds" /> Cross-validation</label>
    <label><input v-model="plan.kind" type="radio" name="experiment" value="sweep" /> Sweep</label>
  </div>
  <label v-if="plan.kind === 'ensemble'" class="row"
    >Members <input v-model="plan.members" class="count" type="number" min="2" max="16" required /><span
      class="small muted"
      >Their mean is more accurate, and their spread gives each structure its own interval.</span
    ></label
  >
  <label v-if="plan.kind === 'folds'" class="row"
    >Folds <input v-model="plan.folds" class="count" type="number" min="2" max="50" required
  /></label>
  <template v-if="plan.kind === 'sweep'">
    <div v-for="(axis, index) in plan.axes" :key="index" class="row">
      <select v-model="axis.name" aria-label="Setting to vary">
        <option value="arch">Model</option>
        <option v-for="{ name, title } in fields" :key="name" :value="name">{{ title }}</option>
      </select>
      <input
        v-model="axis.values"
        class="grow"
        aria-label="Values to try"
        placeholder="A list (0.001, 0.003) or a range (0.0001..0.01)"
        required
      />
      <button
        type="button"
        class="quiet"
        :disabled="plan.axes.length === 1"
        @click="plan.axes.splice(index, 1)"
      >
        Remove
      </button>
    </div>
    <div class="row kinds">
      <button type="button" @click="plan.axes.push({ name: 'width', values: '' })">Vary another</button>
      <label class="row"
        >Random trials
        <input v-model="plan.trials" class="count" type="number" min="1" placeholder="whole grid"
      /></label>
      <label><input v-model="plan.prune" type="checkbox" /> Drop poor trials early</label>
    </div>
  </template>
</template>

<style scoped>
.kinds {
  flex-wrap: wrap;
  gap: 8px 18px;
}

.count {
  width: 120px;
}
</style>
