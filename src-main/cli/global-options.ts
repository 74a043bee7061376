import type { Command } from 'commander';
import { defaultWorkspace } from '../system/installation.ts';
import { Terminal } from './terminal.ts';

export interface GlobalOptions {
  readonly workspace?: string;
  readonly json?: boolean;
}

export function terminalOf(command: Command): Terminal {
  return new Terminal(command.optsWithGlobals<GlobalOptions>().json === true);
}

export function workspaceOf(command: Command): string {
  return command.optsWithGlobals<GlobalOptions>().workspace ?? defaultWorkspace();
}
