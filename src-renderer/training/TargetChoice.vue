<script setup lang="ts">
import { computed, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { roleOfLabel } from '../../src-main/stability/label-roles.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { showHeading, type Typed } from '../shared/format.ts';
import { POTENTIAL_TARGET } from './fitting-fields.ts';

/** With `prefersLabel`, a dataset with forces starts with a label chosen instead of a potential. */
const { dataset, prefersLabel } = defineProps<{ dataset: DatasetView; prefersLabel?: boolean }>();
const targets = defineModel<string[]>({ required: true });
const weights = defineModel<Record<string, Typed | undefined>>('weights', { required: true });

const LINK_TASKS: Partial<Record<string, string>> = {
  sign: 'of a link',
  direction: 'of a link',
  existence: 'of a link',
  'three-class': 'a link’s direction, or none',
  'four-class': 'a link’s sign and direction',
  'five-class': 'sign and direction, or none',
};

/** Stability, then a potential, then the labels of the whole and those on each atom. */
const labels = computed(() => {
  const own = dataset.labels.filter(({ name }) => !['split', 'smiles'].includes(name.toLowerCase()));
  const hull = own.find(({ name, numbers }) => roleOfLabel(name) === 'hull' && numbers > 0);
  return [
    ...(hull
      ? [
          {
            name: `stable=${hull.name}<=0`,
            numbers: 0,
            title: 'Stability',
            detail: 'whether it is on the hull',
          },
        ]
      : []),
    ...(dataset.hasForces
      ? [{ name: POTENTIAL_TARGET, numbers: 0, title: 'a potential', detail: 'energy, forces and stress' }]
      : []),
    ...dataset.targets.map((name) => ({
      name,
      numbers: 1,
      title: name,
      detail: LINK_TASKS[name] ?? 'on each node',
    })),
    ...own.map(({ name, unit, count, numbers }) => ({
      name,
      numbers,
      title: showHeading(name, unit),
      detail: counted(count, numbers > 0 ? 'value' : 'text'),
    })),
    ...dataset.siteLabels.map(({ name, unit, count }) => ({
      name,
      numbers: count,
      title: showHeading(name, unit),
      detail: 'on each atom',
    })),
  ];
});
const numeric = computed(() => dataset.labels.filter(({ numbers }) => numbers > 0).map(({ name }) => name));

watch(
  () => dataset.id,
  () => {
    const likeliest =
      labels.value.find(({ name }) => /formation|measured|^expt?$/i.test(name)) ??
      labels.value.find(({ numbers }) => numbers > 0 || dataset.kind === 'graph');
    targets.value =
      dataset.hasForces && !prefersLabel ? [POTENTIAL_TARGET] : likeliest ? [likeliest.name] : [];
  },
  { immediate: true },
);

/** A run on a network has one target, and so has a potential's. */
function toggle(name: string): void {
  const isAlone = dataset.targets.length > 0 || [name, ...targets.value].includes(POTENTIAL_TARGET);
  const others = isAlone ? [] : targets.value.filter((other) => other !== name);
  targets.value = targets.value.includes(name) ? others : [...others, name];
}
</script>

<template>
  <div class="field targets" role="group" aria-labelledby="targets-title">
    <div class="row">
      <span id="targets-title" class="grow">What to predict</span>
      <button v-if="numeric.length > 3" type="button" class="quiet small" @click="targets = numeric">
        All {{ numeric.length }}
      </button>
    </div>
    <div v-for="{ name, title, detail } in labels" :key="name" class="row compact">
      <label class="row grow">
        <input type="checkbox" :checked="targets.includes(name)" @change="toggle(name)" />
        <span class="grow clipped">{{ title }}</span>
        <span class="small muted">{{ detail }}</span>
      </label>
      <input
        v-if="targets.length > 1 && targets.includes(name)"
        v-model="weights[name]"
        class="narrow small"
        type="number"
        step="any"
        min="0.001"
        placeholder="weight 1"
        :aria-label="`Weight of ${title}`"
      />
    </div>
    <p v-if="labels.length === 0" class="notice">
      This dataset has no labels. Open it and drop in a table of ids and values.
    </p>
  </div>
</template>

<style scoped>
.targets {
  max-height: 170px;
  overflow-y: auto;
}
</style>
