// A report is pasted in public, so it holds no secret and no path that says who the user is or what they work on.
import { homedir, tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { appFolder, downloadsFolder } from '../system/installation.ts';

/** Up to a mark that ends a quotation or a clause, since a name may hold spaces. */
const REST_OF_PATH = String.raw`[^'"():;,\n]*`;
const ANY_PATH = new RegExp(
  String.raw`(?<![\w>/:.])(?:file://)?(?:/(?=[^\s/])|[A-Za-z]:\\|\\\\)${REST_OF_PATH}`,
  'g',
);

export function redact(text: string, workspace: string): string {
  const { MP_API_KEY, LATTICEWORK_TOKEN } = process.env;
  const known = [
    [appFolder, '<app>'],
    [resolve(workspace), '<workspace>'],
    [downloadsFolder(), '<downloads>'],
    [homedir(), '<private>'],
    [tmpdir(), '<private>'],
    ...[MP_API_KEY, LATTICEWORK_TOKEN].map((secret) => [secret?.trim() ?? '', '<secret>']),
  ];
  return known
    .filter(([value]) => value.length > 1)
    .sort(([a], [b]) => b.length - a.length)
    .reduce((result, [value, name]) => result.replaceAll(value, name), text)
    .replace(/\/\/[^\s/@]+@/g, '//')
    .replace(new RegExp(`<private>${REST_OF_PATH}`, 'g'), '<path>')
    .replace(ANY_PATH, '<path>');
}
