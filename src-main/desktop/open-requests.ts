// Files that the app is asked to open: by its arguments, by the system, and by a second start.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { defaultWorkspace } from '../system/installation.ts';

/** A Linux file manager may pass an address instead of a path. */
function pathOf(argument: string): string {
  try {
    return fileURLToPath(argument);
  } catch {
    return resolve(argument);
  }
}

/** Chromium's own switches are among the arguments, and are passed over. */
export function readArguments(
  argv: readonly string[],
  isPackaged: boolean,
): { workspace: string; paths: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { workspace: { type: 'string' } },
    strict: false,
  });
  return {
    workspace: typeof values.workspace === 'string' ? values.workspace : defaultWorkspace(),
    // Run from a checkout, the first is the app's own folder.
    paths: positionals.slice(isPackaged ? 0 : 1).map(pathOf),
  };
}

/** Holds files to open until the page listens for them. */
export class PathInbox {
  private readonly waiting: string[] = [];
  private deliver: ((paths: string[]) => void) | undefined;

  add(paths: readonly string[]): void {
    this.waiting.push(...paths);
    if (this.waiting.length > 0) this.deliver?.(this.waiting.splice(0));
  }

  connect(deliver: (paths: string[]) => void): void {
    this.deliver = deliver;
    this.add([]);
  }
}
