<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { hasAtoms } from '../../src-main/chem/subjects.ts';
import type { ClusterRequest } from '../../src-main/store/clusters.ts';
import { api, type ModelName } from '../shared/api.ts';
import ClusterFields from '../shared/ClusterFields.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const { dataset = undefined } = defineProps<{ dataset?: number }>();

const [workspace, router] = [useWorkspace(), useRouter()];
const { isBusy, error, attempt } = useAction();
const datasets = computed(() => workspace.datasets.filter(({ kind }) => hasAtoms(kind)));
const name = ref((datasets.value.find(({ id }) => id === dataset) ?? datasets.value.at(-1))?.name);
const [model, reference] = [ref<ModelName>('bundled'), ref('')];
const cluster = ref<ClusterRequest>();

async function start(): Promise<void> {
  const { screen } = await api.startScreen({
    dataset: name.value ?? '',
    model: model.value,
    cluster: cluster.value,
    reference: reference.value || undefined,
  });
  await workspace.refreshScreens();
  await router.push(`/screening/${screen}`);
}
</script>

<template>
  <form class="screen form" @submit.prevent="attempt(start)">
    <h1>Screen a dataset</h1>
    <p v-if="name === undefined" class="card">
      There is nothing to screen yet. <RouterLink to="/">Import structures or add a sample</RouterLink>.
    </p>
    <section v-else class="card stack">
      <p class="muted">
        A model predicts every structure, so that you can rank them by stability and gap, and choose which to
        compute.
      </p>
      <label class="field"
        >Dataset
        <select v-model="name">
          <option v-for="own in datasets" :key="own.id" :value="own.name">
            {{ own.name }} ({{ counted(own.entries, 'structure') }})
          </option>
        </select>
        <span class="small muted"
          >For new candidates, open a dataset and choose More, then Make candidates by substitution.</span
        >
      </label>
      <label class="field">Model <ModelSelect v-model="model" /></label>
      <label class="field"
        >Known phases
        <ReferenceSelect v-model="reference" none="None: use the model’s own estimate of the hull" />
        <span class="small muted"
          >With these, the predicted formation energy is set against their hull. Add some under Stability or
          Fetch.</span
        >
      </label>
      <ClusterFields v-model="cluster" />
      <ProblemNote :text="error" />
      <div class="row ends"><button class="primary" :disabled="isBusy">Predict all</button></div>
    </section>
  </form>
</template>

<style scoped>
.form {
  padding-inline: max(22px, calc(50% - 340px));
}
</style>
