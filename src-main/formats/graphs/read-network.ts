import { quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { edgeTable, packFeatures, type PlainGraph } from '../../subjects/subjects.ts';
import { readColumn } from '../table/column-values.ts';
import { plainCell } from '../table/decimal-mark.ts';
import { DIRECTED, findEdgeLayout, UNDIRECTED } from './edge-columns.ts';
import {
  headingsOf,
  isNumberOrMissing,
  numberAt,
  PartError,
  type Table,
  withColumns,
} from './numeric-table.ts';

export const NODE = /^(?:node(?:id|name)?|id)$/;
const LABEL = /^(?:label|class|category|target|group|community|y)$|^split|^label|label$/;

/** Gives each new name the next number. */
export class NodeNames extends Map<string, number> {
  numberOf(cell: string): number {
    const name = plainCell(cell);
    if (!this.has(name)) this.set(name, this.size);
    return this.get(name) ?? 0;
  }
}

type Edge = [from: number, to: number, weight: number];

/** Of an edge that is listed twice, the last counts. One that the table calls undirected comes back both ways. */
export function readEdges(
  table: Table,
  names: NodeNames,
): { edges: Edge[]; statesDirections: boolean; warnings: string[] } {
  const { rows, ends: columns, weight, direction, warnings } = findEdgeLayout(table);
  const [edges, listed] = [new Map<string, Edge>(), new Set<string>()];
  let statesDirections = false;
  for (const row of rows) {
    const ends = columns.map((column) => row.cells.at(column) ?? '');
    const value = weight === undefined ? 1 : numberAt(table, row, weight);
    if (ends.includes('') || Number.isNaN(value))
      throw new PartError(table.name, 'the edge lacks an end or its weight', row.line);
    const [from, to] = ends.map((end) => names.numberOf(end));
    const type = direction === undefined ? '' : (row.cells.at(direction) ?? '');
    const isUndirected = UNDIRECTED.test(type);
    statesDirections ||= DIRECTED.test(type);
    listed.add(isUndirected && to < from ? `${to} ${from}` : `${from} ${to}`);
    edges.set(`${from} ${to}`, [from, to, value]);
    if (isUndirected) edges.set(`${to} ${from}`, [to, from, value]);
  }
  if (edges.size === 0) throw new PartError(table.name, 'it lists no edges');
  const repeated = rows.length - listed.size;
  const again = `${counted(repeated, 'edge was', 'edges were')} listed again; the last weight counts.`;
  return {
    edges: [...edges.values()],
    statesDirections,
    warnings: warnings.concat(repeated > 0 ? again : []),
  };
}

interface NodeColumns {
  readonly features: [number, number][][];
  readonly labels: [string, (number | string | null)[]][];
  count: number;
  /** Features that were left empty. */
  missing: number;
}

/** The column "node", or else the first, names the node. Numbers are features, as is a list of them in one cell; texts and LABEL's headings are labels. */
function addNodeTable(given: Table, names: NodeNames, columns: NodeColumns): void {
  const id = headingsOf(given).findIndex((heading) => NODE.test(heading));
  const table =
    id > 0
      ? withColumns(given, [id, ...given.rows[0].cells.keys().filter((column) => column !== id)])
      : given;
  const [header, ...rows] = table.rows;
  const unnamed = rows.find(({ cells }) => cells[0] === '');
  if (unnamed !== undefined) throw new PartError(table.name, 'the row names no node', unnamed.line);
  const nodes = rows.map(({ cells }) => names.numberOf(cells[0]));
  const twice =
    new Set(nodes).size < nodes.length ? nodes.findIndex((node, row) => nodes.indexOf(node) < row) : -1;
  if (twice >= 0)
    throw new PartError(
      table.name,
      `the node ${quote(rows[twice].cells[0])} is listed twice`,
      rows[twice].line,
    );
  const add = (row: number, number: number, value: number): void => {
    if (Number.isNaN(value)) columns.missing++;
    else if (value !== 0) (columns.features[nodes[row]] ??= []).push([number, value]);
  };
  headingsOf(table).forEach((heading, column) => {
    if (column === 0 || heading === '') return;
    const cells = rows.map((row) => row.cells.at(column) ?? '');
    if (/^[-\d.e]+(?:,[-\d.e]+){2,}$/.test(cells.at(0) ?? '')) {
      const lists = cells.map((cell, row) => ({ line: rows[row].line, cells: cell.split(',') }));
      for (const [row, list] of lists.entries())
        for (const place of lists[0].cells.keys())
          add(row, columns.count + place + 1, numberAt({ ...table, mark: '.' }, list, place));
      columns.count += lists[0].cells.length;
    } else if (!LABEL.test(heading) && 2 * cells.filter(isNumberOrMissing).length > cells.length) {
      columns.count++;
      for (const [place, row] of rows.entries()) add(place, columns.count, numberAt(table, row, column));
    } else {
      const values: (number | string | null)[] = [];
      const read = readColumn(rows, { index: column, name: heading, unit: null }, table.mark);
      for (const [row, value] of read.values.entries()) values[nodes[row]] = value ?? null;
      columns.labels.push([header.cells[column], values]);
    }
  });
}

/** Unless the table says, it is undirected if every edge is listed both ways with one weight, or if all go from the earlier name to the later. */
export function readNetwork(
  edgeFile: Table,
  nodeFiles: readonly Table[],
): { network: PlainGraph; warnings: string[] } {
  const [names, columns]: [NodeNames, NodeColumns] = [
    new NodeNames(),
    { features: [], labels: [], count: 0, missing: 0 },
  ];
  for (const table of nodeFiles) addNodeTable(table, names, columns);
  const listed = names.size;
  const { edges, statesDirections, warnings: ofEdges } = readEdges(edgeFile, names);
  const nodeNames = [...names.keys()];
  const weightOf = new Map(edges.map(([from, to, weight]) => [`${from} ${to}`, weight]));
  const isMirrored =
    !statesDirections && edges.every(([from, to, weight]) => weightOf.get(`${to} ${from}`) === weight);
  const directed =
    statesDirections ||
    (!isMirrored &&
      !(edges.length > 10 && edges.every(([from, to]) => Number(nodeNames[from]) <= Number(nodeNames[to]))));
  const kept = isMirrored ? edges.filter(([from, to]) => from <= to) : edges;
  const warnings = [
    ...ofEdges,
    columns.missing > 0 && `${counted(columns.missing, 'feature is', 'features are')} empty, and taken as 0.`,
    listed > 0 &&
      names.size > listed &&
      `${counted(names.size - listed, 'node has', 'nodes have')} an edge but no row in a table of nodes.`,
  ];
  return {
    network: {
      kind: 'network',
      names: nodeNames,
      directed,
      ...edgeTable(kept),
      edgeTypes: new Int32Array(kept.length),
      edgeTypeCount: 1,
      ...packFeatures(nodeNames.map((_, node) => columns.features.at(node) ?? [])),
      featureCount: columns.count,
      nodeLabels: columns.labels.map(([name, values]) => [
        name,
        nodeNames.map((_, node) => values.at(node) ?? null),
      ]),
    },
    warnings: warnings.filter((warning) => warning !== false),
  };
}
