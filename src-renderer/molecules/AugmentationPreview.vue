<script setup lang="ts">
import { ref } from 'vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer } from '../shared/requests.ts';
import SvgPicture from './SvgPicture.vue';

const { dataset, settings } = defineProps<{ dataset: number; settings: object }>();

const seed = ref(0);
const { data: preview, error } = useAnswer('POST /datasets/:id/augmentation', () => ({
  id: dataset,
  settings,
  seed: seed.value,
}));
</script>

<template>
  <div class="field" role="group" aria-label="Augmentation preview">
    <ProblemNote :text="error" />
    <template v-if="preview">
      <div class="row small">
        <span class="grow muted clipped"
          >{{ preview.id }} as it is, and three draws. A masked atom is a question mark.</span
        >
        <button type="button" @click="seed++">Another molecule</button>
      </div>
      <div class="pictures">
        <SvgPicture :svg="preview.original" alt="The molecule as it is" />
        <SvgPicture v-for="(svg, place) in preview.variants" :key="place" :svg :alt="`Draw ${place + 1}`" />
      </div>
    </template>
  </div>
</template>

<style scoped>
.pictures {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
}
</style>
