import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { WORKER_FOLDERS } from './src-main/system/installation.ts';

export default defineConfig({
  main: {
    build: {
      // Dependencies stay outside the bundle; the optional one must be named.
      externalizeDeps: { include: ['webgpu'] },
      rolldownOptions: {
        input: {
          desktop: 'src-main/desktop/main.ts',
          cli: 'src-main/cli/main.ts',
          library: 'src-main/library/index.ts',
          ...Object.fromEntries(
            Object.entries(WORKER_FOLDERS).map(([name, folder]) => [name, `src-main/${folder}/${name}.ts`]),
          ),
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
