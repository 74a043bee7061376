import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = fileURLToPath(import.meta.url);

function findRoot(): string {
  let folder = dirname(thisFile);
  while (!existsSync(join(folder, 'package.json'))) {
    if (dirname(folder) === folder) throw new Error(`No package.json above ${thisFile}.`);
    folder = dirname(folder);
  }
  return folder;
}

/** A clone, an npm package and an installed app all have this layout. */
export const appFolder = findRoot();

export const builtPaths = {
  kernels: join(appFolder, 'out', 'kernels.wasm'),
  renderer: join(appFolder, 'out', 'renderer'),
  preload: join(appFolder, 'out', 'preload', 'preload.cjs'),
  /** Holds the hash of the sources. */
  stamp: join(appFolder, 'out', 'built-from'),
};

export function cliScript(folder = appFolder): string {
  return join(folder, 'out', 'main', 'cli.js');
}

function nodeFile(platform: string): string {
  return platform === 'win32' ? 'node.exe' : 'node';
}

/** The Node that an installed app carries. */
export function carriedNode(folder = appFolder, platform: string = process.platform): string {
  return join(folder, 'runtime', nodeFile(platform));
}

export function isInstalledApp(): boolean {
  return existsSync(carriedNode());
}

/** What Electron starts to do the work: never Electron itself, which forbids the buffers that WebGPU needs. */
export function realNode(): string {
  return isInstalledApp()
    ? carriedNode()
    : join(appFolder, 'node_modules', 'node', 'bin', nodeFile(process.platform));
}

const models = join(appFolder, 'resources', 'models');

export const bundledModelPath = join(models, 'stability.safetensors');
export const bundledPotentialPath = join(models, 'potential.safetensors');
export const bundledPhasesPath = join(models, 'phases.tsv.gz');

/** The scripts that run as processes or threads of their own, each with its folder. */
export const WORKER_FOLDERS = {
  'app-process': 'desktop',
  'doctor-process': 'doctor',
  'job-process': 'jobs',
  'replica-thread': 'jobs',
  'parser-thread': 'jobs',
  'device-process': 'jobs',
  'prediction-process': 'jobs',
  'assessment-process': 'jobs/potential',
  'relaxer-thread': 'jobs/potential',
  'phase-thread': 'jobs/potential',
  'potential-thread': 'potential/cpu',
};

/** The script of a worker: its source when the source is running, as in tests, and else its build. */
export function workerScript(name: keyof typeof WORKER_FOLDERS): string {
  return thisFile.endsWith('.ts')
    ? join(appFolder, 'src-main', WORKER_FOLDERS[name], `${name}.ts`)
    : join(appFolder, 'out', 'main', `${name}.js`);
}

export function productVersion(): string {
  return (JSON.parse(readFileSync(join(appFolder, 'package.json'), 'utf8')) as { version: string }).version;
}

/** Shared by the app and the command line, so that each sees what the other did. */
export function defaultWorkspace(): string {
  return process.env.LATTICEWORK_WORKSPACE ?? join(homedir(), 'Latticework');
}

function setting(name: string): string | undefined {
  return process.env[name] === '' ? undefined : process.env[name];
}

/** Where each system wants a program's data. */
export function dataFolder(): string {
  if (process.platform === 'win32')
    return join(setting('LOCALAPPDATA') ?? join(homedir(), 'AppData', 'Local'), 'Latticework');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Latticework');
  return join(setting('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share'), 'latticework');
}

/** Published files are kept once for all of a user's workspaces. */
export function downloadsFolder(): string {
  return resolve(setting('LATTICEWORK_DOWNLOADS') ?? join(dataFolder(), 'downloads'));
}

export const APP_ID = 'app.latticework.desktop';
