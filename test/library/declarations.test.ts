import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';

it('the built declarations of the library are whole, and need no source', () => {
  const folder = join(ROOT, 'out', 'types');
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const program = ts.createProgram([join(folder, 'index.d.ts')], options);
  const own = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  expect(own.filter(({ fileName }) => !join(fileName).startsWith(folder))).toEqual([]);
  expect(
    own.flatMap((file) => program.getSemanticDiagnostics(file)).map(({ messageText }) => messageText),
  ).toEqual([]);
});
