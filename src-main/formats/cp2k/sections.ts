// The syntax of CP2K's input: a preprocessor, then nested sections of keywords.
import { FileError } from '../../base/errors.ts';
import { type Row, rowOf } from '../dft/input-rows.ts';
import { MAX_DATA_NESTING } from '../limits.ts';

export interface Section {
  /** In small letters. */
  readonly name: string;
  /** What follows the name. */
  readonly parameter: string;
  readonly line: number;
  readonly rows: Row[];
  readonly sections: Section[];
}

/** Variables that are set from each other could otherwise double with every line. */
const LONGEST_VALUE = 1000;

function holds(condition: string): boolean {
  const [left, operator, right] = condition.split(/(==|\/=)/).map((part) => part.trim());
  if (!operator) return left !== '' && left !== '0';
  return (left === right) === (operator === '==');
}

/** A variable that is not set stays as it is, since it may come from an included file and matter nothing to us. */
function* preprocessed(lines: Iterable<string>): Generator<Row> {
  const variables = new Map<string, string>();
  const expand = (text: string): string =>
    text.replace(
      /\$\{(\w+)(?:-([^{}]*))?\}|\$(\w+)/g,
      (whole, braced?: string, fallback?: string, bare?: string) =>
        variables.get((braced ?? bare ?? '').toLowerCase()) ?? fallback ?? whole,
    );
  const conditions: boolean[] = [];
  let [line, continued] = [0, ''];
  for (const raw of lines) {
    line++;
    const own = raw.replace(/[#!].*/, '').trim();
    if (own.endsWith('\\')) {
      continued += `${own.slice(0, -1)} `;
      continue;
    }
    const row = rowOf(expand(continued + own).replace(/,(?=\s)/g, ''), line);
    continued = '';
    if (row === undefined) continue;
    const { keyword, fields } = row;
    const isActive = conditions.at(-1) ?? true;
    if (keyword === '@if')
      conditions.push(
        isActive &&
          holds(
            fields
              .slice(1)
              .join(' ')
              .replace(/^\(|\)$/g, ''),
          ),
      );
    else if (keyword === '@endif') conditions.pop();
    else if (isActive && keyword === '@set')
      variables.set(fields.at(1)?.toLowerCase() ?? '', fields.slice(2).join(' ').slice(0, LONGEST_VALUE));
    else if (isActive) yield row;
  }
}

export function parseSections(lines: Iterable<string>): Section {
  const open: Section[] = [{ name: '', parameter: '', line: 1, rows: [], sections: [] }];
  for (const row of preprocessed(lines)) {
    const { keyword, fields, line } = row;
    const inner = open[open.length - 1];
    if (!keyword.startsWith('&')) inner.rows.push(row);
    else if (keyword !== '&end') {
      const section = { name: keyword.slice(1), parameter: fields.at(1) ?? '', line, rows: [], sections: [] };
      inner.sections.push(section);
      if (open.push(section) > MAX_DATA_NESTING) break;
    } else if (open.length > 1) open.pop();
  }
  const { name, line } = open[open.length - 1];
  if (open.length > 1)
    throw new FileError(`the section &${name.slice(0, 40).toUpperCase()} has no &END`, line);
  return open[0];
}

/** All the sections at this path below `root`. */
export function sectionsAt(root: Section, ...path: string[]): Section[] {
  return path.reduce(
    (found, wanted) => found.flatMap(({ sections }) => sections.filter(({ name }) => name === wanted)),
    [root],
  );
}

/** The last row that has one of these keywords. */
export function settingIn(section: Section | undefined, ...keywords: string[]): Row | undefined {
  return section?.rows.findLast(({ keyword }) => keywords.includes(keyword));
}

/** A flag without a value is set. */
export function isSet(section: Section | undefined, keyword: string): boolean {
  const row = settingIn(section, keyword);
  return row !== undefined && /^(?:\.?t|y|on|1)/i.test(row.fields.at(1) ?? 't');
}
