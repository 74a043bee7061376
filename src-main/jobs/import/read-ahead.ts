import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { FileInput } from '../../formats/containers/walk-inputs.ts';
import { kindOfName } from '../../formats/file-names.ts';
import type { FileContent } from '../../formats/read-structures.ts';
import { workerScript } from '../../system/installation.ts';
import type { GatheredInput } from '../../formats/run-folders.ts';

export type FileToParse = Pick<FileInput, 'name' | 'isAskedFor'> & { readonly bytes: Uint8Array };

/** With its `content` if that has been parsed already. */
export type ReadInput = GatheredInput & { readonly content?: FileContent };

/** Fewer files are parsed before a thread could start. */
const FILES_BEFORE_THREAD = 300;

const [FILES_PER_BATCH, BATCHES_AHEAD, LARGEST_BYTES] = [64, 24, 2 ** 16];

function isSmallCif(input: GatheredInput): input is FileInput {
  return (
    input.kind === 'file' &&
    !input.streamed &&
    input.bytes.length <= LARGEST_BYTES &&
    kindOfName(input.name) === 'cif'
  );
}

/** The same inputs in the same order. A second core parses the small CIFs while this one stores those before them. */
export async function* readAhead(inputs: AsyncIterable<GatheredInput>): AsyncGenerator<ReadInput> {
  let thread: { worker: Worker; answers: AsyncIterator<FileContent[][]> } | undefined;
  const sent: FileInput[][] = [];
  let [batch, seen]: [FileInput[], number] = [[], 0];

  const send = (): void => {
    if (batch.length === 0) return;
    if (thread === undefined) {
      const worker = new Worker(workerScript('parser-thread'));
      thread = { worker, answers: on(worker, 'message') };
    }
    // A copy, since a view would take the whole buffer that it lies in along.
    thread.worker.postMessage(
      batch.map(({ name, isAskedFor, bytes }): FileToParse => ({
        name,
        isAskedFor,
        bytes: new Uint8Array(bytes),
      })),
    );
    sent.push(batch);
    batch = [];
  };

  async function* receiveDownTo(count: number): AsyncGenerator<ReadInput> {
    for (const files of sent.splice(0, Math.max(0, sent.length - count))) {
      const answer = await thread?.answers.next();
      const contents = answer?.done === false ? answer.value[0] : [];
      yield* files.map((file, index) => ({ ...file, content: contents.at(index) }));
    }
  }

  try {
    for await (const input of inputs) {
      if (isSmallCif(input) && ++seen > FILES_BEFORE_THREAD && availableParallelism() > 1) {
        if (batch.push(input) < FILES_PER_BATCH) continue;
        send();
        yield* receiveDownTo(BATCHES_AHEAD);
      } else {
        send();
        yield* receiveDownTo(0);
        yield input;
      }
    }
    send();
    yield* receiveDownTo(0);
  } finally {
    await thread?.worker.terminate();
  }
}
