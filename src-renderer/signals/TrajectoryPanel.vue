<script setup lang="ts">
import { computed, onBeforeUnmount, ref, shallowRef, watch } from 'vue';
import type { Structure } from '../../src-main/chem/structure.ts';
import type { Prediction } from '../../src-main/learn/model/predictor.ts';
import DynamicsCard from '../dynamics/DynamicsCard.vue';
import { api, type ModelName } from '../shared/api.ts';
import { showHeading, showName } from '../shared/format.ts';
import LinePlot from '../shared/LinePlot.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import LastFrame from './LastFrame.vue';
import SignalDialog from './SignalDialog.vue';
import TrajectoryPlayer from './TrajectoryPlayer.vue';

const { entry } = defineProps<{ entry: number; name: string; first: Structure }>();

/** Enough for a curve, and few enough to wait for. */
const PREDICTED_FRAMES = 40;

/** Frames. Nothing diffuses in a relaxation, but a long run that looks like one may be a quench. */
const LONG_RUN = 100;

const { data: view, error } = useAnswer('GET /entries/:id/trajectory', () => ({ id: entry }));
const { data: run, error: runError } = useAnswer('GET /entries/:id/run', () => ({ id: entry }));
const { data: diffusion } = useAnswer('GET /entries/:id/diffusion', () => ({ id: entry }));
const { isBusy, error: predictionError, attempt } = useAction();
const [frame, isAsking, model, shown] = [ref(0), ref(false), ref<ModelName>('bundled'), ref(0)];
const predictions = shallowRef<(Prediction & { frame: number })[]>([]);
let isOpen = true;
onBeforeUnmount(() => (isOpen = false));
watch(run, (own) => (frame.value = own?.isRelaxation ? (own.energies?.length ?? 1) - 1 : 0));

/** Without those that the player's curves and the pressure stand for. */
const otherSeries = computed(() => {
  const shownElsewhere = ['time', 'energy', 'largest_force', ...(run.value?.calculation?.labels ?? [])];
  return view.value?.series.filter(([name]) => !shownElsewhere.includes(name)) ?? [];
});
const curves = computed(() => [
  ...(predictions.value.at(0)?.targets ?? []).map(({ name, unit, probabilities }, target) => ({
    title: probabilities ? `chance of ${showName(name)}` : showHeading(`predicted ${name}`, unit),
    xs: predictions.value.map((prediction) => prediction.frame + 1),
    values: predictions.value.map(
      ({ targets }) =>
        Object.values(targets[target].probabilities ?? {}).at(-1) ?? Number(targets[target].value),
    ),
  })),
  ...(run.value?.pressures ? [{ title: 'pressure (GPa)', xs: undefined, values: run.value.pressures }] : []),
  ...otherSeries.value.map(([name, values]) => ({ title: showName(name), xs: undefined, values })),
]);
const curve = computed(() => curves.value.at(shown.value));

async function predict(frames: number): Promise<void> {
  const [chosen, stride] = [model.value, Math.ceil(frames / PREDICTED_FRAMES)];
  [predictions.value, shown.value] = [[], 0];
  for (let own = 0; own < frames && isOpen; own += stride)
    predictions.value = [
      ...predictions.value,
      {
        ...(await api('GET /entries/:id/frames/:frame/prediction', { id: entry, frame: own, model: chosen })),
        frame: own,
      },
    ];
}
</script>

<template>
  <ProblemNote :text="error ?? runError" />
  <div v-if="view && run" class="with-side">
    <TrajectoryPlayer v-model="frame" :entry :first :to="view.frames" :run />
    <div class="stack scrolls">
      <slot />
      <DynamicsCard v-if="view.dynamics" :entry :run="view.dynamics" />
      <LastFrame :entry :run />
      <section v-if="!run.isRelaxation || view.frames >= LONG_RUN" class="card field" aria-label="Diffusion">
        <div class="row small compact">
          <h2 class="grow">Mean squared displacement</h2>
          <button @click="isAsking = true">Make a signal…</button>
        </div>
        <LinePlot
          v-if="diffusion"
          label="Mean squared displacement by element"
          :titles="[diffusion.interval ? 'lag (fs)' : 'lag (frames)', 'Å²']"
          :xs="diffusion.lags.map((lag) => (diffusion?.interval ? 1000 * lag * diffusion.interval : lag))"
          :lines="diffusion.curves.map(([name, values]) => ({ name, values }))"
        />
        <p v-for="[symbol, coefficient] in diffusion?.coefficients" :key="symbol" class="small muted">
          {{ symbol }}
          {{
            coefficient === null
              ? 'does not diffuse measurably in this run'
              : `diffuses at about ${coefficient.toExponential(1)} cm²/s`
          }}.
        </p>
      </section>
      <section class="card stack" aria-label="Along the run">
        <div class="row small compact">
          <ModelSelect v-model="model" class="grow" />
          <button :disabled="isBusy" @click="attempt(() => predict(view!.frames))">
            Predict along the run
          </button>
        </div>
        <ProblemNote :text="predictionError" />
        <template v-if="curve">
          <select v-model="shown" aria-label="Quantity">
            <option v-for="({ title }, place) in curves" :key="title" :value="place">{{ title }}</option>
          </select>
          <LinePlot
            :label="`${curve.title} by frame`"
            :titles="['frame', '']"
            :xs="curve.xs"
            :lines="[{ name: curve.title, values: curve.values }]"
          />
        </template>
        <p v-for="warning in predictions.at(0)?.warnings" :key="warning" class="notice">{{ warning }}</p>
        <p class="small muted">A model that learned from relaxed crystals is less sure of hot ones.</p>
      </section>
    </div>
    <SignalDialog
      v-if="isAsking"
      :entry
      :name
      :first
      :quantities="view.quantities"
      @close="isAsking = false"
    />
  </div>
</template>
