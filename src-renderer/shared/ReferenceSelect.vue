<script setup lang="ts">
import { counted } from '../../src-main/base/text.ts';
import { useWorkspace } from './workspace.ts';

/** `none` titles the choice of no reference, whose key is empty. */
defineProps<{ none?: string }>();
const reference = defineModel<string>({ required: true });
const workspace = useWorkspace();
</script>

<template>
  <select v-model="reference" aria-label="Known phases">
    <option v-if="none" value="">{{ none }}</option>
    <option v-for="{ key, name, phases } in workspace.references" :key :value="key">
      {{ name }}{{ phases === null ? '' : ` (${counted(phases, 'phase')})` }}
    </option>
  </select>
</template>
