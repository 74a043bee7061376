import { quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { type EdgeTable, edgeTable, type Signal } from '../../subjects/subjects.ts';
import { stemOf } from '../file-names.ts';
import { labelColumn } from '../table/headings.ts';
import { readTimeline } from './dates.ts';
import { edgeColumns, pairedColumns } from './edge-columns.ts';
import { headingsOf, isNumberOrMissing, numberAt, PartError, type Table } from './numeric-table.ts';
import { NodeNames, readEdges } from './read-network.ts';
import { isMonotonic, TIME_HEADING, timedTable } from './signal-table.ts';

type Wiring = Pick<Signal, 'graphs' | 'hasDistances'>;

function isLabelled({ rows }: Table): boolean {
  return rows[0].cells[0] === '' || !rows[rows.length - 1].cells.slice(0, 1).every(isNumberOrMissing);
}

export function isSquare(table: Table): boolean {
  return [0, 1].includes(table.rows.length - (table.rows[0].cells.length - Number(isLabelled(table))));
}

/** Its rows and columns are in the order of the nodes, unless a header names them. */
function readMatrix(table: Table, names: readonly string[]): Wiring {
  const skip = Number(isLabelled(table));
  const size = table.rows[0].cells.length - skip;
  if (size !== names.length)
    throw new PartError(
      table.name,
      `the matrix has ${counted(size, 'column')}, but the signal has ${counted(names.length, 'node')}`,
    );
  const header = table.rows.length > size ? table.rows[0].cells.slice(skip) : [];
  const isNamed = header.length > 0 && header.every((name) => names.includes(name));
  const nodes = names.map((_, place) => (isNamed ? names.indexOf(header[place]) : place));
  const cells = table.rows
    .slice(-size)
    .flatMap((row, from) =>
      nodes.map((to, column) => [nodes[from], to, numberAt(table, row, column + skip)] as const),
    );
  const between = cells.filter(([from, to]) => from !== to);
  const looksLikeDistances =
    cells.every(([from, to, value]) => (from === to ? value === 0 : value !== 0)) &&
    between.some(([, , value]) => value > 1);
  const hasDistances =
    /dist/i.test(stemOf(table.name)) || (!/adj/i.test(stemOf(table.name)) && looksLikeDistances);
  return {
    graphs: [edgeTable(between.filter(([, , value]) => value !== 0 && Number.isFinite(value)))],
    hasDistances,
  };
}

/** If no edge has a way back, each is taken to hold both ways. */
export function bothWays(edges: readonly (readonly [number, number, number])[]): EdgeTable {
  const between = edges.filter(([from, to]) => from !== to);
  const known = new Set(between.map(([from, to]) => `${from} ${to}`));
  const isOneWay = !between.some(([from, to]) => known.has(`${to} ${from}`));
  return edgeTable([
    ...between,
    ...(isOneWay ? between.map(([from, to, weight]) => [to, from, weight] as const) : []),
  ]);
}

function readEdgeList(table: Table, names: readonly string[]): Wiring {
  const found = new NodeNames();
  const { edges } = readEdges(table, found);
  const byName = [...found.keys()].every((name) => names.includes(name));
  const nodes = [...found.keys()].map((name) => {
    const node = byName ? names.indexOf(name) : /^\d+$/.test(name) ? Number(name) : names.indexOf(name);
    if (node < 0 || node >= names.length)
      throw new PartError(table.name, `the signal has no node ${quote(name)}`);
    return node;
  });
  const hasDistances = headingsOf(table).some((heading) => /^(?:dist|distance|cost)$/.test(heading));
  return {
    graphs: [bothWays(edges.map(([from, to, weight]) => [nodes[from], nodes[to], weight]))],
    hasDistances,
  };
}

function isEdgeList(wiring: Table): boolean {
  return (edgeColumns(headingsOf(wiring)) ?? pairedColumns(wiring)) !== undefined || !isSquare(wiring);
}

/** Under any heading, a first column that keeps rising holds the times if the graph has every node but that one. */
function isOutsideGraph(table: Table, wiring: Table): boolean {
  const [first, ...others] = table.rows[0].cells.map((heading, place) => labelColumn(heading, place).name);
  const times = table.rows.slice(1).map(({ cells }) => cells[0]);
  if (times.length < 3 || !isMonotonic(times, table.mark)) return false;
  if (!isEdgeList(wiring)) return wiring.rows[0].cells.length - Number(isLabelled(wiring)) === others.length;
  const nodes = new NodeNames();
  readEdges(wiring, nodes);
  return !nodes.has(first) && others.every((name) => nodes.has(name));
}

/** A row for each step and a column for each node, perhaps after a column of times. */
export function readSignalTable(
  given: Table,
  wiring: Table | undefined,
): { signal: Signal; warnings: string[] } {
  const timed = timedTable(given);
  const table = timed ?? given;
  const [{ cells: first }] = table.rows;
  const isHeaded = timed !== undefined || TIME_HEADING.test(headingsOf(table)[0]);
  const isInferred = !isHeaded && !isLabelled(table) && wiring !== undefined && isOutsideGraph(table, wiring);
  const skip = Number(isHeaded || isInferred || isLabelled(table));
  const headings = first.slice(skip);
  // Sensors may be named by numbers: whole and all different, unlike the row below.
  const areSerials = (cells: readonly string[]): boolean =>
    cells.every((cell) => /^\d+$/.test(cell)) && new Set(cells).size === cells.length;
  const hasHeader =
    !first.slice(skip).every(isNumberOrMissing) ||
    isHeaded ||
    (areSerials(headings) && !areSerials(table.rows.at(1)?.cells.slice(skip) ?? []));
  const columns = headings.map((heading, place) => labelColumn(hasHeader ? heading : String(place), place));
  const [names, rows] = [columns.map(({ name }) => name), table.rows.slice(Number(hasHeader))];
  if (rows.length < 2) throw new PartError(table.name, 'a signal needs at least two steps');
  const { clock, steps, warnings } =
    skip > 0
      ? readTimeline({ ...table, rows }, headingsOf(table)[0])
      : { clock: undefined, steps: [...rows.keys()], warnings: [] };
  const last = steps.reduce((a, b) => Math.max(a, b));
  const values = new Float32Array((last + 1) * names.length).fill(NaN);
  rows.forEach((row, place) => {
    if (row.cells.slice(first.length).some(Boolean))
      throw new PartError(table.name, `the row has more cells than the table's ${first.length}`, row.line);
    for (let node = 0; node < names.length; node++)
      values[steps[place] * names.length + node] = numberAt(table, row, node + skip);
  });
  const read = wiring && (isEdgeList(wiring) ? readEdgeList : readMatrix)(wiring, names);
  const { name: quantity, unit } = labelColumn(stemOf(table.name), 0);
  const signal: Signal = {
    kind: 'signal',
    quantity,
    unit: unit ?? columns[0].unit,
    names,
    values,
    clock,
    ...(read ?? { graphs: [edgeTable([])], hasDistances: false }),
  };
  const remarks = [
    timed !== undefined && timed.remarks > 0 && `${counted(timed.remarks, 'column')} of text left out.`,
    isInferred && 'Its first column is no node of the graph, and was taken for the times.',
  ];
  return { signal, warnings: [...remarks.filter((remark) => remark !== false), ...warnings] };
}
