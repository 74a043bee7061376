<script setup lang="ts">
import { computed, ref } from 'vue';
import type { LabelValue } from '../../src-main/formats/records.ts';
import type { DatasetView, EntryView } from '../../src-main/workbench/browsing.ts';
import { api } from '../shared/api.ts';
import { showHeading, showName, showValue } from '../shared/format.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import { useWorkspace } from '../shared/workspace.ts';

const { entry, dataset } = defineProps<{ entry: EntryView; dataset: DatasetView | undefined }>();

const workspace = useWorkspace();
const labels = computed(() => new Map(entry.labels));
const listed = computed(() =>
  entry.labels.filter(([name]) => entry.calculation?.labels.includes(name) !== true),
);
/** The texts in the fields, while the dialog is open. */
const draft = ref<Map<string, string>>();
const added = ref({ name: '', text: '' });

function edit(): void {
  draft.value = new Map(dataset?.labels.map(({ name }) => [name, String(labels.value.get(name) ?? '')]));
  added.value = { name: '', text: '' };
}

function valueOf(text: string): LabelValue | null {
  const number = Number(text.replace('−', '-').replace(/^(\s*-?\d+),(\d+\s*)$/, '$1.$2'));
  return text.trim() === '' ? null : Number.isFinite(number) ? number : text.trim();
}

async function save(): Promise<void> {
  const changed = [...(draft.value ?? [])].filter(
    ([name, text]) => text !== String(labels.value.get(name) ?? ''),
  );
  if (added.value.name.trim() !== '') changed.push([added.value.name, added.value.text]);
  for (const [name, text] of changed)
    await api('PATCH /entries/:id/labels', { id: entry.entry, name, value: valueOf(text) });
  await workspace.refreshDatasets();
}

function unitOf(name: string): string | null {
  return dataset?.labels.find((label) => label.name === name)?.unit ?? null;
}
</script>

<template>
  <section class="card stack" aria-label="Labels">
    <div class="row">
      <h2 class="grow">Labels</h2>
      <button class="quiet small" @click="edit">Edit labels</button>
    </div>
    <dl v-if="listed.length > 0" class="facts">
      <template v-for="[name, value] in listed" :key="name">
        <dt>{{ showName(name) }}</dt>
        <dd>{{ showValue(value, unitOf(name)) }}</dd>
      </template>
    </dl>
    <p v-else-if="labels.size === 0" class="small muted">
      None yet. Add one here, or drop a table on the dataset.
    </p>
    <label class="check small">
      <input
        :key="entry.entry"
        type="checkbox"
        :checked="entry.excluded"
        @change="workspace.setExcluded(entry.entry, !entry.excluded)"
      />
      Exclude from training and hulls
    </label>
    <ModalDialog
      v-if="draft"
      :title="`Labels of ${entry.id}`"
      confirm="Save"
      :run="save"
      @close="draft = undefined"
    >
      <label v-for="[name, text] in draft" :key="name" class="row">
        <span class="grow clipped">{{ showHeading(name, unitOf(name)) }}</span>
        <input :value="text" @input="draft.set(name, ($event.target as HTMLInputElement).value)" />
      </label>
      <div class="row">
        <input
          v-model="added.name"
          class="grow"
          aria-label="Name of a new label"
          placeholder="A new label"
          maxlength="200"
        />
        <input v-model="added.text" aria-label="Its value" placeholder="Its value" />
      </div>
      <p class="small muted">An empty field removes the value.</p>
    </ModalDialog>
  </section>
</template>
