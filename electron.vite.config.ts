import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // Dependencies stay outside the bundle; the optional one must be named.
      externalizeDeps: { include: ['webgpu'] },
      rolldownOptions: {
        input: {
          desktop: 'src-main/desktop/main.ts',
          cli: 'src-main/cli/main.ts',
          'job-process': 'src-main/jobs/job-process.ts',
          'replica-thread': 'src-main/jobs/replica-thread.ts',
          'parser-thread': 'src-main/jobs/parser-thread.ts',
          'prediction-process': 'src-main/jobs/prediction-process.ts',
          library: 'src-main/library/index.ts',
          'device-process': 'src-main/jobs/device-process.ts',
        },
        preserveEntrySignatures: 'strict',
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload script cannot be an ES module.
      rolldownOptions: {
        input: { preload: 'src-main/desktop/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue()],
    build: {
      minify: true,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
});
