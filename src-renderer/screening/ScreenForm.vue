<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { BUNDLED } from '../../src-main/base/bundled.ts';
import { counted } from '../../src-main/base/text.ts';
import { hasAtoms } from '../../src-main/subjects/subjects.ts';
import type { ClusterRequest } from '../../src-main/store/clusters.ts';
import DownloadsOffer from '../downloads/DownloadsOffer.vue';
import { api, type ModelName } from '../shared/api.ts';
import ClusterFields from '../shared/ClusterFields.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import PotentialSelect from '../shared/PotentialSelect.vue';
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
const { potential: usualPotential, reference: usualReference } = useVerdictChoices();
/** Undefined until the user chooses. */
const wantsRelaxing = ref<boolean>();
const [chosenPotential, chosenReference] = [ref<string>(), ref<string>()];
const cluster = ref<ClusterRequest>();
const chosen = computed(() => datasets.value.find((own) => own.name === name.value));
const isOfMolecules = computed((): boolean => chosen.value?.kind === 'molecule');
const relaxes = computed({
  get: (): boolean => wantsRelaxing.value ?? !isOfMolecules.value,
  set: (wanted) => (wantsRelaxing.value = wanted),
});
const reference = computed({
  get: (): string => chosenReference.value || (relaxes.value ? usualReference.value : ''),
  set: (key) => (chosenReference.value = key),
});
const potential = computed({
  get: (): string => chosenPotential.value ?? usualPotential.value,
  set: (own) => (chosenPotential.value = own),
});
const offersFirstPass = computed(
  (): boolean => relaxes.value && potential.value !== BUNDLED && cluster.value === undefined,
);
const firstPass = ref(false);

async function start(): Promise<void> {
  const { screen } = await api('POST /screens', {
    dataset: name.value ?? '',
    model: model.value,
    relax: relaxes.value,
    potential: relaxes.value ? potential.value : undefined,
    firstPass: offersFirstPass.value && firstPass.value,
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
          ><input v-model="relaxes" type="radio" :value="true" />Relax each crystal, and give its
          verdict</label
        >
        <label class="row"
          ><input v-model="relaxes" type="radio" :value="false" />Quick estimate of each structure as it is,
          which cannot judge unrelaxed ones</label
        >
      </div>
      <label v-if="relaxes" class="field">Potential <PotentialSelect v-model="potential" /></label>
      <label v-if="offersFirstPass" class="check"
        ><input v-model="firstPass" type="checkbox" />Let the bundled potential drop the unstable ones
        first</label
      >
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
      <DownloadsOffer v-if="relaxes" />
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
