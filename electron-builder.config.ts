import type { Configuration } from 'electron-builder';
import { APP_ID } from './src-main/system/installation.ts';

const SYSTEMS = ['darwin', 'linux', 'win32'];
const others = SYSTEMS.filter((system) => system !== process.platform).join();

/** Each system's installers are built on that system, because npm installs only its own native modules. */
const config: Configuration = {
  appId: APP_ID,
  icon: 'resources/icon.png',
  directories: { buildResources: 'resources' },
  publish: null,
  // The native modules are Node-API prebuilds, which Electron loads as they are.
  npmRebuild: false,
  files: [
    'out/{main,preload,renderer}/**',
    'out/kernels.wasm',
    'resources/models/**',
    // Electron is the app's Node.
    '!node_modules/node{,-bin-setup,-linux-*,-bin-darwin-*,-darwin-*,-win-*}/**',
    '!node_modules/**/*.{map,d.ts,md}',
    '!node_modules/@tensorflow/*/dist/{miniprogram/**,*.min.js,*.es2017.js,*.fesm.js}',
    '!node_modules/better-sqlite3/{deps,src}/**',
    `!node_modules/{better-sqlite3/prebuilds,webgpu/dist}/{${others}}*{,/**}`,
  ],
  // Worker threads, forked workers and a cluster's tasks load these from real files; see system/installation.ts.
  asarUnpack: ['package.json', 'out/main/**', 'out/kernels.wasm', 'resources/models/**', 'node_modules/**'],
  // Beside the archive, where a user can read them.
  extraResources: ['LICENSE', { from: 'out/THIRD-PARTY-NOTICES.txt', to: 'THIRD-PARTY-NOTICES.txt' }],
  // Jobs are forks of the app's own executable.
  electronFuses: { runAsNode: true, enableNodeOptionsEnvironmentVariable: false },
  fileAssociations: [
    { ext: 'cif', name: 'Crystallographic Information File', mimeType: 'chemical/x-cif', role: 'Viewer' },
    { ext: 'xyz', name: 'XYZ structure', mimeType: 'chemical/x-xyz', role: 'Viewer' },
  ],
  linux: { target: ['AppImage', 'deb'], category: 'Science', maintainer: 'The Latticework developers' },
  win: { target: 'nsis' },
  // Windows registers file associations only for an installation for all users.
  nsis: { perMachine: true, oneClick: false },
  // Apple silicon runs nothing unsigned, so without a certificate the signature is an ad hoc one.
  mac: {
    target: 'dmg',
    category: 'public.app-category.education',
    ...(!process.env.CSC_LINK && { identity: '-', hardenedRuntime: false }),
  },
};

export default config;
