<script setup lang="ts">
import { type ColorScale, gradientOf } from './color-scale.ts';
import { showValue } from './format.ts';

defineProps<{ scale: ColorScale; title: string }>();
</script>

<template>
  <div class="small scale">
    <div class="bar" :style="{ background: gradientOf(scale) }" />
    <div class="row">
      <span>{{ showValue(Number(scale.low.toPrecision(3))) }}</span>
      <span class="muted grow clipped" :title>{{ title }}</span>
      <span>{{ showValue(Number(scale.high.toPrecision(3))) }}</span>
    </div>
  </div>
</template>

<style scoped>
.scale {
  width: min(460px, 100%);
  text-align: center;
}

.bar {
  height: 9px;
  margin-bottom: 3px;
  border-radius: 5px;
}
</style>
