<script setup lang="ts">
import { computed, reactive } from 'vue';
import { asSentence, counted } from '../../src-main/base/text.ts';
import { crystalLattice, siteCount, type Structure, volumePerSite } from '../../src-main/chem/structure.ts';
import { DEFAULT_FMAX } from '../../src-main/simulate/relax.ts';
import { showCell, showSpaceGroup } from '../shared/format.ts';
import PotentialSelect from '../shared/PotentialSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useWorkspace } from '../shared/workspace.ts';
import type { RelaxChoices } from './use-relaxation.ts';
import RelaxationCurves from './RelaxationCurves.vue';
import type { AnyRun, Playback } from './use-playback.ts';
import { useVerdictChoices } from './use-verdict.ts';

const {
  structure,
  run = undefined,
  playback,
} = defineProps<{ structure: Structure; run?: AnyRun; playback: Playback }>();
const emit = defineEmits<{
  relax: [choices: RelaxChoices];
  keep: [relaxed: Structure, title: string];
  close: [];
}>();

const [workspace, { potential }] = [useWorkspace(), useVerdictChoices()];
const form = reactive({ movesCell: true, shake: false, fmax: DEFAULT_FMAX, potential: potential.value });
const place = playback.place;
const frames = computed(() => playback.frames.value);
const last = computed(() => frames.value.at(-1));
const ending = computed(() => {
  const result = run?.result.value;
  if (result === undefined) return undefined;
  const [relaxed, problem] =
    'verdict' in result
      ? [result.relaxed, result.relaxed ? undefined : result.summary]
      : [result, result.reason && asSentence(result.reason)];
  return { problem, steps: relaxed?.steps ?? 0, group: relaxed?.spaceGroup?.symbol };
});
const growth = computed((): string => {
  const [before, after] = [run?.start, last.value?.structure].map((one) => one && volumePerSite(one));
  return before && after
    ? `; volume ${after < before ? '−' : '+'}${Math.abs(100 * (after / before - 1)).toFixed(1)}%`
    : '';
});
const fixedCount = computed((): number => structure.fixed?.filter(Boolean).length ?? 0);

function relax(): void {
  const { movesCell, shake, fmax } = form;
  emit('relax', {
    fixedCell: !movesCell,
    shake,
    fmax,
    potential: form.potential,
    seed: Date.now() % 2 ** 31,
  });
}
</script>

<template>
  <section class="stack small compact relaxation" aria-label="Relaxation">
    <form class="row wrap" @submit.prevent="relax">
      <h2 class="grow">Relaxation</h2>
      <label v-if="crystalLattice(structure)" class="check"
        ><input v-model="form.movesCell" type="checkbox" />Cell too</label
      >
      <label class="check" title="Displace the atoms at random first, so that the symmetry can break"
        ><input v-model="form.shake" type="checkbox" />Shake loose</label
      >
      <label class="check" title="The largest force that may remain"
        >To
        <input v-model="form.fmax" class="force" type="number" step="any" min="0.0001" max="10" required />
        eV/Å</label
      >
      <PotentialSelect v-if="workspace.potentialKeys.length > 1" v-model="form.potential" class="potential" />
      <button v-if="run?.isRunning.value" type="button" @click="run.stop()">Stop</button>
      <button v-else :class="{ primary: !run }">{{ run ? 'Relax again' : 'Start' }}</button>
      <button type="button" class="quiet" aria-label="Close the relaxation" @click="emit('close')">✕</button>
    </form>
    <p v-if="fixedCount > 0" class="muted">
      {{ counted(fixedCount, 'atom is', 'atoms are') }} held in place, as the file asks.
    </p>
    <template v-if="run">
      <RelaxationCurves
        v-if="run.steps.value.length > 0"
        :steps="run.steps.value"
        :marked="frames.at(place)?.step ?? 0"
        :sites="siteCount(last?.structure ?? structure)"
        @seek="(wanted) => (place = frames.findLastIndex(({ step }) => step <= wanted))"
      />
      <div v-if="frames.length > 1" class="row">
        <button :aria-pressed="place === 0" @click="place = 0">Before</button>
        <input
          v-model.number="place"
          class="grow"
          type="range"
          min="0"
          :max="frames.length - 1"
          aria-label="Step"
        />
        <button :aria-pressed="place === frames.length - 1" @click="place = frames.length - 1">After</button>
        <button @click="playback.replay">Replay</button>
        <button
          v-if="ending && last"
          :class="{ primary: !ending.problem }"
          title="Go on with it, to save, export or edit"
          @click="emit('keep', last.structure, ending.problem ? 'not fully relaxed' : 'relaxed')"
        >
          Keep the result
        </button>
      </div>
      <ProblemNote :text="run.error.value ?? ending?.problem" />
      <p v-if="ending && !ending.problem && last" class="muted" role="status">
        Converged in {{ counted(ending.steps, 'step')
        }}{{ ending.group ? `, as ${showSpaceGroup(ending.group)}` : '' }}{{ growth }}.
        <template v-if="crystalLattice(structure)"
          >Before: {{ showCell(run.start) }}. After: {{ showCell(last.structure) }}.</template
        >
      </p>
    </template>
  </section>
</template>

<style scoped>
.relaxation {
  flex: none;
  gap: 6px;
  max-height: 60%;
  padding: 8px 12px;
  border-top: 1px solid var(--line);
}

form {
  gap: 5px;
}

h2 {
  min-width: max-content;
}

.potential {
  max-width: 126px;
}

.force {
  width: 58px;
}
</style>
