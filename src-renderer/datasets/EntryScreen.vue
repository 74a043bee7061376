<script setup lang="ts">
import { RouterLink, useRouter } from 'vue-router';
import { useEntry } from '../structure/open-entry.ts';
import EntryPanel from './EntryPanel.vue';

/** For an entry that is not a single structure. */
const { id } = defineProps<{ id: number }>();

const router = useRouter();
const { entry, dataset } = useEntry(() => id);
</script>

<template>
  <div class="screen">
    <header class="row">
      <button aria-label="Back" @click="router.back()">←</button>
      <h1 class="clipped">{{ entry?.id }}</h1>
      <span v-if="dataset" class="muted"
        >in <RouterLink :to="`/datasets/${dataset.id}`">{{ dataset.name }}</RouterLink></span
      >
    </header>
    <EntryPanel :id />
  </div>
</template>
