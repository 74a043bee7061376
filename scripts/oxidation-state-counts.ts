// Counts how often each oxidation state occurs in a table of phases, and writes the weights of the guess:
//   npx node scripts/oxidation-state-counts.ts TABLE.csv.gz
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { sum } from '../src-main/base/statistics.ts';
import type { Composition } from '../src-main/chem/composition.ts';
import { element, ELEMENT_COUNT } from '../src-main/chem/elements.ts';
import { readPhaseTable } from '../src-main/formats/table/read-phase-table.ts';
import { ROOT } from './commands.ts';

/**
 * The states that the Materials Project's corrections allowed in 2023. They are wider than those of the check for charge
 * balance, which asks what is usual.
 */
const STATES: readonly (readonly [string, readonly number[]])[] = [
  ['Li Na K Rb Cs', [1]],
  ['Be Mg Ca Sr Ba Zn Cd', [2]],
  ['Al Y Pm Gd Dy Ho Er Tm Lu Ac', [3]],
  ['Hf Th', [4]],
  ['Sc Fe Ga La Nd Sm Eu Yb', [2, 3]],
  ['Ce Pr Tb Rh', [3, 4]],
  ['Ti Zr Ge Sn', [2, 3, 4]],
  ['V Nb', [2, 3, 4, 5]],
  ['Cr Mo W Ru', [2, 3, 4, 5, 6]],
  ['Mn', [2, 3, 4, 7]],
  ['Co Ni', [1, 2, 3, 4]],
  ['Cu Ag In', [1, 2, 3]],
  ['Pd Pb', [2, 4]],
  ['Ta Ir Pa', [3, 4, 5]],
  ['U', [3, 4, 5, 6]],
  ['Re Np Pu', [3, 4, 5, 6, 7]],
  ['Tc', [-3, -1, 1, 2, 3, 4, 5, 6, 7]],
  ['Os', [-2, -1, 1, 2, 3, 4, 5, 6, 7, 8]],
  ['Pt', [-2, 2, 4, 5, 6]],
  ['Au', [-1, 1, 2, 3, 5]],
  ['Hg', [1, 2]],
  ['Tl', [1, 3]],
  ['Bi', [1, 2, 3, 5]],
  ['H', [-1, 1]],
  ['B', [-3, 3]],
  ['C', [-4, -3, -2, 2, 3, 4]],
  ['Si', [-4, 4]],
  ['N', [-3, -2, -1, 1, 3, 5]],
  ['P', [-3, -2, -1, 3, 4, 5]],
  ['As', [-3, -2, -1, 2, 3, 5]],
  ['Sb', [-3, -2, -1, 3, 5]],
  ['O', [-2]],
  ['S', [-2, -1, 2, 4, 6]],
  ['Se Te', [-2, -1, 4, 6]],
  ['F Cl', [-1]],
  ['Br I', [-1, 5]],
];

const STATES_OF_SYMBOL = new Map(
  STATES.flatMap(([symbols, states]) => symbols.split(' ').map((symbol) => [symbol, states])),
);

function ionName(symbol: string, state: number): string {
  return `${symbol} ${String(state)}`;
}

/** Every neutral way to give each element one state, with no cation more electronegative than an anion. */
function neutralAssignments(composition: Composition): string[][] {
  const parts = [...composition]
    .map(([number, amount]) => ({ ...element(number), amount }))
    .sort((a, b) => a.electronegativity - b.electronegativity);
  let assignments: number[][] = [[]];
  for (const { symbol } of parts)
    assignments = assignments.flatMap((before) =>
      (STATES_OF_SYMBOL.get(symbol) ?? [])
        .filter((state) => state < 0 || before.every((earlier) => earlier > 0))
        .map((state) => [...before, state]),
    );
  return assignments
    .filter((states) => sum(states.map((state, place) => state * parts[place].amount)) === 0)
    .map((states) => parts.map(({ symbol }, place) => ionName(symbol, states[place])));
}

const table = process.argv.at(2);
if (table === undefined)
  throw new Error('Name a gzipped table of phases with their energies above the hull.');
const stable = readPhaseTable(gunzipSync(readFileSync(table))).phases.filter(
  ({ statedAboveHull }) => statedAboveHull === 0,
);
const counts = new Map<string, number>();
let compounds = 0;
for (const { composition } of stable) {
  const assignments = neutralAssignments(composition);
  if (assignments.length > 0) compounds++;
  for (const ion of assignments.flat()) counts.set(ion, (counts.get(ion) ?? 0) + 1 / assignments.length);
}

const rows = Array.from({ length: ELEMENT_COUNT }, (_, index) => element(index + 1).symbol).flatMap(
  (symbol) => {
    const pairs = STATES_OF_SYMBOL.get(symbol)?.map(
      (state) => `[${String(state)}, ${String(Math.round(counts.get(ionName(symbol, state)) ?? 0))}]`,
    );
    return pairs === undefined ? [] : `  ${symbol}: [${pairs.join(', ')}],`;
  },
);
writeFileSync(
  join(ROOT, 'src-main', 'stability', 'oxidation-state-counts.ts'),
  `/**
 * Each element's oxidation states, and how many of ${compounds.toLocaleString('en-US')} stable Materials Project compounds have each. A compound
 * whose charges balance in several ways is shared among them. Written by scripts/oxidation-state-counts.ts.
 */
// prettier-ignore
export const OXIDATION_STATE_COUNTS: Partial<Record<string, readonly (readonly [number, number])[]>> = {
${rows.join('\n')}
};
`,
);
