// The library runs in its user's process, so unlike the command line it cannot move to Node 24.
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

const MISSING = [
  'iterator',
  'set',
  'map/group-by',
  'promise/with-resolvers',
  'math/f16round',
  'data-view/get-float16',
  'data-view/set-float16',
];

const major = Number(process.versions.node.split('.')[0]);
if (major < 24) for (const name of MISSING) createRequire(import.meta.url)(`core-js/stable/${name}`);
if (major < 21) setFlagsFromString('--experimental-wasm-relaxed-simd');
