<script setup lang="ts">
import { RouterLink, RouterView, useRoute } from 'vue-router';
import { useAnswer } from '../shared/requests.ts';

const route = useRoute();
const { data: searches } = useAnswer(
  'GET /explorations',
  () => ({}),
  () => route.path,
);
</script>

<template>
  <div class="with-list narrow-list">
    <aside v-if="searches?.length" class="field" aria-label="Searches">
      <RouterLink class="button new" to="/explore">New search</RouterLink>
      <RouterLink
        v-for="{ id, title } in searches"
        :key="id"
        class="list-link clipped"
        :title
        :to="`/explore/${id}`"
        >{{ title }}</RouterLink
      >
    </aside>
    <RouterView :key="route.fullPath" />
  </div>
</template>
