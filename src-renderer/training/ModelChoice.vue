<script setup lang="ts">
import { computed } from 'vue';
import type { TrainingForm } from '../../src-main/workbench/training.ts';
import { desktop } from '../shared/desktop.ts';
import { showName, showPotential } from '../shared/format.ts';
import { useWorkspace } from '../shared/workspace.ts';

const { architectures } = defineProps<{ architectures: TrainingForm['architectures'] }>();
/** An architecture's name, or what to fine-tune: the number of a run, a potential's name, "bundled" or "file". */
const choice = defineModel<string | number>({ required: true });
const file = defineModel<string>('file', { required: true });

const workspace = useWorkspace();
const isOfPotentials = computed((): boolean => fits('potentials'));
const help = computed(
  (): string =>
    architectures.find(({ name }) => name === choice.value)?.help ??
    'Fine-tuning starts from that model’s weights, at a lower learning rate',
);

function fits(family: string): boolean {
  return architectures.some((architecture) => architecture.family === family);
}

async function browse(): Promise<void> {
  file.value = (await desktop?.choosePaths('model'))?.at(0) ?? file.value;
}
</script>

<template>
  <div class="field">
    <label for="model-choice">Model</label>
    <select id="model-choice" v-model="choice">
      <optgroup label="New">
        <option v-for="({ name, help: purpose }, index) in architectures" :key="name" :value="name">
          {{ name }}{{ index === 0 && !isOfPotentials ? ' (recommended)' : '' }} – {{ purpose }}
        </option>
      </optgroup>
      <optgroup label="Fine-tune">
        <option v-for="(name, index) in isOfPotentials ? workspace.potentials : []" :key="name" :value="name">
          {{ showPotential(name) }}{{ index === 0 ? ' (recommended)' : '' }}
        </option>
        <option v-if="fits('structures')" value="bundled">The bundled model</option>
        <option
          v-for="{ id, settings } in workspace.runs.filter(
            (run) => run.hasModel && fits(run.settings.family),
          )"
          :key="id"
          :value="id"
        >
          Run {{ id }}: {{ settings.arch }} for {{ showName(settings.targets.join(', ')) }}
        </option>
        <option value="file">A model file…</option>
      </optgroup>
    </select>
    <div v-if="choice === 'file'" class="row">
      <input
        v-model="file"
        class="grow"
        aria-label="Model file"
        :placeholder="`The path of a .safetensors${isOfPotentials ? ' or .nqx' : ''} file`"
        required
      />
      <button v-if="desktop" type="button" @click="browse">Browse…</button>
    </div>
    <span class="small muted">{{ help }}</span>
  </div>
</template>
