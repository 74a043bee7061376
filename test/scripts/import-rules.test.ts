import { spawnSync } from 'node:child_process';
import { dirname, join, posix } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { folderWith } from '../support/files.ts';

/** A file, what it imports, whether it takes only a type, and the rule that this breaks. */
const CASES = [
  ['src-main/learn/a.ts', '../nn/b.ts', false, undefined],
  ['src-main/nn/a.ts', '../learn/b.ts', true, 'layers'],
  ['src-main/graph/a.ts', '../formats/b.ts', false, 'layers'],
  ['src-main/base/a.ts', '../chem/b.ts', false, 'layers'],
  ['src-main/learn/c.ts', '../families/b.ts', true, 'layers'],
  ['src-main/new/a.ts', './b.ts', false, 'folder-without-a-layer'],
  ['src-main/chem/a.ts', 'node:fs', false, 'pure-imports-no-package'],
  ['src-main/desktop/main-screens.ts', 'zod', false, 'pure-imports-no-package'],
  ['src-main/subjects/a.ts', '../system/b.ts', false, 'pure-runs-only-pure'],
  ['src-main/api/a.ts', 'electron', true, 'electron-only-in-desktop'],
  ['src-main/desktop/a.ts', 'electron', false, undefined],
  ['src-main/cli/a.ts', '../../scripts/b.ts', false, 'main-stays-inside'],
  ['src-main/families/a.ts', './crystals/b.ts', false, undefined],
  ['src-main/families/crystals/a.ts', './models/b.ts', false, undefined],
  ['src-main/families/crystals/c.ts', '../signals/b.ts', true, 'families-stand-apart'],
  ['src-main/store/one.ts', './other.ts', true, 'no-circles'],
  ['src-renderer/viewer/a.vue', '../../src-main/chem/b.ts', false, undefined],
  ['src-renderer/viewer/b.vue', '../../src-main/store/b.ts', true, undefined],
  ['src-renderer/viewer/c.vue', '../../src-main/store/b.ts', false, 'renderer-takes-only-types'],
  ['src-renderer/viewer/d.vue', '../../src-main/desktop/main-screens.ts', false, undefined],
  ['src-renderer/viewer/e.vue', 'node:fs', false, 'renderer-has-no-node'],
];

let violations;
beforeAll(() => {
  const imported = CASES.filter(([, source]) => source.startsWith('.')).map(([file, source]) => [
    posix.join(dirname(file), source),
    'export class B {}',
  ]);
  const importing = CASES.map(([file, source, isTypeOnly]) => {
    const line = `import ${isTypeOnly ? 'type ' : ''}{ B } from '${source}';`;
    return [file, file.endsWith('.vue') ? `<script setup lang="ts">\n${line}\n</script>` : line];
  });
  const cwd = folderWith({
    ...Object.fromEntries([...imported, ...importing]),
    'src-main/store/other.ts': "import type { A } from './one.ts';",
    'node_modules/electron/index.js': '',
  });
  const program = join(ROOT, 'node_modules', 'dependency-cruiser', 'bin', 'dependency-cruiser.mjs');
  const flags = ['--config', join(ROOT, 'scripts', 'import-rules.ts'), '--output-type', 'json'];
  const { stdout } = spawnSync(process.execPath, [program, ...flags, 'src-main', 'src-renderer'], { cwd });
  ({ violations } = JSON.parse(stdout).summary);
});

it.each(CASES)(
  '%s, importing %s (types only: %s), breaks the rule %s',
  (file, _source, _isTypeOnly, broken) => {
    const own = violations.filter(
      ({ from, cycle }) => from === file || cycle?.some(({ name }) => name === file),
    );
    expect(own.map(({ rule }) => [rule.name, rule.severity])).toEqual(broken ? [[broken, 'error']] : []);
  },
);
