import { formatNumber, withUnit } from '../../src-main/base/text.ts';
import type { LabelValue } from '../../src-main/formats/records.ts';

/** With a real minus sign, which lines up with digits. */
export function showValue(value: LabelValue | null | undefined, unit: string | null = null): string {
  if (typeof value === 'number') return withUnit(value, unit).replace(/^-/, '−');
  return value ?? '–';
}

export function showSigned(value: number): string {
  return `${value < 0 ? '−' : '+'}${formatNumber(Math.abs(Number(value.toFixed(4))))}`;
}

/** "formation_energy_per_atom" is easier read, and wrapped, as "formation energy per atom". */
export function showName(name: string): string {
  return name.replaceAll('_', ' ');
}

export function showHeading(name: string, unit: string | null): string {
  return unit === null ? showName(name) : `${showName(name)} (${unit})`;
}
