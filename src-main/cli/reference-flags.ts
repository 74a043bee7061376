import { type Command, Option } from 'commander';
import {
  isFile,
  openHull,
  outsideSource,
  pathOfReference,
  type PhaseSource,
  usualReference,
} from '../jobs/potential/known-phases.ts';
import { choosePotential, namesRun, type PotentialChoice } from '../jobs/potential/potential-choice.ts';
import type { Hull } from '../stability/hull.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { terminalOf } from './global-options.ts';
import { withWorkbench } from './session.ts';
import type { Terminal } from './terminal.ts';

export interface ReferenceFlags {
  readonly reference?: string;
  readonly addPhases?: readonly string[];
}

export function potentialOption(): Option {
  return new Option(
    '--potential <file|name|run>',
    'a file, a download, bundled, or the number of a run (default: the best one on this computer)',
  );
}

/** Only a run's potential needs the workspace. */
export async function potentialOf(command: Command, asked?: string): Promise<PotentialChoice> {
  return namesRun(asked)
    ? withWorkbench(command, ({ results }) => results.potential(asked))
    : choosePotential(asked);
}

export const USUAL_REFERENCE = 'materials-project if it is downloaded, else bundled';

export function addReferenceFlags(command: Command, description: string): Command {
  return command
    .option('--reference <table|dataset|download>', description)
    .option(
      '--add-phases <table|dataset>',
      'your own phases, to join those of the reference; repeat for more',
      (name: string, earlier?: readonly string[]) => [...(earlier ?? []), name],
    );
}

/** Only a dataset needs the workspace. */
export async function phaseSources(command: Command, names: readonly string[]): Promise<PhaseSource[]> {
  const sources: PhaseSource[] = [];
  for (const name of names) {
    const outside = outsideSource(name);
    if (outside && 'published' in outside) pathOfReference(outside.published);
    sources.push(...(outside ? [outside] : await withWorkbench(command, ({ hulls }) => hulls.sources(name))));
  }
  return sources;
}

/** The key of what the flags name, if anything. Tables are kept in the workspace first. */
export async function storedReference(
  { hulls }: Workbench,
  terminal: Terminal,
  { reference, addPhases }: ReferenceFlags,
): Promise<string | undefined> {
  const base = reference ?? (addPhases && usualReference());
  if (base === undefined) return undefined;
  const keys: string[] = [];
  for (const name of [base, ...(addPhases ?? [])]) {
    const table = isFile(name) ? await hulls.addTable(name) : undefined;
    for (const warning of table?.warnings ?? []) terminal.note(warning);
    keys.push(table?.key ?? name);
  }
  return hulls.find(...keys).key;
}

export async function hullOf(command: Command, names: readonly string[]): Promise<Hull> {
  const terminal = terminalOf(command);
  return openHull(
    await phaseSources(command, names),
    (fault) => {
      terminal.note(`Left out ${fault}.`);
    },
    (warning) => {
      terminal.note(warning);
    },
  );
}
