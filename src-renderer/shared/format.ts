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

/** To the thousandth, which is as far as any energy or gap here is known. */
export function showFixed(value: number | null | undefined, digits = 3): string {
  return typeof value === 'number'
    ? (Number(value.toFixed(digits)) + 0).toFixed(digits).replace('-', '−')
    : '–';
}

export function showInterval([low, high]: readonly [number, number]): string {
  const digits = Math.max(0, Math.min(6, 1 - Math.floor(Math.log10(high - low || 0.01))));
  return `${showFixed(low, digits)} to ${showFixed(high, digits)}`;
}

/** Never 0% or 100%: no model is that sure. */
export function showChance(probability: number | undefined): string {
  if (probability === undefined) return '–';
  return probability < 0.01 ? '< 1%' : probability > 0.99 ? '> 99%' : `${(100 * probability).toFixed(0)}%`;
}

export function showSpaceGroup(symbol: string): string {
  return symbol.replace(/_(\d)/g, (_, digit: string) => '₀₁₂₃₄₅'[Number(digit)]);
}

/** What `v-model` makes of a number field: the empty text while it is empty. */
export type Typed = number | '';

export function numberOrNone(value: Typed | undefined): number | undefined {
  return value === '' ? undefined : value;
}
