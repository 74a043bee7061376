<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { Query } from '../../src-main/sources/query.ts';
import type { Count } from '../../src-main/sources/source.ts';
import type { SearchRequest, SourcesView } from '../../src-main/workbench/fetching.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import DatasetName from '../shared/DatasetName.vue';
import { numberOrNone, showName, type Typed } from '../shared/format.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import PeriodicTable from '../shared/PeriodicTable.vue';
import PopOver from '../shared/PopOver.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';

const { sources, isMp } = defineProps<{
  sources: SourcesView;
  /** Else it searches an OPTIMADE provider. */ isMp: boolean;
}>();

const RANGES = [
  ['Elements', 'minElements', 'maxElements'],
  ['Above the hull (eV/atom)', 'minHull', 'maxHull'],
  ['Formation (eV/atom)', 'minFormation', 'maxFormation'],
  ['Band gap (eV)', 'minGap', 'maxGap'],
] as const;

const flow = useImportFlow();
const { isBusy, error, attempt } = useAction();
const [provider, url] = [ref(sources.providers[0].source), ref('')];
const [wanted, excluded] = [ref<string[]>([]), ref<string[]>([])];
const mode = ref<'elements' | 'system'>('elements');
const texts = reactive({ ids: '', formula: '', system: '' });
const bounds = reactive<Partial<Record<(typeof RANGES)[number][1 | 2], Typed>>>({});
const properties = ref(sources.properties.slice(0, 3).map(({ name }) => name));
/** While the dialog that confirms the download is open. */
const found = ref<Count>();
const [dataset, limit] = [ref(''), ref<Typed>('')];

const hasEnergies = computed(
  (): boolean => isMp || sources.providers.some((own) => own.source === provider.value && own.hasEnergies),
);
const source = computed(() => ({
  source: isMp ? 'mp' : provider.value,
  url: !isMp && provider.value === 'optimade' ? url.value : undefined,
}));
const search = computed((): SearchRequest => {
  const ranges = RANGES.slice(0, hasEnergies.value ? undefined : 1).flatMap(([, ...ends]) =>
    ends.map((end) => [end, numberOrNone(bounds[end])] as const),
  );
  const query: Query = {
    ...texts,
    ...Object.fromEntries(ranges),
    excludeElements: excluded.value.join(),
    ...(mode.value === 'system' && texts.system === ''
      ? { system: wanted.value.join('-') }
      : { elements: wanted.value.join() }),
  };
  return { ...source.value, query, properties: isMp ? properties.value : [] };
});
const hullSystem = computed((): string => texts.system.trim() || wanted.value.join('-'));

watch(search, () => (error.value = undefined));

async function count(): Promise<void> {
  found.value = await api('POST /sources/count', search.value);
  dataset.value = (texts.formula || hullSystem.value || 'Fetched').slice(0, 60);
}

function fetchHull(): Promise<void> {
  const system = hullSystem.value;
  const started = api('POST /fetches', {
    ...source.value,
    query: { hullOf: system },
    dataset: `${system} (${isMp ? 'MP' : provider.value})`,
  });
  return flow.follow(
    'Fetch a hull',
    started,
    (id) => `/stability?reference=dataset-${id}&system=${encodeURIComponent(system)}`,
  );
}
</script>

<template>
  <form class="card stack" aria-label="Search" @submit.prevent="attempt(count)">
    <div v-if="!isMp" class="row">
      <select v-model="provider" aria-label="Provider">
        <option v-for="own in sources.providers" :key="own.source" :value="own.source">{{ own.name }}</option>
        <option value="optimade">Another provider…</option>
      </select>
      <input
        v-if="provider === 'optimade'"
        v-model="url"
        class="grow"
        type="url"
        aria-label="Address of the provider"
        placeholder="https://…/optimade"
        required
      />
      <span v-else class="small muted">No key is needed.</span>
    </div>
    <div class="parts">
      <div class="stack">
        <PeriodicTable v-model:wanted="wanted" v-model:excluded="excluded" />
        <div class="row wrap small" role="radiogroup" aria-label="Chosen elements">
          <label class="check"><input v-model="mode" type="radio" value="elements" />At least these</label>
          <label class="check"><input v-model="mode" type="radio" value="system" />Exactly these</label>
          <span class="muted">A second click excludes an element.</span>
        </div>
      </div>
      <div class="conditions small compact">
        <label for="formula">Formula</label
        ><input id="formula" v-model="texts.formula" placeholder="Fe2O3, ABO3, Li*O2" />
        <label for="system">Chemical system</label
        ><input id="system" v-model="texts.system" placeholder="Li-Fe-O, Li-*-*" />
        <label for="ids">Ids</label
        ><input id="ids" v-model="texts.ids" :placeholder="isMp ? 'mp-149, mp-aaaaaaft' : ''" />
        <template v-for="[title, least, most] in RANGES.slice(0, hasEnergies ? undefined : 1)" :key="title">
          <span>{{ title }}</span>
          <span class="row">
            <input
              v-model="bounds[least]"
              class="grow"
              type="number"
              step="any"
              placeholder="from"
              :aria-label="`${title} from`"
            />
            <input
              v-model="bounds[most]"
              class="grow"
              type="number"
              step="any"
              placeholder="to"
              :aria-label="`${title} to`"
            />
          </span>
        </template>
      </div>
    </div>
    <ProblemNote :text="error" />
    <div class="row">
      <PopOver v-if="isMp" :title="counted(properties.length, 'property', 'properties')">
        <label v-for="{ name, unit } in sources.properties" :key="name" class="check"
          ><input v-model="properties" type="checkbox" :value="name" />{{ showName(name)
          }}<span v-if="unit" class="muted">({{ unit }})</span></label
        >
      </PopOver>
      <span class="grow" />
      <button
        v-if="hasEnergies"
        type="button"
        :disabled="isBusy || !hullSystem.includes('-')"
        title="Choose two or more elements. Fetches them with every sub-system, on one energy scale."
        @click="attempt(fetchHull)"
      >
        Fetch {{ hullSystem.includes('-') ? hullSystem : 'a system' }} as a hull reference
      </button>
      <button class="primary" :disabled="isBusy">{{ isBusy ? 'Asking…' : 'Search' }}</button>
    </div>
  </form>
  <ModalDialog
    v-if="found"
    :title="
      found.count === null
        ? 'The provider gives no count'
        : `${found.isExact ? '' : 'At most '}${counted(found.count, 'structure')} found`
    "
    :confirm="found.count === 0 ? undefined : 'Download'"
    :run="
      () => flow.follow('Fetch', api('POST /fetches', { ...search, dataset, limit: numberOrNone(limit) }))
    "
    @close="found = undefined"
  >
    <div v-if="found.count === 0" class="row">
      <p class="grow">Widen a range, or drop a condition.</p>
      <button type="button" @click="found = undefined">Close</button>
    </div>
    <template v-else>
      <DatasetName v-model="dataset" />
      <label class="row"
        >Only the first <input v-model="limit" class="narrow" type="number" min="1" placeholder="all"
      /></label>
    </template>
  </ModalDialog>
</template>

<style scoped>
.parts {
  display: grid;
  grid-template-columns: minmax(460px, 3fr) minmax(280px, 2fr);
  gap: 20px;
}

.conditions {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-content: start;
  align-items: center;
  gap: 8px 10px;
}
</style>
