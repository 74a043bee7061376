import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as library from '@spglib/moyo-wasm';

let started = false;

/** The symmetry library, started on first use. */
export function moyo(): typeof library {
  if (!started) {
    const path = createRequire(import.meta.url).resolve('@spglib/moyo-wasm/moyo_wasm_bg.wasm');
    library.initSync({ module: readFileSync(path) });
    started = true;
  }
  return library;
}
