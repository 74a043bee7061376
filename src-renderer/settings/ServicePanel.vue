<script setup lang="ts">
import { ref } from 'vue';
import { api, type ModelName } from '../shared/api.ts';
import { numberOrNone, type Typed } from '../shared/format.ts';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';

const [model, port, turns] = [ref<ModelName>('bundled'), ref<Typed>(''), ref(0)];
const { data: service } = useAnswer(
  'GET /service',
  () => ({}),
  () => turns.value,
);
const { isBusy, error, attempt } = useAction();

async function turn(): Promise<void> {
  await (service.value
    ? api('DELETE /service')
    : api('POST /service', { model: model.value, port: numberOrNone(port.value) ?? 0 }));
  turns.value++;
}
</script>

<template>
  <section class="card stack" aria-label="Prediction service">
    <div class="row">
      <h2 class="grow">Prediction service</h2>
      <template v-if="!service">
        <ModelSelect v-model="model" />
        <input v-model="port" class="narrow" type="number" aria-label="Port" placeholder="Any port" />
      </template>
      <button
        role="switch"
        aria-label="Prediction service"
        :aria-checked="Boolean(service)"
        :disabled="isBusy"
        @click="attempt(turn)"
      >
        {{ service ? 'Turn off' : 'Turn on' }}
      </button>
    </div>
    <ProblemNote :text="error" />
    <template v-if="service">
      <label class="field">Address <input readonly :value="service.address" /></label>
      <label class="field">Token <input readonly :value="service.token" /></label>
      <label class="field"
        >Documentation, to open in a browser <input readonly :value="service.docs"
      /></label>
    </template>
    <p class="small muted">
      Lets programs on this machine send structures and get predictions, while the app is open. Its token
      gives access to nothing else.
    </p>
  </section>
</template>
