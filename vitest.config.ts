import { defineConfig } from 'vitest/config';
import { isThorough } from './test/support/thorough.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testNamePattern: isThorough ? undefined : /^(?!.*@slow)/,
    setupFiles: ['test/support/setup.ts'],
    // Limits against hanging, not measures of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // Every job is a new process, which would otherwise compile the source again.
    env: { NODE_COMPILE_CACHE: `${import.meta.dirname}/node_modules/.cache/node` },
    // Node runs the source itself, as the workers do.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
