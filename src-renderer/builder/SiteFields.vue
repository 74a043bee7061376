<script setup lang="ts">
import { computed } from 'vue';
import type { GroupDescription } from '../../src-main/symmetry/wyckoff.ts';
import { letterOf, positionOf, type SiteForm } from './recipe.ts';

const { group, number } = defineProps<{ group: GroupDescription; number: number }>();
const site = defineModel<SiteForm>({ required: true });
const emit = defineEmits<{ remove: [] }>();

const position = computed(() => positionOf(group, site.value));
</script>

<template>
  <div class="row wrap site" role="group" :aria-label="`Site ${number}`">
    <input v-model.lazy="site.symbol" class="short" aria-label="Element" placeholder="O" maxlength="2" />
    <select
      class="grow"
      aria-label="Wyckoff position"
      :value="letterOf(position)"
      @change="site.letter = ($event.target as HTMLSelectElement).value"
    >
      <option v-for="own in group.positions" :key="own.name" :value="letterOf(own)">
        {{ own.name }}: {{ own.coordinates }}
      </option>
    </select>
    <input
      v-model.lazy="site.occupancy"
      class="short"
      type="number"
      step="any"
      min="0"
      max="1"
      aria-label="Occupancy"
      title="Occupancy"
    />
    <button class="quiet" aria-label="Remove the site" @click="emit('remove')">✕</button>
    <div v-if="position.free.length > 0" class="row coordinates">
      <label v-for="axis in position.free" :key="axis" class="check"
        ><i>{{ axis }}</i> <input v-model.lazy="site.coordinates[axis]" class="narrow"
      /></label>
    </div>
  </div>
</template>

<style scoped>
.site {
  gap: 4px 6px;
}

.short {
  width: 56px;
}

.coordinates {
  width: 100%;
  padding-left: 20px;
}
</style>
