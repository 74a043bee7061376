<script setup lang="ts">
import { ref } from 'vue';
import type { SourcesView } from '../../src-main/workbench/fetching.ts';
import { api } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';

defineProps<{ sources: SourcesView }>();
const emit = defineEmits<{ changed: [] }>();

const WHERE = {
  stored: 'is in the system’s key store',
  'until exit': 'is kept until Latticework ends',
  environment: 'comes from MP_API_KEY',
};

const { error, attempt } = useAction();
const key = ref('');

async function save(value: string | null): Promise<void> {
  await api('POST /sources/key', { key: value });
  key.value = '';
  emit('changed');
}
</script>

<template>
  <form v-if="sources.key === 'none'" class="card stack" @submit.prevent="attempt(() => save(key))">
    <div class="row">
      <label class="row grow"
        >API key <input v-model="key" class="grow" type="password" autocomplete="off" required
      /></label>
      <button>Save the key</button>
    </div>
    <p class="small muted">
      It is free at next-gen.materialsproject.org/dashboard.
      {{
        sources.keyLasts
          ? 'The system’s key store keeps it, if there is one.'
          : 'There is no key store here, so it is kept until Latticework ends; MP_API_KEY lasts.'
      }}
      The OPTIMADE tab needs no key.
    </p>
    <ProblemNote :text="error" />
  </form>
  <p v-else class="row small muted">
    Your key {{ WHERE[sources.key] }}.
    <button v-if="sources.key !== 'environment'" class="quiet" @click="attempt(() => save(null))">
      Forget it
    </button>
  </p>
</template>
