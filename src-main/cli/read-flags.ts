import { type Command, Option } from 'commander';
import { LAMMPS_UNITS } from '../formats/read-options.ts';

/** The flags of `TypedReadOptions`. */
export function addReadOptions(command: Command): Command {
  return command
    .option('--elements <symbols>', 'the elements of the numeric atom types 1, 2 and so on, as Si,O')
    .addOption(
      new Option('--lammps-units <style>', 'the units of a LAMMPS file that does not state them').choices(
        LAMMPS_UNITS,
      ),
    );
}
