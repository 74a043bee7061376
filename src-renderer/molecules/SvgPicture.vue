<script setup lang="ts">
defineProps<{ svg: string; alt: string }>();
</script>

<template>
  <!-- As an image, in which nothing can run. -->
  <img :src="`data:image/svg+xml,${encodeURIComponent(svg)}`" :alt />
</template>

<style scoped>
img {
  max-width: 100%;
  object-fit: contain;
}

:root[data-theme='dark'] img {
  filter: invert(0.9) hue-rotate(180deg);
}
</style>
