import { dirname, relative, resolve, sep } from 'node:path';
import type { Rule } from 'eslint';
import { ROOT } from './commands.ts';

/** A folder of src-main imports only from itself and from earlier rows. docs/architecture.md says what each holds. */
const LAYERS = [
  ['base'],
  ['chem', 'system'],
  ['subjects'],
  ['topology', 'simulate', 'stability'],
  ['symmetry', 'molecules'],
  ['graph', 'formats'],
  ['compute', 'samples', 'sources'],
  ['nn', 'potential'],
  ['learn', 'families'],
  ['store'],
  ['jobs'],
  ['workbench'],
  ['api'],
  ['cli', 'desktop', 'library'],
];

/** These import no package and nothing of Node, so the renderer may run them too. */
const PURE = ['base', 'chem', 'subjects', 'topology', 'simulate', 'stability'];

function placeOf(path: string): { tree: string; folder: string } {
  const [tree, folder] = relative(ROOT, path).split(sep);
  return { tree, folder };
}

function rowOf(folder: string): number {
  return LAYERS.findIndex((row) => row.includes(folder));
}

/** Why `file` may not import `source`, if it may not. */
export function layerViolation(file: string, source: string, isTypeOnly: boolean): string | undefined {
  const from = placeOf(file);
  if (from.tree !== 'src-main' && from.tree !== 'src-renderer') return undefined;
  const isMain = from.tree === 'src-main';
  if (isMain && rowOf(from.folder) < 0) return `Give ${from.folder} a row in the layer rule.`;
  if (!source.startsWith('.')) {
    if (source === 'electron' && !(isMain && from.folder === 'desktop'))
      return 'Only src-main/desktop may import electron.';
    if (isMain)
      return PURE.includes(from.folder) ? `${from.folder} is pure, and imports no package.` : undefined;
    return source.startsWith('node:') ? 'The renderer has no Node.' : undefined;
  }
  const to = placeOf(resolve(dirname(file), source));
  if (!isMain) {
    const isAllowed = to.tree === 'src-renderer' || isTypeOnly || PURE.includes(to.folder);
    return isAllowed
      ? undefined
      : `The renderer reaches ${to.folder} through the API; it may import only its types.`;
  }
  if (to.tree !== 'src-main') return 'src-main imports nothing from outside it.';
  const isAllowed = to.folder === from.folder || rowOf(to.folder) < rowOf(from.folder);
  return isAllowed
    ? undefined
    : `${from.folder} may not import ${to.folder}, which is not in an earlier layer.`;
}

interface Importing {
  readonly source?: { readonly type: string; readonly value?: unknown } | null;
  readonly importKind?: string;
}

export const layerRule: Rule.RuleModule = {
  meta: { type: 'problem' },
  create: (context) => ({
    'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration'(
      node: Rule.Node & Importing,
    ) {
      const source = node.source?.value;
      const message =
        typeof source === 'string' && layerViolation(context.filename, source, node.importKind === 'type');
      if (typeof message === 'string') context.report({ node, message });
    },
  }),
};
