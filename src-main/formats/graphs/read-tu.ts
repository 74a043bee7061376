// The text files of TUDataset (Morris et al. 2020). Nodes and graphs count from 1, across the whole set.
import { counted } from '../../base/text.ts';
import { edgeTable, packFeatures, type PlainGraph } from '../../subjects/subjects.ts';
import { parseNumber } from '../numbers.ts';
import type { EntryRecord } from '../records.ts';
import { isBlank, readLines } from '../text.ts';
import { type NamedBytes, PartError } from './numeric-table.ts';

export const TU_FILE =
  /([^/\\]+)_(A|graph_indicator|(?:graph|node|edge)_(?:labels|attributes))\.txt(?:\.gz)?$/i;

function readNumbers({ name, bytes }: NamedBytes): number[][] {
  return [...readLines(bytes)].flatMap((text, index) => {
    const numbers = text
      .trim()
      .split(/[\s,;]+/)
      .map(parseNumber);
    if (isBlank(text)) return [];
    if (!numbers.every((number) => number !== undefined))
      throw new PartError(name, 'the line should hold only numbers', index + 1);
    return [numbers];
  });
}

/** Each value's place among the different ones. */
function coded(rows: readonly (readonly number[])[] | undefined): { codes: number[]; count: number } {
  const kinds = [...new Set(rows?.map(([value]) => value))].sort((a, b) => a - b);
  return { codes: rows?.map(([value]) => kinds.indexOf(value)) ?? [], count: kinds.length };
}

/** Node labels become one-hot features, and attributes follow on a logarithmic scale, which needs no fitting. */
export function readTu(files: readonly NamedBytes[]): EntryRecord[] {
  const [{ name: anyName }] = files;
  const stem = TU_FILE.exec(anyName)?.[1] ?? '';
  const read = (part: string, lines?: number): number[][] | undefined => {
    const file = files.find(({ name }) => TU_FILE.exec(name)?.[2].toLowerCase() === part);
    const rows = file && readNumbers(file);
    if (file && lines !== undefined && rows?.length !== lines)
      throw new PartError(
        file.name,
        `it should have ${counted(lines, 'line')}, but has ${rows?.length ?? 0}`,
      );
    return rows;
  };
  const [pairs, owners] = [read('a'), read('graph_indicator')];
  if (pairs === undefined || owners === undefined)
    throw new PartError(anyName, `a TU dataset needs both ${stem}_A.txt and ${stem}_graph_indicator.txt`);
  const members = [...Map.groupBy(owners.keys(), (node) => owners[node][0])].sort(([a], [b]) => a - b);
  const stray = pairs.findIndex(
    ([from, to]) =>
      !(Math.min(from, to) >= 1 && Math.max(from, to) <= owners.length) ||
      owners[from - 1][0] !== owners[to - 1][0],
  );
  if (stray >= 0)
    throw new PartError(`${stem}_A.txt`, 'the edge does not join two nodes of one graph', stray + 1);
  const [nodeLabels, attributes] = [
    read('node_labels', owners.length),
    read('node_attributes', owners.length),
  ];
  const [kinds, types] = [coded(nodeLabels), coded(read('edge_labels', pairs.length))];
  const [classes, quantities] = [
    read('graph_labels', members.length),
    read('graph_attributes', members.length),
  ];
  const edgesOf = Map.groupBy(pairs.keys(), (edge) => owners[pairs[edge][0] - 1][0]);
  const first = Math.max(1, kinds.count) + 1;

  return members.map(([number, nodes], place): EntryRecord => {
    const places = new Map(nodes.map((node, own) => [node + 1, own]));
    const ends = (edge: number): number[] =>
      pairs[edge].map((node) => places.get(node) ?? 0).sort((a, b) => a - b);
    const edges = [...new Map(edgesOf.get(number)?.map((edge) => [ends(edge).join(), edge])).values()];
    const structure: PlainGraph = {
      kind: 'graph',
      names: nodes.map((_, own) => String(own + 1)),
      directed: false,
      ...edgeTable(edges.map((edge) => [ends(edge)[0], ends(edge)[1], 1])),
      edgeTypes: Int32Array.from(edges, (edge) => types.codes.at(edge) ?? 0),
      edgeTypeCount: Math.max(1, types.count),
      ...packFeatures(
        nodes.map((node) => [
          [(kinds.codes.at(node) ?? 0) + 1, 1] as const,
          ...(attributes?.[node] ?? []).map((value, column) => [first + column, Math.asinh(value)] as const),
        ]),
      ),
      featureCount: first - 1 + (attributes?.[0].length ?? 0),
      nodeLabels: nodeLabels ? [['label', nodes.map((node) => nodeLabels[node][0])]] : [],
    };
    const labels = new Map<string, number | string>([
      // As text, so that -1 and 1 or 1 and 2 are taken for classes.
      ...(classes ? [['class', String(classes[place][0])] as const] : []),
      ...(quantities?.[place] ?? []).map((value, column) => [`attribute_${column + 1}`, value] as const),
    ]);
    return { id: `${stem}-${number}`, structure, labels, warnings: [] };
  });
}
