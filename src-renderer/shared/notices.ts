import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';

export interface Notice {
  readonly text: string;
  readonly isProblem?: boolean;
  readonly action?: { readonly title: string; readonly run: () => Promise<unknown> };
}

const [SHOWN_MS, MOST_SHOWN] = [12_000, 3];

/** Short messages in the window's corner. Problems stay until they are dismissed. */
export const useNotices = defineStore('notices', () => {
  const shown = shallowRef<Notice[]>([]);

  function dismiss(notice: Notice): void {
    shown.value = shown.value.filter((other) => other !== notice);
  }

  function show(notice: Notice): void {
    shown.value = [...shown.value.filter(({ text }) => text !== notice.text), notice].slice(-MOST_SHOWN);
    if (notice.isProblem !== true) setTimeout(dismiss, SHOWN_MS, notice);
  }

  /** For work that has no place of its own to show a failure. */
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (cause) {
      show({ text: describeError(cause), isProblem: true });
    }
  }

  return { shown, show, dismiss, attempt };
});
