import { z } from 'zod';
import { quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { type EdgeTable, edgeTable, type Signal } from '../../subjects/subjects.ts';
import { decodeData } from '../data/decode.ts';
import { stemOf } from '../file-names.ts';
import { isMissing } from '../labels.ts';
import { looksNumeric } from '../table/decimal-mark.ts';
import { findIdColumn, labelColumn } from '../table/header.ts';
import { readClock } from './dates.ts';
import {
  headingsOf,
  isNumberOrMissing,
  type NamedBytes,
  numberAt,
  PartError,
  type Table,
  withColumns,
} from './numeric-table.ts';
import { edgeColumns, NodeNames, readEdges } from './read-network.ts';

const TIME_HEADING = /^(?:t|time|timestamp|date|datetime|step|week|day|index|unnamed:0|)$/;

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
function bothWays(edges: readonly (readonly [number, number, number])[]): EdgeTable {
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

/** With its times in the first column, and without columns of remarks. Undefined if it has no column of times. */
export function timedTable(given: Table): Table | undefined {
  const headings = headingsOf(given);
  const time = headings.findIndex((heading) => heading !== '' && TIME_HEADING.test(heading));
  const holdsValues = (column: number): boolean =>
    given.rows.slice(1).some(({ cells }) => looksNumeric(cells.at(column) ?? '')) ||
    given.rows.slice(1).every(({ cells }) => isMissing(cells.at(column) ?? ''));
  // A table of labels may have a date too, but it has ids.
  if (time < 0 || (time > 0 && (findIdColumn(given.rows[0]) !== undefined || !holdsValues(0))))
    return undefined;
  const others = [...headings.keys()].filter((column) => column !== time);
  const values = others.filter(holdsValues);
  if (values.length === 0) return undefined;
  return time === 0 && values.length === others.length ? given : withColumns(given, [time, ...values]);
}

/** A row for each step and a column for each node, perhaps after a column of times. */
export function readSignalTable(given: Table, wiring: Table | undefined): Signal {
  const table = timedTable(given) ?? given;
  const [{ cells: first }] = table.rows;
  const skip = Number(TIME_HEADING.test(headingsOf(table)[0]) || isLabelled(table));
  const headings = first.slice(skip);
  // Sensors may be named by numbers: whole and all different, unlike the row below.
  const areSerials = (cells: readonly string[]): boolean =>
    cells.every((cell) => /^\d+$/.test(cell)) && new Set(cells).size === cells.length;
  const hasHeader =
    !first.slice(skip).every(isNumberOrMissing) ||
    (skip > 0 && TIME_HEADING.test(headingsOf(table)[0])) ||
    (areSerials(headings) && !areSerials(table.rows.at(1)?.cells.slice(skip) ?? []));
  const columns = headings.map((heading, place) => labelColumn(hasHeader ? heading : String(place), place));
  const [names, rows] = [columns.map(({ name }) => name), table.rows.slice(Number(hasHeader))];
  if (rows.length < 2) throw new PartError(table.name, 'a signal needs at least two steps');
  const { clock, steps } = readClock({ ...table, rows }, headingsOf(table)[0]);
  const values = new Float32Array((steps[steps.length - 1] + 1) * names.length).fill(NaN);
  rows.forEach((row, place) => {
    if (row.cells.slice(first.length).some(Boolean))
      throw new PartError(table.name, `the row has more cells than the table's ${first.length}`, row.line);
    for (let node = 0; node < names.length; node++)
      values[steps[place] * names.length + node] = numberAt(table, row, node + skip);
  });
  const read =
    wiring &&
    (edgeColumns(headingsOf(wiring)) !== undefined || !isSquare(wiring) ? readEdgeList : readMatrix)(
      wiring,
      names,
    );
  const { name: quantity, unit } = labelColumn(stemOf(table.name), 0);
  return {
    kind: 'signal',
    quantity,
    unit: unit ?? columns[0].unit,
    names,
    values,
    clock,
    ...(read ?? { graphs: [edgeTable([])], hasDistances: false }),
  };
}

const steps = z.array(z.array(z.number().nullable())).min(2);
const temporalSchema = z.object({
  edges: z.array(z.tuple([z.int().min(0), z.int().min(0)])),
  weights: z.array(z.number()).optional(),
  node_ids: z.record(z.string(), z.int()).optional(),
  FX: steps.optional(),
  X: steps.optional(),
});

/** As PyTorch Geometric Temporal publishes its sets with a fixed graph. */
export function readSignalJson({ name, bytes }: NamedBytes): Signal {
  const data = temporalSchema.safeParse(decodeData(bytes)).data;
  const rows = data?.FX ?? data?.X;
  if (data === undefined || rows === undefined)
    throw new PartError(
      name,
      'it needs "edges" as pairs of node numbers, and "FX" with a list of numbers for each step',
    );
  const nodes = rows[0].length;
  if (rows.some(({ length }) => length !== nodes))
    throw new PartError(name, 'its steps differ in their number of nodes');
  if (data.edges.flat().some((node) => node >= nodes))
    throw new PartError(name, `an edge names a node beyond the ${nodes} that have values`);
  const nameOf = new Map(Object.entries(data.node_ids ?? {}).map(([own, node]) => [node, own]));
  return {
    kind: 'signal',
    quantity: stemOf(name),
    unit: null,
    names: rows[0].map((_, node) => nameOf.get(node) ?? String(node)),
    values: Float32Array.from(rows.flat(), (value) => value ?? NaN),
    graphs: [bothWays(data.edges.map(([from, to], edge) => [from, to, data.weights?.at(edge) ?? 1]))],
    hasDistances: false,
  };
}
