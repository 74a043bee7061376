<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { RunView } from '../../src-main/workbench/run-view.ts';
import RelaxationCurves from '../verdict/RelaxationCurves.vue';

/** `frame` counts from 0, and the plots from 1, as the player does. */
const { run } = defineProps<{ run: RunView; frame: number; sites: number }>();
const emit = defineEmits<{ seek: [frame: number] }>();

const unconverged = computed(() => new Set(run.unconverged));
const steps = computed(() =>
  (run.energies ?? run.largestForces ?? []).map((_, frame) => ({
    step: frame + 1,
    energy: run.energies?.[frame] ?? null,
    force: run.largestForces?.[frame] ?? null,
    isUnconverged: unconverged.value.has(frame),
  })),
);
</script>

<template>
  <section v-if="steps.length > 1" class="small curves" aria-label="Energy and force">
    <RelaxationCurves
      :steps
      :marked="frame + 1"
      :sites
      :is-dynamics="!run.isRelaxation"
      @seek="emit('seek', $event - 1)"
    />
    <p v-if="unconverged.size > 0" class="muted">
      <span class="mark" aria-hidden="true">◆</span> The electrons did not converge in
      {{ counted(unconverged.size, 'frame')
      }}<strong v-if="unconverged.has(frame)" class="mark">, such as this one</strong>.
    </p>
  </section>
</template>

<style scoped>
.curves {
  padding: 6px 12px;
  border-top: 1px solid var(--line);
}

.mark {
  color: var(--danger);
}
</style>
