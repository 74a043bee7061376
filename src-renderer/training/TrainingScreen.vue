<script setup lang="ts">
import { ref } from 'vue';
import { RouterLink, RouterView, useRoute, useRouter } from 'vue-router';
import { showName } from '../shared/format.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { validationSummary } from './metrics.ts';
import StatusBadge from './StatusBadge.vue';

const workspace = useWorkspace();
const [route, router] = [useRoute(), useRouter()];
const compared = ref<number[]>([]);
</script>

<template>
  <div class="with-list">
    <aside v-if="workspace.runs.length > 0" class="stack" aria-label="Runs">
      <div class="row">
        <RouterLink class="button" to="/training">New run</RouterLink>
        <button
          :disabled="compared.length < 2"
          title="Tick two or more runs"
          @click="router.push(`/training/compare/${compared.toSorted((a, b) => a - b).join('-')}`)"
        >
          Compare
        </button>
      </div>
      <ul>
        <li v-for="run in workspace.runs" :key="run.id" class="row">
          <input v-model="compared" type="checkbox" :value="run.id" :aria-label="`Compare run ${run.id}`" />
          <RouterLink class="list-link grow" :to="`/training/runs/${run.id}`">
            <span class="row">
              <span class="grow clipped">{{ run.id }} · {{ run.settings.arch }}</span>
              <StatusBadge :status="run.status" />
            </span>
            <span class="small muted clipped line-below">{{
              run.variant || showName(run.settings.targets.join(', '))
            }}</span>
            <span class="small muted clipped line-below" title="On the validation set">{{
              validationSummary(run)
            }}</span>
          </RouterLink>
        </li>
      </ul>
    </aside>
    <RouterView :key="route.fullPath" />
  </div>
</template>

<style scoped>
ul {
  margin: 0;
  padding: 0;
  overflow-y: auto;
}

li {
  gap: 2px;
}
</style>
