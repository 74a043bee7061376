<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import { element, placeInTable } from '../../src-main/chem/elements.ts';

/** A click wants an element, the next excludes it (unless `wantOnly`), the next frees it. */
const { shades = undefined, wantOnly } = defineProps<{
  /** By symbol: from 0 to 1, and the number in words. Elements without one are dimmed. */
  shades?: ReadonlyMap<string, { readonly share: number; readonly text: string }>;
  wantOnly?: boolean;
}>();
const wanted = defineModel<string[]>('wanted', { required: true });
const excluded = defineModel<string[]>('excluded', { default: () => [] });

const CELLS = Array.from({ length: 103 }, (_, index) => {
  const { period, group, fPlace } = placeInTable(index + 1);
  return {
    ...element(index + 1),
    row: fPlace > 0 ? period + 2 : period,
    column: fPlace > 0 ? fPlace + 3 : group,
  };
});
const STEPS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
};

const table = useTemplateRef('table');
/** One stop for the Tab key; the arrows move within. */
const focused = ref(0);

function cycle(symbol: string): void {
  const [wasWanted, wasExcluded] = [wanted.value.includes(symbol), excluded.value.includes(symbol)];
  wanted.value =
    wasWanted || wasExcluded ? wanted.value.filter((other) => other !== symbol) : [...wanted.value, symbol];
  excluded.value =
    wasWanted && !wantOnly ? [...excluded.value, symbol] : excluded.value.filter((other) => other !== symbol);
}

function move(event: KeyboardEvent): void {
  const [down, right] = STEPS[event.key] ?? [0, 0];
  const { row, column } = CELLS[focused.value];
  const reachable = Array.from({ length: 17 }, (_, step) =>
    CELLS.findIndex(
      (cell) => cell.row === row + down * (step + 1) && cell.column === column + right * (step + 1),
    ),
  );
  if (down + right === 0) return;
  event.preventDefault();
  table.value?.querySelectorAll('button')[reachable.find((index) => index >= 0) ?? focused.value].focus();
}

function backgroundOf(symbol: string): string | undefined {
  const share = shades?.get(symbol)?.share;
  return share === undefined
    ? undefined
    : `color-mix(in srgb, #e8793a ${(6 + 54 * share).toFixed(0)}%, var(--surface))`;
}
</script>

<template>
  <div ref="table" class="periodic" role="group" aria-label="Periodic table" @keydown="move">
    <button
      v-for="({ symbol, name, row, column }, index) in CELLS"
      :key="symbol"
      type="button"
      :class="{
        wanted: wanted.includes(symbol),
        excluded: excluded.includes(symbol),
        absent: shades && !shades.has(symbol),
      }"
      :style="{ gridRow: row + Number(row > 7), gridColumn: column, '--shade': backgroundOf(symbol) }"
      :title="[name, shades?.get(symbol)?.text].filter(Boolean).join(': ')"
      :aria-label="`${symbol}, ${name}${excluded.includes(symbol) ? ', excluded' : ''}`"
      :aria-pressed="wanted.includes(symbol)"
      :tabindex="index === focused ? 0 : -1"
      @focus="focused = index"
      @click="cycle(symbol)"
    >
      {{ symbol }}
    </button>
  </div>
</template>

<style scoped>
.periodic {
  display: grid;
  grid-template: repeat(7, 24px) 2px repeat(2, 24px) / repeat(18, minmax(24px, 34px));
  gap: 1px;
}

.periodic button {
  min-height: 0;
  padding: 0;
  border-color: transparent;
  border-radius: 4px;
  background: var(--shade, var(--raised));
  font-size: 11px;
}

.periodic .absent {
  background: none;
  color: var(--muted);
}

.periodic button:hover {
  border-color: var(--accent);
}

.periodic .wanted {
  background: var(--accent);
  color: var(--on-accent);
}

.periodic .excluded {
  border-color: var(--danger);
  background: var(--danger-wash);
  color: var(--danger);
  text-decoration: line-through;
}
</style>
