import './offline.ts';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeTestFolders } from './files.ts';

fc.configureGlobal({ seed: 20261220, numRuns: 40 });

// Vitest ends its workers without an exit event.
afterAll(removeTestFolders);
