// Which row of a table of edges is its header, and which columns hold the ends, the weights and the directions.
import { quote } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { isMissing } from '../labels.ts';
import { looksNumeric } from '../table/decimal-mark.ts';
import type { Row } from '../table/delimited.ts';
import { headingsOf, type Table } from './numeric-table.ts';

export interface EdgeLayout {
  readonly rows: readonly Row[];
  readonly ends: readonly [number, number];
  readonly weight: number | undefined;
  /** Gephi's "Type", or a column "directed". */
  readonly direction: number | undefined;
  readonly warnings: readonly string[];
}

const [SOURCE, TARGET] = [
  /^(?:source|src|from|node(?:id)?1?|id1|u)(?:id|name|node|nodeid)?$/,
  /^(?:target|dst|dest|to|node(?:id)?2?|id2|v)(?:id|name|node|nodeid)?$/,
];

/** Headings that come in pairs, alone or around a common word, as in "protein_a, protein_b". */
const PAIRS = [
  '1 2, a b, i j, from to, source target, src dst, start end, first second, left right, head tail, parent child',
  'origin destination, sender receiver, sender recipient, donor acceptor, reactant product, citing cited',
].flatMap((line) => line.split(', ').map((pair) => pair.split(' ')));

/** Best first. */
const WEIGHTS = [/^(?:edge)?weights?$/, /^(?:sign|rating|value|w|distance|dist|cost)$/];
const NOT_WEIGHT = /^(?:|unnamed:0|(?:edge)?(?:id|index|key|type|label|class)|year|date|time.*|split)$/;

export const [UNDIRECTED, DIRECTED] = [/^(?:undirected|mutual|false|no)$/i, /^(?:directed|true|yes)$/i];

export function edgeColumns(headings: readonly string[]): [number, number] | undefined {
  const source = headings.findIndex((heading) => SOURCE.test(heading));
  const target = headings.findIndex((heading, column) => column !== source && TARGET.test(heading));
  // "node_id, target" is a table of nodes with a label.
  return source < 0 || target < 0 || (/^node(?:id)?$/.test(headings[source]) && headings[target] === 'target')
    ? undefined
    : [source, target];
}

function cellsOf(rows: readonly Row[], column: number): string[] {
  return rows.map(({ cells }) => cells.at(column) ?? '').filter((cell) => !isMissing(cell));
}

/** Two neighbouring headings such as "atom1, atom2". Above "atom3, atom4" they are an edge like the others. */
export function pairedColumns(table: Table): [number, number] | undefined {
  const [headings, below] = [headingsOf(table), table.rows.slice(1, 200)];
  const isPair = (first: string, second: string): boolean =>
    PAIRS.some(
      ([a, b]) =>
        first.length + b.length > 3 &&
        ((first.endsWith(a) && second === first.slice(0, -a.length) + b) ||
          (first.startsWith(a) && second === b + first.slice(a.length))),
    ) || `${first} ${second}` === 'i j';
  const shapeOf = (cell: string): string => cell.replace(/\d+|(?<=[\s_-])\w$|^[a-z]$/gi, '#');
  const source = headings
    .slice(0, 3)
    .findIndex((heading, column) => isPair(heading, headings.at(column + 1) ?? ''));
  if (source < 0) return undefined;
  const shapes = table.rows[0].cells.slice(source, source + 2).map(shapeOf);
  const recurs = [source, source + 1].some((column) =>
    cellsOf(below, column).some((cell) => shapes.includes(shapeOf(cell))),
  );
  return recurs ? undefined : [source, source + 1];
}

function holdsNumbers(rows: readonly Row[], column: number): boolean {
  const cells = cellsOf(rows.slice(0, 200), column);
  return 2 * cells.filter(looksNumeric).length > cells.length;
}

/** Words above a column of numbers are a header. */
function headsNumbers({ rows }: Table): boolean {
  const [{ cells }, below] = [rows[0], rows.slice(1, 200)];
  return (
    !cells.some(looksNumeric) && cells.some((cell, column) => !isMissing(cell) && holdsNumbers(below, column))
  );
}

function layoutWithoutHeader({ rows }: Table): EdgeLayout {
  const ends = rows[0].cells.slice(0, 2);
  const isApart =
    !ends.some(looksNumeric) &&
    !rows.slice(1).some(({ cells }) => ends.includes(cells[0]) || ends.includes(cells[1]));
  const hasWeights = cellsOf(rows, 2).some(looksNumeric);
  const warnings = [
    isApart &&
      rows.length > 1 &&
      !hasWeights &&
      `The first row, ${quote(ends.join(', '))}, was read as an edge; if it is a header, call the columns source and target.`,
    !hasWeights && cellsOf(rows, 2).length > 0 && 'The third column holds no weights, and was left out.',
  ];
  return {
    rows,
    ends: [0, 1],
    weight: hasWeights ? 2 : undefined,
    direction: undefined,
    warnings: warnings.filter((warning) => warning !== false),
  };
}

/** Without a header the columns are source, target and weight. With one, a lone column of numbers is the weight. */
export function findEdgeLayout(table: Table): EdgeLayout {
  const headings = headingsOf(table);
  const first = Number(headings.length > 2 && /^(?:|unnamed:0|index|id|edgeid)$/.test(headings[0]));
  const ends =
    edgeColumns(headings) ??
    pairedColumns(table) ??
    (headsNumbers(table) ? ([first, first + 1] as const) : undefined);
  if (ends === undefined) return layoutWithoutHeader(table);
  const rows = table.rows.slice(1);
  const others = [...headings.keys()].filter((column) => !ends.includes(column));
  const numeric = others.filter((column) => !NOT_WEIGHT.test(headings[column]) && holdsNumbers(rows, column));
  const named = WEIGHTS.flatMap((pattern) => others.filter((column) => pattern.test(headings[column]))).at(0);
  const direction = others.find(
    (column) =>
      /^(?:(?:edge)?type|direction|(?:is)?directed)$/.test(headings[column]) &&
      cellsOf(rows, column).every((cell) => UNDIRECTED.test(cell) || DIRECTED.test(cell)),
  );
  const names = listed(numeric.map((column) => quote(table.rows[0].cells[column])));
  const remark =
    numeric.length === 1
      ? `The weights are from the column ${names}.`
      : `The edges have no weights; to take them from one of ${names}, call that column "weight".`;
  return {
    rows,
    ends,
    weight: named ?? (numeric.length === 1 ? numeric[0] : undefined),
    direction,
    warnings: named === undefined && numeric.length > 0 ? [remark] : [],
  };
}
