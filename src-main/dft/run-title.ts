// An input's title comes back in its output, so a tag in it leads from a result to its candidate.

/** Of the hexadecimal key of a stored structure. That key is a hash of its content, and the same in every workspace. */
const TAG_DIGITS = 12;

/** VASP keeps no more of its SYSTEM. */
const LONGEST_TITLE = 40;

const TAG = new RegExp(`\\blw-([0-9a-f]{${String(TAG_DIGITS)}})\\b`);

/** Only plain characters of the id stay, so it cannot end a value or begin a tag. */
export function runTitle(id: string, key?: string): string {
  const name = id.replace(/[^\w.+-]+/g, '_');
  return (key === undefined ? name : `lw-${key.slice(0, TAG_DIGITS)} ${name}`).slice(0, LONGEST_TITLE);
}

/** How the key of the candidate's structure begins. */
export function tagIn(title: string): string | undefined {
  return TAG.exec(title)?.[1];
}
