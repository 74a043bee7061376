import { FileError, quote } from '../../base/errors.ts';
import { parseArithmetic } from '../dft/arithmetic.ts';
import { type Row, rowOf } from '../dft/input-rows.ts';

const TOKEN = /'[^']*'|"[^"]*"|[!#].*|[=/]|\([\d ,]*\)|[^\s,;=/!#(]+/g;

/** The settings of one Fortran namelist, by their names in small letters, such as "celldm(1)". */
export class Namelist {
  private readonly values = new Map<string, { readonly text: string; readonly line: number }>();
  /** The last word may yet turn out to be the next name. */
  private words: { text: string; line: number }[] = [];
  private name = '';

  /** Takes the next token before the closing slash. */
  add(text: string, line: number): void {
    const last = this.words.at(-1);
    if (text.startsWith('(') && last !== undefined) last.text += text.replaceAll(' ', '');
    else if (text !== '=') this.words.push({ text, line });
    else {
      const name = this.words.pop()?.text.toLowerCase() ?? '';
      this.endSetting();
      this.name = name;
    }
  }

  /** Several values fill an array from the given index on. */
  endSetting(): void {
    const [, stem = this.name, first = '1'] = /^(\w+)\((\d+)\)$/.exec(this.name) ?? [];
    this.words.forEach((word, index) => this.values.set(`${stem}(${Number(first) + index})`, word));
    this.words = [];
  }

  number(name: string, index = 1): number | undefined {
    const word = this.values.get(`${name}(${index})`);
    const value = word && parseArithmetic(word.text);
    if (word !== undefined && value === undefined)
      throw new FileError(`${name} should be a number, but is ${quote(word.text)}`, word.line);
    return value;
  }

  flag(name: string): boolean | undefined {
    const word = this.values.get(`${name}(1)`);
    return word && /^\.?t/i.test(word.text);
  }
}

/** Splits an input into its &SYSTEM namelist and the rows that are in no namelist. */
export function splitInput(lines: Iterable<string>): { system: Namelist; rows: Row[] } {
  const [system, rows] = [new Namelist(), [] as Row[]];
  let open: Namelist | undefined;
  let line = 0;
  for (const text of lines) {
    line++;
    if (open === undefined && !/^\s*&/.test(text)) {
      const row = rowOf(text.replace(/[!#].*/, '').replace(/,(?=\s|$)/g, ' '), line);
      if (row !== undefined) rows.push(row);
      continue;
    }
    for (const token of text.match(TOKEN) ?? []) {
      if (token === '/' || token.startsWith('&')) {
        open?.endSetting();
        open = /^\/|^&end/i.test(token) ? undefined : /^&system$/i.test(token) ? system : new Namelist();
      } else if (open === system && !/^[!#]/.test(token)) system.add(token, line);
    }
  }
  if (open !== undefined) throw new FileError('a namelist lacks its closing "/"', line);
  return { system, rows };
}
