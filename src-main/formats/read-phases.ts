import { describeErrorAt, FileError, UserError } from '../base/errors.ts';
import { attempt } from './attempt.ts';
import { walkBytes, walkInputs } from './containers/walk-inputs.ts';
import type { EnergyChoices } from './table/phase-energies.ts';
import { type PhaseTable, readPhaseTable } from './table/read-phase-table.ts';

/** From an upload's bytes, or else from the file `name`. Of a workbook or archive, the first table that has phases. */
export async function readPhases(name: string, bytes?: Buffer, choices?: EnergyChoices): Promise<PhaseTable> {
  const faults: unknown[] = [];
  for await (const input of bytes === undefined
    ? walkInputs([{ name, path: name }])
    : walkBytes(name, bytes)) {
    if (input.kind === 'unreadable') faults.push(input.error);
    if (input.kind !== 'file') continue;
    const table = attempt(undefined, () => readPhaseTable(input.bytes, choices));
    if (table instanceof FileError) faults.push(table);
    else if (table.phases.length > 0) return table;
    else faults.push(...table.errors.slice(0, 1));
  }
  const cause = describeErrorAt(name, faults.at(0) ?? 'it holds no table');
  throw new UserError(`Cannot read the phases ${name}: ${cause}.`);
}
