import { usePreferredDark } from '@vueuse/core';
import { computed, watchEffect } from 'vue';
import { remembered } from './remembered.ts';

const isSystemDark = usePreferredDark();

export const themeChoice = remembered<'system' | 'light' | 'dark'>('theme', 'system');

export const isDark = computed((): boolean =>
  themeChoice.value === 'system' ? isSystemDark.value : themeChoice.value === 'dark',
);

// At once, so that whoever reads a colour after a change finds the new one.
watchEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'), {
  flush: 'sync',
});
