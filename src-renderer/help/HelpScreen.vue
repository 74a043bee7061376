<script setup lang="ts">
import { useClipboard } from '@vueuse/core';
import { computed, shallowRef } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { type Check, checkText } from '../../src-main/doctor/check.ts';
import { events } from '../shared/api.ts';
import { desktop } from '../shared/desktop.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';

const checks = shallowRef<Check[]>([]);
const { isBusy, error, attempt } = useAction();
// The desktop app's window has no permissions, which the older way of copying does not need.
const { copy, copied } = useClipboard({ legacy: true });
const summary = computed((): string => {
  const failed = checks.value.filter(({ ok }) => !ok).length;
  return isBusy.value ? 'Checking…' : failed === 0 ? 'All is well.' : `${counted(failed, 'check')} failed.`;
});

async function examine(): Promise<void> {
  checks.value = [];
  for await (const check of events('POST /doctor')) checks.value = [...checks.value, check];
}
</script>

<template>
  <div class="screen centred">
    <h1>Help</h1>
    <section class="card stack" aria-label="This computer">
      <div class="row">
        <h2 class="grow">This computer</h2>
        <span v-if="isBusy || (checks.length > 0 && !error)" role="status">{{ summary }}</span>
        <button v-if="checks.length > 0 && !isBusy" @click="copy(checks.map(checkText).join('\n'))">
          {{ copied ? 'Copied' : 'Copy the report' }}
        </button>
        <button class="primary" :disabled="isBusy" @click="attempt(examine)">Check this computer</button>
      </div>
      <p class="small muted">
        If something does not work, run the check and paste its report into your message. The report holds no
        keys and no private paths. To test the network, the check makes one request to the server of the
        downloads.
        <template v-if="desktop">The Help menu also shows the log.</template>
      </p>
      <ProblemNote :text="error" />
      <table v-if="checks.length > 0">
        <thead>
          <tr>
            <th>Check</th>
            <th>Result</th>
            <th>What was found</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, ok, detail } in checks" :key="name">
            <td>{{ name }}</td>
            <td :class="ok ? 'good' : 'warning'">{{ ok ? 'OK' : 'Failed' }}</td>
            <td>{{ detail }}</td>
          </tr>
        </tbody>
      </table>
    </section>
  </div>
</template>
