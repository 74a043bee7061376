// What may import what. `npm run lint` gives these rules to dependency-cruiser.
import type { IConfiguration, IForbiddenRuleType } from 'dependency-cruiser';

/** A folder of src-main imports only from itself and from earlier rows. docs/architecture.md says what each holds. */
const LAYERS = [
  ['base'],
  ['chem', 'system'],
  ['subjects'],
  ['topology', 'simulate', 'stability'],
  ['symmetry', 'molecules', 'dft', 'report'],
  ['graph', 'formats'],
  ['compute', 'samples', 'sources'],
  ['nn', 'potential', 'search'],
  ['learn'],
  ['families'],
  ['store'],
  ['jobs'],
  ['workbench', 'doctor'],
  ['api'],
  ['cli', 'desktop', 'library'],
];

const inFolders = (folders: readonly string[]): string => `^src-main/(${folders.join('|')})/`;

/** These import no package and nothing of Node, so the renderer may run them too. */
const PURE = [
  '^src-main/formats/read-options\\.ts$',
  inFolders(['base', 'chem', 'subjects', 'topology', 'simulate', 'stability', 'dft', 'report']),
  '^src-main/desktop/main-screens\\.ts$',
  '^src-main/doctor/check\\.ts$',
  '^src-main/learn/evaluation/overall-metrics\\.ts$',
  '^src-main/learn/settings/sweep-values\\.ts$',
];

const SOURCE = '^src-(main|renderer)/';

const rules: IForbiddenRuleType[] = [
  ...LAYERS.map((row, index) => ({
    name: 'layers',
    comment: 'A folder of src-main imports only from itself and from earlier layers.',
    from: { path: inFolders(row) },
    to: { path: '^src-main/', pathNot: inFolders(['$1', ...LAYERS.slice(0, index).flat()]) },
  })),
  {
    name: 'folder-without-a-layer',
    comment: 'Give the folder a row in scripts/import-rules.ts.',
    from: { path: '^src-main/', pathNot: inFolders(LAYERS.flat()) },
    to: {},
  },
  {
    name: 'families-stand-apart',
    comment: 'A family imports no other family. What two of them share belongs in a lower layer.',
    from: { path: '^src-main/families/([^/]+)/' },
    to: { path: '^src-main/families/[^/]+/', pathNot: '^src-main/families/$1/' },
  },
  {
    name: 'no-circles',
    comment: 'No file imports itself by way of others, not even for a type.',
    from: { path: SOURCE },
    to: { circular: true },
  },
  {
    name: 'pure-imports-no-package',
    comment: 'The renderer runs this file too, so it imports no package and nothing of Node.',
    from: { path: PURE },
    to: { pathNot: SOURCE },
  },
  {
    name: 'pure-runs-only-pure',
    comment: 'The renderer runs this file too, so it takes only types from files that are not pure.',
    from: { path: PURE },
    to: { path: SOURCE, pathNot: PURE, dependencyTypesNot: ['type-only'] },
  },
  {
    name: 'electron-only-in-desktop',
    comment: 'Only src-main/desktop may import electron.',
    from: { path: SOURCE, pathNot: inFolders(['desktop']) },
    to: { path: '(^|node_modules/)electron(/|$)' },
  },
  {
    name: 'main-stays-inside',
    comment: 'src-main imports no file from outside itself.',
    from: { path: '^src-main/' },
    to: { dependencyTypes: ['local'], pathNot: '^src-main/' },
  },
  {
    name: 'renderer-takes-only-types',
    comment: 'The renderer reaches all but the pure files through the API, and may import only their types.',
    from: { path: '^src-renderer/' },
    to: {
      dependencyTypes: ['local'],
      pathNot: ['^src-renderer/', ...PURE],
      dependencyTypesNot: ['type-only'],
    },
  },
  {
    name: 'renderer-has-no-node',
    comment: 'The renderer has no Node.',
    from: { path: '^src-renderer/' },
    to: { dependencyTypes: ['core'] },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
  },
} satisfies IConfiguration;
