<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { hasAtoms } from '../../src-main/subjects/subjects.ts';
import type { ClusterRequest } from '../../src-main/store/clusters.ts';
import DownloadsPanel from '../downloads/DownloadsPanel.vue';
import { api, type ModelName } from '../shared/api.ts';
import ClusterFields from '../shared/ClusterFields.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { useVerdictChoices } from '../verdict/use-verdict.ts';

const { dataset = undefined } = defineProps<{ dataset?: number }>();

const [workspace, router] = [useWorkspace(), useRouter()];
const { isBusy, error, attempt } = useAction();
const datasets = computed(() => workspace.datasets.filter(({ kind }) => hasAtoms(kind)));
const name = ref((datasets.value.find(({ id }) => id === dataset) ?? datasets.value.at(-1))?.name);
const model = ref<ModelName>('bundled');
const { potential, reference: usualReference } = useVerdictChoices();
/** Undefined until the user chooses. */
const [wantsRelaxing, chosenReference] = [ref<boolean>(), ref<string>()];
const isOfMolecules = computed(
  (): boolean => datasets.value.find((own) => own.name === name.value)?.kind === 'molecule',
);
const canRelax = computed((): boolean => potential.value !== undefined && workspace.references.length > 0);
const relaxes = computed({
  get: (): boolean =>
    canRelax.value && (wantsRelaxing.value ?? (!isOfMolecules.value && usualReference.value !== undefined)),
  set: (wanted) => (wantsRelaxing.value = wanted),
});
const reference = computed({
  get: (): string =>
    chosenReference.value ||
    (relaxes.value ? (usualReference.value ?? workspace.references[0].key) : (chosenReference.value ?? '')),
  set: (key) => (chosenReference.value = key),
});
const cluster = ref<ClusterRequest>();

async function start(): Promise<void> {
  const { screen } = await api('POST /screens', {
    dataset: name.value ?? '',
    model: model.value,
    relax: relaxes.value,
    potential: relaxes.value ? potential.value : undefined,
    cluster: cluster.value,
    reference: reference.value || undefined,
  });
  await workspace.refreshScreenings();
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
        Every structure gets its verdict, so that you can rank them by stability and gap, and choose which to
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
      <div class="field" role="radiogroup" aria-label="Method">
        <label class="row"
          ><input v-model="relaxes" type="radio" :value="true" :disabled="!canRelax" />Relax each crystal, and
          give its verdict</label
        >
        <label class="row"
          ><input v-model="relaxes" type="radio" :value="false" />Quick estimate of each structure as it is,
          which cannot judge unrelaxed ones</label
        >
      </div>
      <details v-if="!canRelax && !isOfMolecules" class="small">
        <summary>Get what relaxing needs</summary>
        <DownloadsPanel recommended-only />
      </details>
      <label class="field"
        >{{ relaxes ? 'Model for the band gap or your own targets' : 'Model' }} <ModelSelect v-model="model"
      /></label>
      <label class="field"
        >Known phases
        <ReferenceSelect
          v-model="reference"
          :none="relaxes ? undefined : 'None: use the model’s own estimate of the hull'"
        />
        <span class="small muted"
          >Formation energies are set against their hull. Add your own under Stability or Fetch.</span
        >
      </label>
      <ClusterFields v-model="cluster" />
      <ProblemNote :text="error" />
      <div class="row ends">
        <button class="primary" :disabled="isBusy">{{ relaxes ? 'Assess all' : 'Predict all' }}</button>
      </div>
    </section>
  </form>
</template>

<style scoped>
.form {
  padding-inline: max(22px, calc(50% - 340px));
}
</style>
