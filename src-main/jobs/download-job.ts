import { tensorFlowFolder } from '../compute/cuda.ts';
import { fetchPublished } from '../sources/published-files.ts';
import { publishedNamed } from '../sources/published.ts';
import { fetchTensorFlow } from '../sources/tensorflow-library.ts';
import type { JobContext } from './job-context.ts';

export async function runDownload(context: JobContext, name: string): Promise<void> {
  await context.abortable((signal) =>
    fetchPublished(publishedNamed(name), signal, (share) => {
      context.progress('Downloading', share);
    }),
  );
}

export async function runAddCuda(context: JobContext): Promise<void> {
  await context.abortable((signal) =>
    fetchTensorFlow(tensorFlowFolder(), signal, (share) => {
      context.progress('Downloading', share);
    }),
  );
}
