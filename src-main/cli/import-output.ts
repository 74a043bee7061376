import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { countedEntries } from '../subjects/subjects.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { followJob } from './session.ts';
import type { Terminal } from './terminal.ts';

interface Wording {
  /** "Imported". */
  readonly verb: string;
  /** Added to the message of a job that did not finish. */
  readonly advice?: string;
}

/** Follows a job that adds structures to a dataset, and prints its report. */
export async function followImport(
  workbench: Workbench,
  terminal: Terminal,
  id: number,
  { verb, advice = '' }: Wording,
): Promise<void> {
  const job = await followJob(workbench, terminal, id);
  const report = workbench.importing.report(id);
  const unfinished = new UserError(
    `${job.error?.replace(/\.?$/, '.') ?? 'It was stopped; what it had read is kept.'} ${advice}`.trim(),
  );
  if (report === null) throw unfinished;
  const { imported, alreadyPresent, labelled, tables, unlabelled, failed, warnings } = report;
  const isFruitless = imported + alreadyPresent + labelled === 0;
  if (isFruitless && job.status !== 'done') throw unfinished;
  const failures = failed.map(({ file, reason }) => `${file}: ${reason}`);
  for (const line of [...warnings, ...failures.slice(Number(isFruitless))]) terminal.note(line);
  const parts = [
    `${verb} ${countedEntries(imported, report.kind)}`,
    alreadyPresent > 0 && `${alreadyPresent.toLocaleString('en-US')} already there`,
    labelled > 0 && `${labelled.toLocaleString('en-US')} labelled from tables`,
    failed.length > 0 && counted(failed.length, 'failure'),
  ];
  terminal.result(
    { imported, alreadyPresent, labelled, tables, unlabelled, failed, warnings },
    `${parts.filter(Boolean).join('; ')}.`,
  );
  if (job.status !== 'done') throw unfinished;
  if (isFruitless)
    throw new UserError(
      `Nothing was imported: ${failures.at(0)?.replace(/\.$/, '') ?? 'no structure was found or matched'}.`,
    );
}
