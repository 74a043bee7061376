// What the commands that run a potential on files share.
import { type Command, Option } from 'commander';
import { counted } from '../base/text.ts';
import { DEVICE_NAMES, type DeviceName } from '../compute/devices.ts';
import { usualReference } from '../jobs/potential/known-phases.ts';
import type { PotentialChoice } from '../jobs/potential/potential-choice.ts';
import { whatDownloadsAdd } from '../stability/bundled-limits.ts';
import type { Hull } from '../stability/hull.ts';
import { LEVEL_OF_THEORY } from '../stability/verdict.ts';
import { terminalOf } from './global-options.ts';
import {
  addReferenceFlags,
  hullOf,
  potentialOf,
  potentialOption,
  type ReferenceFlags,
  USUAL_REFERENCE,
} from './reference-flags.ts';

export interface PotentialFlags {
  readonly potential?: string;
  readonly device: DeviceName;
}

export function addPotentialFlags(command: Command): Command {
  return command
    .addOption(potentialOption())
    .addOption(new Option('--device <name>', 'where to compute').choices(DEVICE_NAMES).default('cpu'));
}

export function potentialCommand(program: Command, name: string, description: string): Command {
  return addPotentialFlags(
    program
      .command(name)
      .description(description)
      .argument('<file...>', 'structure files, folders or archives'),
  );
}

export function addKnownPhaseFlags(command: Command): Command {
  return addReferenceFlags(command, `the known phases (default: ${USUAL_REFERENCE})`);
}

/** `open` is `openRelaxer` for many structures at once, and `openLocalRelaxer` for one at a time. */
export async function withRelaxer<Opened extends { close(): Promise<void> }>(
  command: Command,
  open: (path: string, device: DeviceName) => Promise<Opened>,
  work: (relaxer: Opened, choice: PotentialChoice) => Promise<void>,
): Promise<void> {
  const { potential, device } = command.opts<PotentialFlags>();
  const choice = await potentialOf(command, potential);
  terminalOf(command).note(`Potential: ${choice.name}.`);
  const relaxer = await open(choice.path, device);
  try {
    await work(relaxer, choice);
  } finally {
    await relaxer.close();
  }
}

/** Opens what the flags name, and says what it is. */
export async function announcedHull(
  command: Command,
  potential: PotentialChoice,
): Promise<{ hull: Hull; name: string }> {
  const { reference = usualReference(), addPhases = [] } = command.opts<ReferenceFlags>();
  const names = [reference, ...addPhases];
  const [hull, name] = [await hullOf(command, names), names.join(' and ')];
  terminalOf(command).note(
    [
      `Reference: ${name}, with ${counted(hull.size, 'phase')}.`,
      LEVEL_OF_THEORY,
      ...whatDownloadsAdd(potential.published, reference),
    ].join('\n'),
  );
  return { hull, name };
}
