<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { roleOfLabel } from '../../src-main/chem/label-roles.ts';
import type { Field, FieldValue } from '../../src-main/learn/settings/fields.ts';
import type { ClusterRequest } from '../../src-main/store/clusters.ts';
import { api } from '../shared/api.ts';
import ClusterFields from '../shared/ClusterFields.vue';
import { numberOrNone, showHeading, type Typed } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { freshPlan, planFields } from './experiment-plan.ts';
import ExperimentEditor from './ExperimentEditor.vue';
import ModelChoice from './ModelChoice.vue';
import SettingField from './SettingField.vue';

type Values = Record<string, FieldValue | undefined>;

const { dataset: askedDataset = undefined } = defineProps<{ dataset?: number }>();

const router = useRouter();
const workspace = useWorkspace();
const { data: form, error: formError } = useLoaded(() => null, api.trainingForm);
const { isBusy, error, attempt } = useAction();

const datasetId = ref(
  askedDataset ??
    workspace.datasets.findLast(({ labels }) => labels.length > 0)?.id ??
    workspace.datasets.at(0)?.id,
);
const chosen = computed(() => workspace.datasets.find(({ id }) => id === datasetId.value));
/** The labels, then what can be derived from them, then those on each atom. */
const labels = computed(() => {
  const own = (chosen.value?.labels ?? []).filter(({ name }) => name.toLowerCase() !== 'split');
  const hull = own.find(({ name, numbers }) => roleOfLabel(name) === 'hull' && numbers > 0);
  return [
    ...own.map(({ name, unit, count, numbers }) => ({
      name,
      numbers,
      title: showHeading(name, unit),
      detail: counted(count, numbers > 0 ? 'value' : 'text'),
    })),
    ...(hull
      ? [
          {
            name: `stable=${hull.name}<=0`,
            numbers: 0,
            title: 'whether it is on the hull',
            detail: 'yes or no',
          },
        ]
      : []),
    ...(chosen.value?.siteLabels ?? []).map(({ name, unit, count }) => ({
      name,
      numbers: count,
      title: showHeading(name, unit),
      detail: 'on each atom',
    })),
  ];
});
const weights = reactive<Record<string, Typed | undefined>>({});
const targets = ref<string[]>([]);
const [model, modelFile] = [ref<string | number>(''), ref('')];
const [settings, options] = [reactive<Values>({}), ref<Values>({})];
const plan = ref(freshPlan());
const cluster = ref<ClusterRequest>();

/** Undefined when fine-tuning, which keeps the model as it is built. */
const architecture = computed(() => form.value?.architectures.find(({ name }) => name === model.value));
const recipe = computed((): Values => ({
  ...architecture.value?.recipe,
  ...(architecture.value?.recipe.batchAtoms !== undefined && {
    batchSize: `up to ${architecture.value.recipe.batchSize}`,
  }),
  ...(settings.minutes !== undefined && { epochs: '' }),
}));
const isUpFront = ({ name }: Field): boolean => name === 'epochs' || name === 'minutes';
const groups = computed(() =>
  Map.groupBy(
    form.value?.fields.filter((field) => !isUpFront(field) && field.name !== 'ensemble') ?? [],
    ({ group }) => group,
  ),
);
const variable = computed((): Field[] => [
  ...(architecture.value?.fields ?? []),
  ...(form.value?.fields.filter(({ group }) => group === 'Learning' || group === 'Augmentation') ?? []),
]);

watch(form, () => (model.value = form.value?.architectures[0].name ?? ''));
watch(model, () => (options.value = {}));
watch(
  datasetId,
  () => {
    const likeliest =
      labels.value.find(({ name }) => /formation/i.test(name)) ??
      labels.value.find(({ numbers }) => numbers > 0);
    targets.value = likeliest ? [likeliest.name] : [];
  },
  { immediate: true },
);

async function train(): Promise<void> {
  const from = model.value === 'file' ? modelFile.value : model.value;
  const { runs } = await api.train({
    ...settings,
    ...planFields(plan.value),
    ...(architecture.value ? { arch: model.value, options: options.value } : { from }),
    dataset: chosen.value?.name,
cluster: cluster.value,
    targets: targets.value,
    targetWeights:
      targets.value.length > 1 ? targets.value.map((name) => numberOrNone(weights[name]) ?? 1) : undefined,
  });
  await workspace.refreshRuns();
  await router.push(`/training/runs/${runs[0]}`);
}
</script>

<template>
  <form class="screen centred" @submit.prevent="attempt(train)">
    <header class="row">
      <h1 class="grow">Train a model</h1>
      <button v-if="chosen" class="primary start" :disabled="isBusy || targets.length === 0 || !form">
        Train
      </button>
    </header>
    <ProblemNote :text="error ?? formError" />
    <p v-if="!chosen" class="card">
      There is nothing to train on yet. <RouterLink to="/">Import structures or add a sample</RouterLink>.
    </p>
    <template v-else-if="form">
      <section class="card columns">
        <div class="field">
          <label for="dataset-choice">Dataset</label>
          <select id="dataset-choice" v-model="datasetId">
            <option v-for="{ id, name } in workspace.datasets" :key="id" :value="id">{{ name }}</option>
          </select>
          <span class="small muted"
            >{{ counted(chosen.entries, 'structure')
            }}{{ chosen.excluded > 0 ? `, ${chosen.excluded} excluded` : '' }}</span
          >
        </div>
        <div class="field targets" role="group" aria-labelledby="targets-title">
          <span id="targets-title">What to predict</span>
          <div v-for="{ name, title, detail } in labels" :key="name" class="row compact">
            <label class="row grow">
              <input v-model="targets" type="checkbox" :value="name" />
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
      </section>
      <section class="card columns">
        <ModelChoice v-model="model" v-model:file="modelFile" :architectures="form.architectures" />
        <div class="pair">
          <SettingField
            v-for="field in form.fields.filter(isUpFront)"
            :key="field.name"
            v-model="settings[field.name]"
            :field
            :fallback="recipe[field.name]"
          />
        </div>
      </section>
      <section class="card stack"><ExperimentEditor v-model="plan" :fields="variable" /></section>
      <section class="card stack">
        <details v-if="architecture">
          <summary>Model options</summary>
          <div class="fields">
            <SettingField
              v-for="field in architecture.fields"
              :key="field.name"
              v-model="options[field.name]"
              :field
            />
          </div>
        </details>
        <details v-for="[group, fields] in groups" :key="group">
          <summary>{{ group }}</summary>
          <div class="fields">
            <SettingField
              v-for="field in fields"
              :key="field.name"
              v-model="settings[field.name]"
              :field
              :fallback="recipe[field.name]"
            />
          </div>
        </details>
<ClusterFields v-model="cluster" />
</section>
    </template>
  </form>
</template>

<style scoped>
.start {
  padding-inline: 28px;
}

.targets {
  max-height: 170px;
  overflow-y: auto;
}

.pair,
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 14px;
}

.fields {
  grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
  margin: 10px 0;
}
</style>
