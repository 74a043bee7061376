import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Limits against hanging, not measures of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // Node runs the source itself, as the workers do.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
