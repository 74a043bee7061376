import { join } from 'node:path';
import { Arch, type Configuration } from 'electron-builder';
import { assemble } from './scripts/packaging/assemble.ts';
import { fetchPackages } from './scripts/packaging/packages.ts';
import { targetNamed } from './scripts/packaging/targets.ts';
import { APP_ID } from './src-main/system/installation.ts';

const config: Configuration = {
  appId: APP_ID,
  icon: 'resources/icon.png',
  directories: { buildResources: 'resources' },
  publish: null,
  // Only Electron can read an archive, and a real Node runs nearly all of the app.
  asar: false,
  files: ['package.json'],
  // Tells electron-builder to leave the libraries alone. They are added after packing and before signing.
  beforeBuild: () => false,
  afterPack({ appOutDir, electronPlatformName, arch, packager }) {
    const target = targetNamed(`${electronPlatformName}-${Arch[arch]}`);
    fetchPackages(target);
    assemble(target, join(packager.getResourcesDir(appOutDir), 'app'));
  },
  // The fuse for NODE_OPTIONS stays on, because turning it off also hides NODE_EXTRA_CA_CERTS. A changed fuse breaks
  // the signature, without which Apple silicon starts nothing.
  electronFuses: { runAsNode: false, resetAdHocDarwinSignature: true },
  // The older AppImage runtime needs libfuse 2, which current systems lack.
  toolsets: { appimage: '1.0.3' },
  fileAssociations: [
    { ext: 'cif', name: 'Crystallographic Information File', mimeType: 'chemical/x-cif', role: 'Viewer' },
    { ext: 'xyz', name: 'XYZ structure', mimeType: 'chemical/x-xyz', role: 'Viewer' },
  ],
  // The name "latticework" is the command line's.
  linux: {
    target: ['AppImage', 'deb'],
    executableName: 'latticework-desktop',
    category: 'Science',
    maintainer: 'The Latticework developers',
  },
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
