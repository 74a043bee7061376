import { Option } from 'commander';
import { UserError } from '../base/errors.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../formats/write/export-formats.ts';
import { type Export, saveExport } from '../workbench/export-files.ts';
import type { ExportRequest } from '../workbench/exporting.ts';
import type { Workbench } from '../workbench/workbench.ts';
import type { Terminal } from './terminal.ts';

export interface ExportFlags {
  readonly format?: ExportFormat;
  readonly out?: string;
}

const FORMAT_OF_ENDING = new Map<string, ExportFormat>(
  Object.entries({
    csv: 'csv',
    cif: 'cif',
    xyz: 'extxyz',
    extxyz: 'extxyz',
    db: 'ase-db',
    json: 'json',
    vasp: 'poscar',
    coord: 'xtb',
  } as const),
);

export function formatOption(): Option {
  return new Option('--format <name>', 'by default as the ending of --out says').choices(EXPORT_FORMATS);
}

/** As asked, else as the name says, else the `fallback`. */
export function formatOf(out: string, asked?: ExportFormat, fallback?: ExportFormat): ExportFormat {
  const named = /(?:POSCAR|CONTCAR)$/.test(out)
    ? 'poscar'
    : FORMAT_OF_ENDING.get(out.split('.').at(-1)?.toLowerCase() ?? '');
  const format = asked ?? named ?? fallback;
  if (format === undefined) throw new UserError(`Say which --format to write: ${EXPORT_FORMATS.join(', ')}.`);
  return format;
}

export async function exportTo(
  { exporting }: Workbench,
  terminal: Terminal,
  choice: Omit<ExportRequest, 'format'>,
  out: string,
  format?: ExportFormat,
): Promise<Export['outcome']> {
  return saveAndReport(terminal, exporting.open({ ...choice, format: formatOf(out, format) }), out);
}

export async function saveAndReport(
  terminal: Terminal,
  job: Export,
  out: string,
): Promise<Export['outcome']> {
  await saveExport(job, out);
  for (const { id, reason } of job.outcome.skipped) terminal.note(`Left out ${id}: ${reason}.`);
  return job.outcome;
}
