<script setup lang="ts">
import { computed } from 'vue';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';

const { points } = defineProps<{ points: readonly NamedPrediction[]; classes: readonly string[] }>();
const cells = computed(() => Map.groupBy(points, ({ actual, predicted }) => `${actual} ${predicted}`));
</script>

<template>
  <div class="matrix" tabindex="0">
    <table>
      <thead>
        <tr>
          <th>Label ↓ Predicted →</th>
          <th v-for="name in classes" :key="name" class="number">{{ name }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(name, actual) in classes" :key="name">
          <th scope="row">{{ name }}</th>
          <td
            v-for="(_, predicted) in classes"
            :key="predicted"
            class="number"
            :class="{ right: actual === predicted }"
          >
            {{ cells.get(`${actual} ${predicted}`)?.length ?? 0 }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.matrix {
  max-height: 290px;
  overflow: auto;
}

.right {
  background: var(--accent-wash);
}
</style>
