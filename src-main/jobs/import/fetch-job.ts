import { counted } from '../../base/text.ts';
import { isFailure } from '../../formats/read-structures.ts';
import type { FileFailure } from '../../formats/records.ts';
import { openSource } from '../../sources/open-source.ts';
import type { Cursor } from '../../sources/source.ts';
import type { FetchSpec } from '../../store/jobs.ts';
import type { JobContext } from '../job-context.ts';
import { DatasetWriter } from './dataset-writer.ts';

/** A page is stored before the cursor moves past it, and storing it twice adds nothing. */
export async function runFetch(context: JobContext, spec: FetchSpec): Promise<void> {
  const { workspace } = context;
  const { limit = Infinity } = spec;
  await context.abortable(async (signal) => {
    const source = openSource(spec.search, process.env.MP_API_KEY, signal);
    const writer = new DatasetWriter(workspace, spec.dataset, source.origin, source.note);
    const [failed, warnings]: [FileFailure[], string[]] = [[], []];
    let received = spec.received;
    context.progress('Fetching', 0);
    try {
      for (
        let cursor: Cursor | null = spec.cursor;
        cursor !== null && received < limit && context.stopRequest() === null;
      ) {
        const page = await source.page(cursor);
        for (const record of page.records) {
          if (isFailure(record)) failed.push(record);
          else if (received++ < limit) writer.add(record, source.origin);
        }
        writer.commit();
        warnings.push(...page.warnings);
        cursor = page.next;
        if (cursor !== null) workspace.jobs.setSpec(context.id, { ...spec, cursor, received });
        context.progress('Fetching', Math.min(1, Math.max(page.share, received / limit)), {
          phase: `Fetched ${counted(received, 'structure')}`,
        });
      }
    } finally {
      workspace.jobs.setReport(context.id, writer.report({ failed, warnings: [...new Set(warnings)] }));
    }
  });
}
