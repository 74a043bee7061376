<script setup lang="ts">
import { RouterLink, RouterView, useRoute } from 'vue-router';
import { useWorkspace } from '../shared/workspace.ts';

const [workspace, route] = [useWorkspace(), useRoute()];
</script>

<template>
  <div class="with-list narrow-list">
    <aside v-if="workspace.screenings.length > 0" class="field" aria-label="Screenings">
      <RouterLink class="button new" to="/screening">New screening</RouterLink>
      <RouterLink
        v-for="{ id, datasetName, model, potential } in workspace.screenings"
        :key="id"
        class="list-link"
        :to="`/screening/${id}`"
      >
        <span class="clipped line-below">{{ id }} · {{ datasetName }}</span>
        <span class="small muted clipped line-below">by {{ potential?.name ?? model }}</span>
      </RouterLink>
    </aside>
    <RouterView :key="route.fullPath" />
  </div>
</template>
