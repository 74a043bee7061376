import js from '@eslint/js';
import type { Linter } from 'eslint';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const untyped = [
  'test/**/*.{test,spec}.ts',
  'test/support/**',
  'test/cluster/stand-in-slurm.ts',
  'test/shipping/desktop-with-stand-in.ts',
  'test/fuzz/**',
  'test/e2e/**',
  'src-main/compute/kernels/**',
  '**/*.js',
];

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  vue.configs['flat/recommended'],
  {
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.vue'] } },
    rules: {
      ...(vue.configs['no-layout-rules'].rules as Linter.RulesRecord),
      // The type checker knows the globals of each runtime.
      'no-undef': 'off',
      eqeqeq: 'error',
      'vue/no-v-html': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // `import { type A }` still runs the file, though the import rules take it for a type.
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // It objects to every downcast, and to Hono's chained routes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: ts.parser } } },
  // Only vue-tsc can see the types of components.
  { files: [...untyped, '**/*.vue', 'src-renderer/main.ts'], extends: [ts.configs.disableTypeChecked] },
  { files: untyped, rules: { '@typescript-eslint/explicit-function-return-type': 'off' } },
  // The types of the routes and of the service's document are inferred, so that they are written once.
  {
    files: ['src-main/api/{app,*-routes,service/open-api,service/service-routes}.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  // AssemblyScript has only ==.
  { files: ['src-main/compute/kernels/**'], rules: { eqeqeq: 'off' } },
);
