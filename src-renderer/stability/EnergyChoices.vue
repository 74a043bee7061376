<script setup lang="ts">
import { ref } from 'vue';
import { ENERGY_UNITS } from '../../src-main/stability/energy-units.ts';

defineProps<{ name: string }>();
const emit = defineEmits<{ read: [choices: { energy?: string; energyUnit?: string }] }>();
const [column, unit] = [ref(''), ref<string>()];
</script>

<template>
  <form
    class="row wrap"
    @submit.prevent="emit('read', { energy: column.trim() || undefined, energyUnit: unit })"
  >
    <label class="row"
      >Column of energies <input v-model="column" placeholder="Found by its heading"
    /></label>
    <label class="row"
      >Unit
      <select v-model="unit">
        <option :value="undefined">As the table says</option>
        <option v-for="choice in ENERGY_UNITS" :key="choice">{{ choice }}</option>
      </select>
    </label>
    <button>Read {{ name }} again</button>
  </form>
</template>
