import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { thirdPartyNotices } from '../../scripts/build-notices.ts';
import { ROOT } from '../../scripts/commands.ts';
import { exampleFiles } from '../../scripts/examples.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');
const prose = (path) => read(path).replace(/^```.*?^```/gms, '');
const find = (...patterns) => globSync(patterns, { cwd: ROOT });

/** As GitHub names them. */
function anchorsOf(path) {
  return [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(from, link) {
  const [file, anchor] = link.split('#');
  const path = file === '' ? from : join(dirname(from), file);
  return existsSync(join(ROOT, path)) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

it('every relative link of the manual leads to a file and a heading', () => {
  const broken = find('*.md', 'docs/**/*.md', 'examples/*.md').flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)]
      .filter(([, link]) => !resolves(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('every page that the source names exists', () => {
  const named = find('{src-*,scripts}/**/*.{ts,vue}').flatMap(
    (path) => read(path).match(/\bdocs\/[\w/-]+\.md(?:#[\w-]+)?/g) ?? [],
  );
  expect(named.filter((link) => !resolves('README.md', link))).toEqual([]);
});

it('the index lists every page', () => {
  const pages = globSync('**/*.md', { cwd: join(ROOT, 'docs') }).map((path) => path.replaceAll('\\', '/'));
  expect(pages.filter((page) => !read('docs/README.md').includes(`](${page}`))).toEqual(['README.md']);
});

it('the example files are what "npm run examples" makes', () => {
  for (const [name, text] of Object.entries(exampleFiles()))
    expect(read(`examples/${name}`), name).toBe(text);
});

it('the notices cover the data and the shipped and bundled packages, but not the tools', () => {
  const notices = thirdPartyNotices();
  expect(notices).toContain('The bundled model was trained on');
  const lists = (name) => new RegExp(`^${name} \\d\\S* \\(`, 'm').test(notices);
  const { dependencies } = JSON.parse(read('package.json'));
  expect([...Object.keys(dependencies), 'vue', 'three', 'zrender'].filter((name) => !lists(name))).toEqual(
    [],
  );
  expect(['eslint', 'vitest', 'electron-builder'].filter(lists)).toEqual([]);
});
