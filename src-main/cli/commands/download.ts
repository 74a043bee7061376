import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { formatBytes } from '../../base/text.ts';
import { type PublishedStatus, statusOf } from '../../sources/published-files.ts';
import { downloadedPath, PUBLISHED, publishedNamed } from '../../sources/published.ts';
import type { Workbench } from '../../workbench/workbench.ts';
import { terminalOf } from '../global-options.ts';
import { followJob, withWorkbench } from '../session.ts';
import type { Terminal } from '../terminal.ts';

interface DownloadFlags {
  readonly recommended?: boolean;
  readonly file?: string;
  readonly remove?: boolean;
}

function stateText({ state, path, bytesHere }: PublishedStatus): string {
  switch (state) {
    case 'missing':
      return 'not on this computer';
    case 'partial':
      return `${formatBytes(bytesHere)} downloaded so far`;
    case 'present':
      return `kept at ${path ?? ''}`;
    case 'unlisted':
      return `your own file, not the listed one, kept at ${path ?? ''}`;
  }
}

/** What a user should know before fetching it. */
function termsText({ name, title, recommended, bytes, licence, citation, url }: PublishedStatus): string {
  return [
    `${name}${recommended ? ' (recommended)' : ''}: ${title}`,
    `Size: ${bytes === null ? 'not known' : formatBytes(bytes)}`,
    `Licence: ${licence}`,
    `Cite: ${citation}`,
    `From: ${url}`,
  ].join('\n  ');
}

function report(terminal: Terminal, status: PublishedStatus): void {
  terminal.result(status, `${status.name}: ${stateText(status)}`);
}

async function fetchOne(workbench: Workbench, terminal: Terminal, name: string): Promise<void> {
  const { downloads } = workbench;
  const before = downloads.status(name);
  if (before.state === 'present') return;
  terminal.note(termsText(before));
  const { status, error } = await followJob(workbench, terminal, downloads.start(name));
  if (status !== 'done') throw new UserError(error ?? 'It was stopped; the same command goes on from there.');
}

export function addDownload(program: Command): void {
  program
    .command('download')
    .description('fetch published potentials and the table of known phases; without a name, list them')
    .argument('[names...]', PUBLISHED.map(({ name }) => name).join(', '))
    .option('--recommended', 'fetch what a verdict needs and this computer lacks')
    .addOption(
      new Option('--file <path>', 'take this file, which you fetched yourself').conflicts([
        'recommended',
        'remove',
      ]),
    )
    .addOption(new Option('--remove', 'delete them from this computer').conflicts('recommended'))
    .action(async (names: string[], { recommended, file, remove }: DownloadFlags, command: Command) => {
      const terminal = terminalOf(command);
      if (file !== undefined && names.length !== 1)
        throw new UserError(
          'Name the one download that the file is, as in: download materials-project --file PATH.',
        );
      if (remove === true && names.length === 0) throw new UserError('Name the downloads to remove.');
      const advised = recommended === true ? PUBLISHED.filter((published) => published.recommended) : [];
      const chosen = new Set([...names.map(publishedNamed), ...advised]);
      if (chosen.size === 0) {
        for (const status of PUBLISHED.map(statusOf))
          terminal.result(status, `${termsText(status)}\n  State: ${stateText(status)}`);
        return;
      }
      await withWorkbench(command, async (workbench) => {
        const { downloads } = workbench;
        for (const { name } of chosen) {
          if (file !== undefined) {
            const taken = await downloads.take(name, file);
            for (const line of [termsText(taken), ...taken.warnings]) terminal.note(line);
            report(terminal, taken);
            continue;
          }
          if (remove === true) downloads.remove(name);
          // A table that the user gave is replaced only when it is asked for by name.
          else if (names.includes(name) || downloadedPath(name) === undefined)
            await fetchOne(workbench, terminal, name);
          report(terminal, downloads.status(name));
        }
      });
    });
}
