// vasprun.xml as a stream of small trees, so that no more than a part of one step is ever held.
import { decode, Parser } from 'saxen';
import { FileError } from '../../base/errors.ts';
import { MAX_ATOMS, MAX_DATA_NESTING, MAX_LINE_LENGTH } from '../limits.ts';
import type { Text } from '../text.ts';

export interface XmlElement {
  readonly tag: string;
  /** Its attribute `name`. */
  readonly name: string | undefined;
  readonly children: XmlElement[];
  text: string;
}

/** A whole child of <modeling> or of <calculation>, or the start or the end of one of those two. */
export type VasprunPart = XmlElement | `${'' | '/'}${'modeling' | 'calculation'}`;

export function childOf(parent: XmlElement | undefined, tag: string, name?: string): XmlElement | undefined {
  return parent?.children.find((child) => child.tag === tag && (name === undefined || child.name === name));
}

export function textIn(element: XmlElement | undefined): string {
  return decode(element?.text ?? '').trim();
}

/** The rows of a <varray> as one text. */
export function rowsText(array: XmlElement | undefined): string {
  return array?.children.map(({ text }) => text).join(' ') ?? '';
}

/** Timings, and the tags between the rows of an array. They are most of the tags in a run of dynamics. */
const NEEDLESS_TAGS = /<\/v>\s*<v>|<time [^<>]*>[^<]*<\/time>/g;

/** Tables of bands and spectra. They hold nothing that we keep, and are most of a large file. */
const BULK = /<((?:dos|eigenvalues|projected|dielectricfunction|dynmat)(?:_kpoints_opt)?)(?: [^<>/]*)?>/g;

/** VASP writes the user's title as it is, even "Si <111>". */
function withEscapedTitle(xml: string): string {
  return xml.replace(/(name="SYSTEM">)(.{0,256}?)(?=<\/i>)/g, (_, tag: string, title: string) =>
    tag.concat(title.replaceAll('<', '&lt;')),
  );
}

/** Cut after a line's last tag, or after any tag if the piece has no line end. What follows the last tag is dropped. */
function* wholeTags(text: Text): Generator<string> {
  let rest = '';
  for (const piece of text.pieces()) {
    const end = piece.lastIndexOf('>', piece.includes('\n') ? piece.lastIndexOf('\n') : piece.length) + 1;
    if (end > 0) yield rest + piece.slice(0, end);
    rest = end > 0 ? piece.slice(end) : rest + piece;
    if (rest.length > MAX_LINE_LENGTH) throw new FileError('the XML has 16 million characters without a tag');
  }
  yield rest.slice(0, rest.lastIndexOf('>') + 1);
}

/** Searching for the end of a table is many times as fast as parsing it. The parser gets its two tags. */
function* withoutBulk(pieces: Iterable<string>): Generator<string> {
  let end: RegExp | undefined;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const pattern: RegExp = end ?? BULK;
      pattern.lastIndex = at;
      const match = pattern.exec(piece);
      const next = match === null ? piece.length : pattern.lastIndex;
      yield end === undefined ? piece.slice(at, next) : (match?.[0] ?? '');
      // If the table's own end is missing, the parser gets the step's, and finds the fault.
      if (match !== null) end = end ? undefined : new RegExp(`</(?:${match[1]}|calculation)>`, 'g');
      at = next;
    }
  }
}

/** A file that is cut short simply gives no more parts. */
export function* vasprunParts(text: Text): Generator<VasprunPart, void> {
  const parts: VasprunPart[] = [];
  const open: XmlElement[] = [];
  let [fault, held, unparsed]: [string | undefined, number, number] = [undefined, 0, 0];
  const parser = new Parser()
    .on('openTag', (tag, attributes) => {
      unparsed = 0;
      if (open.length === 0 && (tag === 'modeling' || tag === 'calculation')) {
        parts.push(tag);
        return;
      }
      const element = { tag, name: attributes().name, children: [], text: '' };
      if (open.length > 0) open[open.length - 1].children.push(element);
      if (open.push(element) > MAX_DATA_NESTING || ++held > 4 * MAX_ATOMS)
        throw new FileError('the XML is nested too deeply, or has an element that is too large');
    })
    .on('text', (content) => {
      if (open.length > 0) open[open.length - 1].text = content;
    })
    .on('closeTag', (tag) => {
      const element = open.pop();
      if (open.length > 0) return;
      held = 0;
      parts.push(element ?? (tag === 'modeling' ? '/modeling' : '/calculation'));
    })
    .on('error', (error) => (fault ??= error.message));
  for (const xml of withoutBulk(wholeTags(text))) {
    unparsed += xml.length;
    parser.write((xml.includes('"SYSTEM"') ? withEscapedTitle(xml) : xml).replace(NEEDLESS_TAGS, ' '));
    yield* parts.splice(0);
    if (unparsed > MAX_LINE_LENGTH) fault ??= 'a comment or a tag has no end';
    if (fault !== undefined) throw new FileError(`the XML is damaged (${fault})`);
  }
}
