import type { Rows } from '../table/delimited.ts';
import { isBlank, readLines } from '../text.ts';

const EDGE = /^([^{]+)\{(.*)\}\s*$/;
const ATTRIBUTE = /['"](\w{1,80})['"]: ?(?:np\.\w+\()?([-+.\w]+)/g;

/** What NetworkX's `write_edgelist` writes, "a b {'weight': 0.5}", as a table. Undefined for any other text. */
export function readNetworkx(bytes: Uint8Array): Rows | undefined {
  const edges: { line: number; ends: string[]; attributes: Map<string, string> }[] = [];
  let line = 0;
  for (const text of readLines(bytes)) {
    line++;
    if (isBlank(text) || text.startsWith('#')) continue;
    const match = EDGE.exec(text);
    if (match === null && edges.length === 0) return undefined;
    const names = (match?.[1] ?? text).trim();
    // The nodes of a grid are tuples.
    const parts = names.startsWith('(')
      ? names.split(/(?<=\))[\s,;]+/)
      : names.split([/\t/, /;/, /,/].find((delimiter) => delimiter.test(names)) ?? /\s+/);
    const ends = parts.map((part) => part.trim()).filter(Boolean);
    if (ends.length !== 2 && edges.length === 0) return undefined;
    const attributes = new Map(
      [...(match?.[2] ?? '').matchAll(ATTRIBUTE)].map(([, key, value]) => [key, value]),
    );
    edges.push({ line, ends: ends.length === 2 ? ends : ['', ''], attributes });
  }
  if (edges.length === 0) return undefined;
  const keys = [...new Set(edges.flatMap(({ attributes }) => [...attributes.keys()]))].slice(0, 50);
  // To NetworkX, an edge without a weight weighs 1.
  const rows = edges.map(({ line, ends, attributes }) => ({
    line,
    cells: [...ends, ...keys.map((key) => attributes.get(key) ?? (key === 'weight' ? '1' : ''))],
  }));
  const header = { line: 0, cells: ['source', 'target', ...keys] };
  return { delimiter: ',', width: header.cells.length, rows: [header, ...rows] };
}
