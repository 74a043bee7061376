/**
 * CIF text to blocks of tagged values. Real files break the grammar, mostly in their bibliography, so this departs
 * from the standard: an unclosed quote ends with its line, an unquoted value may hold blanks, a stray value is
 * passed over, and a loop of the wrong length is an error only to whoever reads it.
 */
import { FileError } from '../../base/errors.ts';

export interface CifValue {
  readonly text: string;
  readonly line: number;
}

/** A loop, or a single item as a loop of one value. */
export interface CifLoop {
  readonly tags: string[];
  readonly values: CifValue[];
}

export interface CifBlock {
  readonly line: number;
  /** By tag, in lower case and with "." written as "_", which unites the DDL1 and DDLm spellings. */
  readonly loops: Map<string, CifLoop>;
}

interface Token extends CifValue {
  readonly quoted: boolean;
}

const TOKEN = /#.*|'(.*?)(?:'(?=\s|$)|$)|"(.*?)(?:"(?=\s|$)|$)|\S+/g;

function tokensOf(text: string, line: number): Token[] {
  // Most lines have no quotation or comment, and this is several times as fast.
  if (!/['"#]/.test(text))
    return (text.match(/\S+/g) ?? []).map((word) => ({ text: word, line, quoted: false }));
  const tokens: Token[] = [];
  for (const match of text.matchAll(TOKEN)) {
    if (match[0].startsWith('#')) break;
    const inner = match.at(1) ?? match.at(2);
    tokens.push({ text: inner ?? match[0], line, quoted: inner !== undefined });
  }
  return tokens;
}

/** Line by line. */
function* tokenize(lines: Iterable<string>): Generator<Token[]> {
  let line = 0;
  let textField: { line: number; parts: string[] } | undefined;
  for (let text of lines) {
    line++;
    if (text.startsWith(';')) {
      if (textField === undefined) {
        textField = { line, parts: [text.slice(1)] };
        continue;
      }
      yield [{ text: textField.parts.join('\n').trim(), line: textField.line, quoted: true }];
      textField = undefined;
      text = text.slice(1);
    } else if (textField !== undefined) {
      textField.parts.push(text);
      continue;
    }
    yield tokensOf(text, line);
  }
  if (textField !== undefined)
    throw new FileError('the text field that opens with ";" never closes', textField.line);
}

export function* parseCifBlocks(lines: Iterable<string>): Generator<CifBlock> {
  let block: CifBlock = { line: 1, loops: new Map() };
  let open: CifLoop | undefined;
  let isLoop = false;
  for (const tokens of tokenize(lines)) {
    for (const token of tokens) {
      const { text, line, quoted } = token;
      const mayBeKeyword = !quoted && text.charAt(4) === '_';
      if (!quoted && text.startsWith('_')) {
        if (open === undefined || !isLoop || open.values.length > 0) {
          open = { tags: [], values: [] };
          isLoop = false;
        }
        const tag = text.toLowerCase().replaceAll('.', '_');
        open.tags.push(tag);
        if (tag === '_atom_site_fract_x' && block.loops.has(tag)) {
          throw new FileError('a second list of atoms begins without a new data_ line', line);
        }
        block.loops.set(tag, open);
      } else if (mayBeKeyword && /^data_/i.test(text)) {
        if (block.loops.size > 0) yield block;
        block = { line, loops: new Map() };
        open = undefined;
      } else if (mayBeKeyword && /^loop_$/i.test(text)) {
        open = { tags: [], values: [] };
        isLoop = true;
      } else if (open !== undefined) {
        if (isLoop || open.values.length === 0) open.values.push(token);
        else if (open.values[0].line === line)
          open.values[0] = { text: `${open.values[0].text} ${text}`, line };
      }
    }
  }
  if (block.loops.size > 0) yield block;
}
