<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import { RouterView, useRouter } from 'vue-router';
import { MAIN_SCREENS } from '../../src-main/desktop/main-screens.ts';
import ChooseButton from '../import/ChooseButton.vue';
import DropTarget from '../import/DropTarget.vue';
import { useImportFlow } from '../import/import-flow.ts';
import ImportDialog from '../import/ImportDialog.vue';
import { desktop } from '../shared/desktop.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useShortcuts } from '../shared/shortcuts.ts';
import { useWorkspace } from '../shared/workspace.ts';
import NoticeStack from './NoticeStack.vue';
import ShortcutList from './ShortcutList.vue';
import SideBar from './SideBar.vue';

const [workspace, flow, router] = [useWorkspace(), useImportFlow(), useRouter()];
const [main, chooser] = [useTemplateRef('main'), useTemplateRef('chooser')];
const showsShortcuts = ref(false);

void workspace.connect();
// Loaded ahead, so that a dropped file need not wait for the viewer's code.
void import('../structure/StructureScreen.vue');
desktop?.onGoTo((path) => void router.push(path));

// In the desktop app the menu has these keys.
const ofMenu = {
  ...Object.fromEntries(
    MAIN_SCREENS.map(({ path }, place) => [`ctrl+${place + 1}`, () => router.push(path)]),
  ),
  'ctrl+o': () => chooser.value?.choose(),
};
useShortcuts({
  ...(desktop ? {} : ofMenu),
  '?': () => (showsShortcuts.value = true),
  '/': () => main.value?.querySelector<HTMLElement>('input[type=search]')?.focus(),
});
</script>

<template>
  <div class="app">
    <button class="skip" @click="main?.focus()">Skip to the screen</button>
    <SideBar @shortcuts="showsShortcuts = true" />
    <main ref="main" tabindex="-1">
      <ProblemNote class="offline" :text="workspace.connectionError" />
      <RouterView v-if="workspace.isLoaded" />
    </main>
    <ImportDialog v-if="flow.isOpen" />
    <ShortcutList v-if="showsShortcuts" @close="showsShortcuts = false" />
    <NoticeStack />
    <DropTarget />
    <div hidden><ChooseButton ref="chooser" kind="files" /></div>
  </div>
</template>

<style scoped>
.app {
  display: grid;
  grid-template: 100vh / 200px minmax(0, 1fr);
}

main {
  outline: none;
}

.offline {
  position: fixed;
  z-index: 5;
  inset: 12px 12px auto 212px;
}

.skip {
  position: fixed;
  z-index: 9;
  top: -50px;
  left: 12px;
}

.skip:focus {
  top: 12px;
}
</style>
