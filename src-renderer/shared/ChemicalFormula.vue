<script setup lang="ts">
defineProps<{ formula: string }>();
</script>

<template>
  <span>
    <component
      :is="index % 2 === 1 ? 'sub' : 'span'"
      v-for="(part, index) in formula.split(/([\d.]+)/)"
      :key="index"
      >{{ part }}</component
    >
  </span>
</template>

<style scoped>
sub {
  font-size: 0.75em;
  line-height: 0;
}
</style>
