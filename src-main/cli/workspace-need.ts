// What a command does about a workspace that is not there. A mistyped name must not become an empty workspace.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../base/errors.ts';
import { CATALOGUE_FILE } from '../store/workspace.ts';

function needOf(command: Command): 'creates' | 'reads' | 'none' {
  const { preview, count, dataset } = command.opts<{
    preview?: unknown;
    count?: unknown;
    dataset?: unknown;
  }>();
  switch (command.name()) {
    case 'serve':
    case 'generate':
    case 'dynamics':
      return 'creates';
    case 'import':
    case 'fetch':
      return preview === true || count === true ? 'none' : 'creates';
    case 'pubchem':
      return dataset === undefined ? 'none' : 'creates';
    case 'download':
    case 'devices':
      return 'none';
    default:
      return 'reads';
  }
}

/** Whether the command should work in a scratch folder instead of the one that `--workspace` names. Throws if it needs a workspace and none is there. */
export function needsScratchWorkspace(command: Command, folder: string): boolean {
  const need = needOf(command);
  if (need === 'creates' || existsSync(join(folder, CATALOGUE_FILE))) return false;
  const found = existsSync(folder) ? statSync(folder) : undefined;
  // An empty folder was made to be a workspace.
  if (found?.isDirectory() === true && readdirSync(folder).length === 0) return false;
  if (need === 'none') return true;
  const cause =
    found === undefined
      ? 'there is no such folder'
      : found.isDirectory()
        ? `it has no ${CATALOGUE_FILE}`
        : 'that is a file';
  throw new UserError(
    `There is no workspace in ${resolve(folder)}: ${cause}. Check --workspace, or import something to make one.`,
  );
}
