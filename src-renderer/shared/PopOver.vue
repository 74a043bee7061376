<script setup lang="ts">
import { ref, useId, useTemplateRef } from 'vue';

/** A `menu` closes when one of its buttons is pressed. */
defineProps<{ title: string; menu?: boolean }>();

const id = useId();
const [opener, panel] = [useTemplateRef('opener'), useTemplateRef('panel')];
const place = ref<Record<string, string>>({});

function position(): void {
  const { bottom = 0, right = 0 } = opener.value?.getBoundingClientRect() ?? {};
  place.value = {
    top: `${bottom + 4}px`,
    right: `${Math.min(innerWidth - right, innerWidth - 340)}px`,
    maxHeight: `${innerHeight - bottom - 16}px`,
  };
}
</script>

<template>
  <button ref="opener" type="button" :popovertarget="id" @click="position">
    {{ title }} <span aria-hidden="true">▾</span>
  </button>
  <div
    :id
    ref="panel"
    popover
    class="card"
    :class="{ menu }"
    :style="place"
    @click="menu && panel?.hidePopover()"
  >
    <div class="stack"><slot /></div>
  </div>
</template>

<style scoped>
.card {
  inset: auto;
  margin: 0;
  color: inherit;
  box-shadow: 0 8px 28px #0003;
}

.menu {
  padding: 6px;
}

.menu .stack {
  gap: 0;
}

.menu :slotted(:is(button, a)) {
  border: 0;
  font-weight: 400;
  text-align: left;
}
</style>
