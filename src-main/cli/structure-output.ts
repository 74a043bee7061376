import type { StructureRecord } from '../formats/records.ts';
import { exportOf } from '../workbench/export-files.ts';
import { dftOptionsOf, type ExportFlags, formatOf, saveAndReport } from './export-flags.ts';
import type { Terminal } from './terminal.ts';

/** Checks the flags at once, and returns a function that writes structures to `--out`, if that is given. */
export function structureSaver(
  terminal: Terminal,
  flags: ExportFlags,
  name: string,
): (records: readonly StructureRecord[]) => Promise<void> {
  const [{ out }, dft] = [flags, dftOptionsOf(flags)];
  const format = formatOf(out ?? '', flags.format, 'cif');
  return async (records) => {
    if (out === undefined || records.length === 0) return;
    const labels = [...new Set(records.flatMap((record) => [...record.labels.keys()]))];
    const columns = labels.map((label) => ({ name: label, unit: records[0].units?.get(label) ?? null }));
    await saveAndReport(terminal, exportOf(format, name, columns, records, dft), out);
  };
}
