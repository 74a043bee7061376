// Parses batches of files for an import; see import/read-ahead.ts.
import { parentPort } from 'node:worker_threads';
import { type FileContent, readFile } from '../formats/read-structures.ts';
import type { FileToParse } from './import/read-ahead.ts';

/** Undefined leaves the file to the job: a table's errors would not survive the copy between threads. */
function parse(file: FileToParse): FileContent | undefined {
  const content = readFile(file);
  return content.kind === 'structures' ? { kind: 'structures', records: [...content.records] } : undefined;
}

parentPort?.on('message', (files: FileToParse[]) => {
  parentPort?.postMessage(files.map(parse));
});
