<script setup lang="ts">
import { reactive } from 'vue';
import { useRouter } from 'vue-router';
import DownloadsOffer from '../downloads/DownloadsOffer.vue';
import { api } from '../shared/api.ts';
import PotentialSelect from '../shared/PotentialSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { useAction } from '../shared/requests.ts';
import { chosenPotential, chosenReference, useVerdictChoices } from '../verdict/use-verdict.ts';

const [router, { potential, reference }, { isBusy, error, attempt }] = [
  useRouter(),
  useVerdictChoices(),
  useAction(),
];
const form = reactive({ quest: '', minutes: 2, prototypes: true, seed: 0 });

async function start(): Promise<void> {
  const { job } = await api('POST /explorations', {
    ...form,
    potential: potential.value,
    reference: reference.value,
  });
  await router.push(`/explore/${job}`);
}
</script>

<template>
  <form class="screen centred" @submit.prevent="attempt(start)">
    <h1>Explore</h1>
    <p class="muted">
      Type a formula to find its most stable structure, or a system to find which of its compounds are stable.
      Latticework fills known structure types with your elements, makes random crystals, and relaxes them all.
    </p>
    <section class="card stack">
      <div class="row start">
        <label class="field grow"
          >Formula or system <input v-model="form.quest" placeholder="Li2O, or Li-O" maxlength="200" required
        /></label>
        <label class="field narrow"
          >Minutes <input v-model="form.minutes" type="number" step="any" min="0.01" max="10000" required
        /></label>
        <button class="primary" :disabled="isBusy">Explore</button>
      </div>
      <ProblemNote :text="error" />
      <details>
        <summary>More settings</summary>
        <div class="fields">
          <label class="field"
            >Potential
            <PotentialSelect :model-value="potential" @update:model-value="chosenPotential = $event"
          /></label>
          <label class="field"
            >Known phases
            <ReferenceSelect :model-value="reference" @update:model-value="chosenReference = $event"
          /></label>
          <label class="field">Seed <input v-model="form.seed" type="number" required /></label>
          <label class="check"
            ><input v-model="form.prototypes" type="checkbox" />Try known structure types</label
          >
        </div>
      </details>
      <DownloadsOffer />
    </section>
  </form>
</template>

<style scoped>
.start {
  align-items: end;
}
</style>
