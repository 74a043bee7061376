<script setup lang="ts">
import { api } from '../shared/api.ts';
import { useLoadedFor } from '../shared/requests.ts';
import SvgPicture from './SvgPicture.vue';

const { entry, width, height } = defineProps<{
  entry: number;
  name: string;
  width: number;
  height: number;
}>();

const { data: svg } = useLoadedFor(
  () => entry,
  () => null,
  () => api('GET /entries/:id/drawing', { id: entry, width, height }),
);
</script>

<template>
  <SvgPicture v-if="svg" :svg :alt="`Drawing of ${name}`" />
</template>
