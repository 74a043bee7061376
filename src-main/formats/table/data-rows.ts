import { FileError } from '../../base/errors.ts';
import { type DataRecord, isList, isRecord } from '../data/decode.ts';
import { isPymatgen } from '../data/pymatgen.ts';
import { cellText } from './cell-text.ts';
import type { Rows } from './delimited.ts';
import { findIdColumn } from './headings.ts';

type Fields = Map<string, unknown>;

/** Records inside a record give names with dots. Lists are no labels. */
function flattened(record: DataRecord, prefix = '', into: Fields = new Map()): Fields {
  for (const [name, value] of Object.entries(record)) {
    if (name.startsWith('@') || isList(value)) continue;
    if (isRecord(value) && !isPymatgen(value)) flattened(value, `${prefix}${name}.`, into);
    else into.set(prefix + name, value);
  }
  return into;
}

function hasId(names: Iterable<string>): boolean {
  return findIdColumn({ line: 0, cells: [...names] }) !== undefined;
}

/** The key becomes the id, unless the record names its own. */
function keyed(key: unknown, fields: Fields): Fields {
  return hasId(fields.keys()) ? fields : new Map([['id', key], ...fields]);
}

/** pandas' default: a map of columns, each a map by row. Told from a map of records by its few, shared, inner keys. */
function isByColumn(data: DataRecord): boolean {
  const inner = Object.keys(Object.values(data)[0] ?? {});
  return (
    hasId(Object.keys(data)) ||
    (!hasId(inner) &&
      inner.every((key) => /\d/.test(key)) &&
      !Object.keys(data).every((key) => /\d/.test(key)))
  );
}

function recordsOf(data: unknown): Fields[] {
  if (isList(data) && data.every(isRecord)) return data.map((record) => flattened(record));
  if (!isRecord(data)) return [];
  const { columns, index, data: body } = data;
  if (isList(columns) && isList(body))
    return body.filter(isList).map((row, place) => {
      const fields = flattened(
        Object.fromEntries(columns.map((name, column) => [cellText(name), row[column]])),
      );
      return keyed(isList(index) ? index[place] : place + 1, fields);
    });
  const values = Object.values(data);
  const lists = values.filter(isList);
  if (isPymatgen(data.structure)) return [flattened(data)];
  if (lists.length === 1 && lists[0].every(isRecord)) return recordsOf(lists[0]);
  if (
    (lists.length === values.length && hasId(Object.keys(data))) ||
    (values.every(isRecord) && isByColumn(data))
  ) {
    const byColumn = Object.entries(data).map(
      ([name, cells]) => [name, new Map(Object.entries(cells as object))] as const,
    );
    const keys = new Set(byColumn.flatMap(([, cells]) => [...cells.keys()]));
    return [...keys].map((key) =>
      keyed(key, flattened(Object.fromEntries(byColumn.map(([name, cells]) => [name, cells.get(key)])))),
    );
  }
  if (lists.length === 0 && hasId(Object.keys(data))) return [flattened(data)];
  return Object.entries(data).map(([key, value]) => {
    if (isRecord(value)) return keyed(key, flattened(value));
    const cells = isList(value) ? value : [value];
    return new Map([
      ['id', key],
      ...cells.map(
        (cell, place) => [cells.length === 1 ? 'target' : `target_${String(place + 1)}`, cell] as const,
      ),
    ]);
  });
}

/** Rows from decoded JSON or MessagePack, in any of pandas' layouts or as a map from ids. A line is a record's number. */
export function rowsOfData(data: unknown): Rows {
  let table: (readonly unknown[])[];
  if (isList(data) && data.every(isList)) {
    table = [...data];
  } else {
    const records = recordsOf(data);
    const names = new Set<string>();
    for (const record of records) for (const name of record.keys()) names.add(name);
    table =
      names.size === 0
        ? []
        : [[...names], ...records.map((record) => [...names].map((name) => record.get(name)))];
  }
  if (table.length === 0) throw new FileError('it holds neither structures nor a table of labels');
  const rows = table.map((row, line) => ({
    line,
    cells: row.map((cell) => cellText(cell).trim().normalize()),
  }));
  return {
    delimiter: '',
    rows: rows.filter(({ cells }) => cells.some(Boolean)),
    width: table[0].length,
    hasHeader: !isList(data) || !data.every(isList),
  };
}
