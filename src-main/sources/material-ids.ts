// The Materials Project writes one integer in two ways: mp-149, or in base 26 with a as zero, mp-aaaaaaft.
import { quote, UserError } from '../base/errors.ts';

/** Later materials are shown by their letters only. */
const LAST_NUMERIC = 3_347_529;

/** Throws for other prefixes: the server would drop "mvc-" and return an unrelated material. */
export function numberOfMaterial(id: string): number {
  const body = /^(?:mp-(\d{1,10}|[a-z]{1,12})|(\d{1,10}))$/.exec(id.toLowerCase())?.slice(1).find(Boolean);
  if (body === undefined)
    throw new UserError(`${quote(id)} is not a Materials Project id such as mp-149 or mp-aaaaaaft.`);
  return /\d/.test(body)
    ? Number(body)
    : Buffer.from(body).reduce((total, letter) => 26 * total + letter - 97, 0);
}

/** In the form that the website shows, which is the form of older tables of labels too. */
export function shownId(id: string): string {
  const number = numberOfMaterial(id);
  if (number <= LAST_NUMERIC) return `mp-${String(number)}`;
  return `mp-${number
    .toString(26)
    .replace(/./g, (digit) => String.fromCharCode(97 + parseInt(digit, 26)))
    .padStart(8, 'a')}`;
}
