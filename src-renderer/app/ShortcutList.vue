<script setup lang="ts">
import ModalDialog from '../shared/ModalDialog.vue';

const emit = defineEmits<{ close: [] }>();

const CTRL = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl+';
const SHORTCUTS = [
  ['Open or import files', `${CTRL}O`],
  ['Go to a screen of the side bar', `${CTRL}1 to ${CTRL}6`],
  ['Search', '/'],
  ['Undo and redo an edit of a structure', `${CTRL}Z, ${CTRL}Shift+Z`],
  ['In the viewer: turn', 'drag, or the arrow keys'],
  ['zoom, and move', 'wheel or + and −; right drag'],
  ['look along an axis, and reset', 'a, b, c; r'],
  ['measure, and clear', 'click up to four atoms; Esc'],
  ['This list', '?'],
];
</script>

<template>
  <ModalDialog title="Shortcuts" @close="emit('close')">
    <dl class="facts">
      <template v-for="[action, keys] in SHORTCUTS" :key="action">
        <dt>{{ action }}</dt>
        <dd>{{ keys }}</dd>
      </template>
    </dl>
    <div class="row ends"><button type="button" class="primary" @click="emit('close')">Close</button></div>
  </ModalDialog>
</template>
