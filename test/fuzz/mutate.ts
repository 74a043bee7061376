// Damages a file as disks, editors and half-finished programs do.

/** Numbers and words at the edges of what a parser expects. */
const ODD_WORDS = [
  ...['0', '-1', '1', '2', '0.0', '1e308', '-1e308', '1e-320', '1e999', '2147483648', '999999999', '4000000'],
  ...['NaN', 'inf', '*******', '1/0', '1.5', '?', '.', '', '"', "'", ';', '<', '&', '{', '[', '(', '\\'],
  ...['null', 'true', '[]', '{}', 'Xx', 'H', 'é', '__proto__', 'constructor', 'toString'],
];

/** Latin-1 keeps every byte, so the same edits serve for binary files. */
const onText = (edit) => (bytes, random, other) =>
  Buffer.from(edit(bytes.toString('latin1'), random, other.toString('latin1')), 'latin1');

const onLines = (edit) =>
  onText((text, random, other) => {
    const lines = text.split('\n');
    edit(lines, random.below(lines.length), random, other.split('\n'));
    return lines.join('\n');
  });

const replacing = (pattern) =>
  onText((text, random) => {
    const found = [...text.matchAll(pattern)];
    if (found.length === 0) return text;
    // Counts and sizes mostly stand near the top.
    const { index, 0: word } = found[Math.floor(random.next() ** 2 * found.length)];
    const odd = random.next() < 0.8 ? random.pick(ODD_WORDS) : random.pick(found)[0];
    return text.slice(0, index) + odd + text.slice(index + word.length);
  });

function settingBytes(bytes, random) {
  const copy = Buffer.from(bytes);
  const start = Math.floor(random.next() ** 2 * copy.length);
  const value = random.pick([0, 0x7f, 0xff, random.below(256)]);
  return copy.fill(value, start, Math.min(copy.length, start + random.pick([1, 1, 4, 64])));
}

const MUTATIONS = [
  replacing(/-?\d+(?:\.\d*)?(?:e[-+]?\d+)?/gi),
  replacing(/(?<![\d.])\d+(?![\d.])/g),
  replacing(/[a-z_][\w-]*/gi),
  replacing(/"[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}/g),
  replacing(/[^\w.]/g),
  settingBytes,
  (bytes, random) => bytes.subarray(0, random.below(bytes.length)),
  onLines((lines, at, random) => lines.splice(at, random.pick([1, 1, 3, 20]))),
  onLines((lines, at, random) => lines.splice(at, 0, ...lines.slice(at, at + random.pick([1, 5])))),
  onLines((lines, at, random) => lines.splice(random.below(lines.length), 0, ...lines.splice(at, 1))),
  onLines((lines, at, random) => (lines[at] = lines[at].slice(0, random.below(lines[at].length)))),
  onLines((lines, at, random, other) => lines.splice(at, 0, ...other.slice(random.below(other.length)))),
  // A long run of one character finds patterns that backtrack.
  onText((text, random) => {
    const at = random.below(text.length);
    return text.slice(0, at) + (text[at] ?? ' ').repeat(random.pick([30, 100_000])) + text.slice(at);
  }),
];

/** The `bytes` after one to four mutations. The `other` file lends lines. */
export function mutate(bytes, random, other) {
  let damaged = bytes;
  for (let left = random.pick([1, 1, 1, 2, 2, 4]); left > 0; left--)
    damaged = random.pick(MUTATIONS)(damaged, random, other);
  return damaged;
}
