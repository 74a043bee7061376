// Networks, signals and TU sets come as several plain tables, so what each is shows only beside the others.
import { counted } from '../../base/text.ts';
import { stepCount } from '../../subjects/subjects.ts';
import { stemOf } from '../file-names.ts';
import type { EntryRecord } from '../records.ts';
import { looksNumeric } from '../table/decimal-mark.ts';
import { findSmiles } from '../table/smiles-column.ts';
import { detectEncoding, NOT_UNICODE, readLines } from '../text.ts';
import { edgeColumns, pairedColumns } from './edge-columns.ts';
import {
  headingsOf,
  isNumberOrMissing,
  type NamedBytes,
  PartError,
  readTable,
  type Table,
} from './numeric-table.ts';
import { NODE, readNetwork } from './read-network.ts';
import { readSignalJson } from './read-signal-json.ts';
import { isSquare, readSignalTable } from './read-signal.ts';
import { readTu, TU_FILE } from './read-tu.ts';
import { fromLongForm, longFormColumns, timedTable } from './signal-table.ts';

type Role = 'tu' | 'json' | 'edges' | 'nodes' | 'numbers' | 'notes';

const HEAD_BYTES = 2 ** 15;

/** A bare "id" may be that of anything. */
function namesNode(heading: string): boolean {
  return heading !== 'id' && NODE.test(heading);
}

/** "sensor1, sensor2" may head a signal's values, but not above names. Beside a node's id, a pair describes that node. */
function listsPairs(table: Table): boolean {
  const [source] = pairedColumns(table) ?? [-1];
  const headings = headingsOf(table);
  if (source < 0 || namesNode(headings[0]) || /^(?:split|fold)/.test(headings[source])) return false;
  const isNamed = !table.rows.slice(1).some(({ cells }) => isNumberOrMissing(cells.at(source) ?? ''));
  return (
    isNamed ||
    (/^(?:(?:atom|vertex|site)[1ai]|i)$/.test(headings[source]) &&
      table.rows[0].cells.length <= 3 &&
      table.rows.slice(1).every(({ cells }) => /^\d+$/.test(cells.at(source) ?? '')))
  );
}

/** What a file would be among those of a graph, from its name and its first lines. Undefined if it cannot be one. */
export function graphRole({ name, bytes }: NamedBytes): Role | undefined {
  if (TU_FILE.test(name)) return 'tu';
  if (!/\.(?:csv|tsv|txt|dat|xlsx|json|edges|edgelist)(?:\.gz)?$/i.test(name)) return undefined;
  try {
    const lines = readLines(bytes.subarray(0, HEAD_BYTES)).toArray();
    if (/\.json/i.test(name))
      return /^\s*\{\s*"(?:edges|FX|node_ids)"/.test(lines.slice(0, 3).join('')) ? 'json' : undefined;
    const table = readTable({
      name,
      bytes: Buffer.from(
        lines
          .slice(0, bytes.length > HEAD_BYTES ? -1 : undefined)
          .slice(0, 30)
          .join('\n'),
      ),
    });
    const headings = headingsOf(table);
    if (headings.some((heading) => /smiles|^cif$/.test(heading))) return undefined;
    const isCalledEdges = /edge/i.test(name.split(/[\\/]/).at(-1) ?? '') && headings.length <= 4;
    if (edgeColumns(headings) !== undefined || (isCalledEdges && headings.length > 1)) return 'edges';
    if (findSmiles({ rows: table.rows, width: headings.length, delimiter: ',' }) !== undefined)
      return undefined;
    if (listsPairs(table)) return 'edges';
    if (headings[0].startsWith('node') || headings.some(namesNode) || /node/i.test(stemOf(name)))
      return 'nodes';
    const body = table.rows.slice(1);
    if (headings.length === 1 && !body.some(({ cells }) => looksNumeric(cells[0]))) return 'notes';
    const isNumeric = body.every(({ cells }) => cells.slice(1).every(isNumberOrMissing));
    if ((isNumeric && headings[0] !== 'id') || timedTable(table) !== undefined) return 'numbers';
    if (headings[0] === 'id') return 'nodes';
    return longFormColumns(table) === undefined ? undefined : 'numbers';
  } catch {
    return undefined;
  }
}

function signalRecord(table: Table, wiring: Table | undefined): EntryRecord {
  const { signal, warnings: ofTable } = readSignalTable(table, wiring);
  const missing = signal.values.filter(Number.isNaN).length;
  const warnings = [
    ...ofTable,
    wiring === undefined && 'No adjacency or distance matrix came with it, so its nodes have no edges.',
    signal.hasDistances &&
      `${wiring?.name ?? ''} was read as distances; if it holds weights, put "adj" in its name.`,
    missing > 0 &&
      `${counted(missing, 'value is', 'values are')} missing in its ${counted(stepCount(signal), 'step')}.`,
  ];
  return {
    id: signal.quantity,
    structure: signal,
    labels: new Map(),
    warnings: warnings.filter((warning) => warning !== false),
  };
}

function readRecords(
  files: readonly NamedBytes[],
  name: string,
  as?: 'network' | 'signal',
): EntryRecord[] | undefined {
  const byRole = Map.groupBy(files, (file) => graphRole(file) ?? 'numbers');
  const [tu, json] = [byRole.get('tu'), byRole.get('json')];
  if (tu !== undefined) {
    const sets = Map.groupBy(tu, (file) => TU_FILE.exec(file.name)?.[1]);
    if (sets.size > 1)
      throw new PartError(
        tu[0].name,
        'there are several TU datasets here; import each into a dataset of its own',
      );
    return readTu(tu);
  }
  if (json !== undefined)
    return json
      .map(readSignalJson)
      .map((signal) => ({ id: signal.quantity, structure: signal, labels: new Map(), warnings: [] }));
  const tablesOf = (role: Role): Table[] => byRole.get(role)?.map(readTable) ?? [];
  const [edges, nodes, numbers]: Table[][] = [tablesOf('edges'), [], []];
  // Only the whole of a table shows that it is in long form.
  for (const role of ['nodes', 'numbers'] as const)
    for (const table of tablesOf(role)) {
      const wide = as === 'network' ? undefined : fromLongForm(table);
      (wide === undefined && role === 'nodes' ? nodes : numbers).push(wide ?? table);
    }
  const matrix =
    numbers.length > 1
      ? (numbers.find((table) => isSquare(table) && /adj|dist/i.test(stemOf(table.name))) ??
        numbers.find(isSquare))
      : undefined;
  const values = numbers.filter((table) => table !== matrix);
  const hasTimes = values.length === 1 && timedTable(values[0]) !== undefined;
  if (
    as === 'signal' ||
    (as === undefined &&
      values.length > 0 &&
      (matrix !== undefined || hasTimes || (edges.length > 0 && nodes.length === 0)))
  ) {
    const tables = values.length > 0 ? values : nodes;
    if (tables.length !== 1)
      throw new PartError(
        files[0].name,
        'a signal needs one table of values, with a row for each step and a column for each node',
      );
    return [signalRecord(tables[0], matrix ?? edges.at(0))];
  }
  if (as === 'network' && edges.length === 0) edges.push(...numbers.splice(0, 1));
  if (edges.length === 0 && as === undefined) return undefined;
  if (edges.length !== 1)
    throw new PartError(
      files[0].name,
      'a network needs one table of edges, with the columns source and target',
    );
  const { network, warnings } = readNetwork(edges[0], [...nodes, ...numbers]);
  return [{ id: name, structure: network, labels: new Map(), warnings }];
}

/** Undefined if these files are no graph data after all: tables of numbers may be labels. `as` is the user's word on it. */
export function readGraphFiles(
  files: readonly NamedBytes[],
  name: string,
  as?: 'network' | 'signal',
): EntryRecord[] | undefined {
  const isGuessed = files.some(({ bytes }) => detectEncoding(bytes) === 'windows-1252');
  return readRecords(files, name, as)?.map((record, place) =>
    isGuessed && place === 0 ? { ...record, warnings: [...record.warnings, NOT_UNICODE] } : record,
  );
}
