// Files hold forces and stress as arrays, and labels are single numbers. This goes from the one to the other.
import { quote } from '../base/errors.ts';
import type { Voigt } from '../chem/calculation.ts';
import {
  computedValuesOf,
  type Labelled,
  tensorIn,
  tensorLabels,
  tensorOf,
  vectorLabels,
  vectorsIn,
  VOIGT_NAMES,
} from './calculation-labels.ts';
import type { Labels, LabelValue } from './records.ts';
import { factorOf, type Quantity } from './unit-names.ts';

/** Symmetric tensors, under any prefix. */
export const TENSOR_NAME = /(?:^|_)(?:stress|virials?)$/i;

const SITE_NAME = /(?:^|_)(?:forces?|magmoms?|charges|energies|momenta|velocities)$/i;

/** The labels among named arrays of numbers: tensors, and what has one or three numbers for each of `sites`. */
export function labelsOfArrays(
  arrays: Iterable<readonly [string, readonly number[]]>,
  sites: number,
): { labels: Map<string, number>; siteLabels: Map<string, Float64Array> } {
  const [labels, siteLabels] = [new Map<string, number>(), new Map<string, Float64Array>()];
  for (const [name, numbers] of arrays) {
    const tensor = TENSOR_NAME.test(name) ? tensorOf(numbers) : undefined;
    if (tensor !== undefined) for (const pair of tensorLabels(name, tensor)) labels.set(...pair);
    if (!SITE_NAME.test(name)) continue;
    if (numbers.length === sites) siteLabels.set(name, Float64Array.from(numbers));
    else if (numbers.length === 3 * sites)
      for (const pair of vectorLabels(name, numbers)) siteLabels.set(...pair);
  }
  return { labels, siteLabels };
}

const QUANTITIES: readonly (readonly [Quantity, RegExp, RegExp, string])[] = [
  ['energy', /^energy_units?$/i, /^(?:ref_|dft_)?(?:free_|total_)?energy$/i, 'eV'],
  ['force', /^forces?_units?$/i, /^(?:ref_|dft_)?forces?(?=_[xyz]$)/i, 'eV/A'],
  ['stress', /^stress_units?$/i, /^(?:ref_|dft_)?stress(?=_[xyz]{2}$)/i, 'eV/A^3'],
];

/**
 * Converts what keys such as `energy_unit=hartree` describe. What is in a unit that we cannot convert gets that unit
 * into its name, so that it is not taken for ours. Returns the warnings.
 */
export function convertStatedUnits(
  labels: Map<string, LabelValue>,
  siteLabels: Map<string, Float64Array>,
): string[] {
  const warnings: string[] = [];
  for (const [quantity, unitKey, pattern, ours] of QUANTITIES) {
    const [key, unit] = labels.entries().find(([name]) => unitKey.test(name)) ?? [];
    if (key === undefined || typeof unit !== 'string') continue;
    const factor = factorOf(quantity, unit);
    if (factor === 1) continue;
    const convert = <T>(values: Map<string, T>, scale: (value: T, by: number) => T): void => {
      for (const [name, value] of [...values].filter(([name]) => pattern.test(name))) {
        if (factor === undefined) values.delete(name);
        values.set(
          factor === undefined ? name.replace(pattern, (stem) => `${stem}_in_${unit}`) : name,
          scale(value, factor ?? 1),
        );
      }
    };
    convert(labels, (value, by) => (typeof value === 'number' ? value * by : value));
    convert(siteLabels, (values, by) => values.map((value) => value * by));
    if (factor !== undefined) labels.set(key, ours);
    else
      warnings.push(
        `Its ${quantity} is in ${quote(unit)}, whose size or sign is not certain, so it is kept as a plain label.`,
      );
  }
  return warnings;
}

/** Labels as the arrays that they came from. */
export interface GroupedLabels {
  readonly scalars: Map<string, LabelValue>;
  readonly tensors: Map<string, Voigt>;
  /** [sites] and [sites, 3]. */
  readonly siteScalars: Map<string, Float64Array>;
  readonly siteVectors: Map<string, Float64Array>;
}

function groupTensors(labels: Labels): Pick<GroupedLabels, 'scalars' | 'tensors'> {
  const [scalars, tensors] = [new Map(labels), new Map<string, Voigt>()];
  for (const label of labels.keys()) {
    const name = label.replace(/_xx$/, '');
    const tensor = TENSOR_NAME.test(name) ? tensorIn(labels, name) : undefined;
    if (tensor === undefined) continue;
    tensors.set(name, tensor);
    for (const part of ['', ...VOIGT_NAMES.map((part) => `_${part}`)]) scalars.delete(name + part);
  }
  return { scalars, tensors };
}

export function groupLabels({ labels, siteLabels }: Labelled): GroupedLabels {
  const [siteScalars, siteVectors] = [new Map(siteLabels), new Map<string, Float64Array>()];
  for (const label of siteLabels?.keys() ?? []) {
    const name = label.slice(0, -2);
    const rows = label.endsWith('_x') && !siteScalars.has(name) ? vectorsIn(siteLabels, name) : undefined;
    if (rows === undefined) continue;
    siteVectors.set(name, rows);
    for (const axis of 'xyz') siteScalars.delete(`${name}_${axis}`);
  }
  return { ...groupTensors(labels), siteScalars, siteVectors };
}

/** The same, with a calculation also under ASE's names and in its units, whatever names and units it came with. */
export function groupLabelsForAse(record: Labelled): GroupedLabels {
  const grouped = groupLabels(record);
  const { scalars, tensors, siteVectors } = grouped;
  const { energy, forces, stress } = computedValuesOf(record);
  const own = scalars.get('energy');
  const inOtherUnit =
    typeof own === 'number' && energy !== undefined && (record.units?.get('energy') ?? 'eV') !== 'eV';
  if (energy !== undefined && (inOtherUnit || (own === undefined && (forces ?? stress) !== undefined)))
    scalars.set('energy', energy);
  if (forces !== undefined && !siteVectors.has('forces')) siteVectors.set('forces', forces);
  if (stress !== undefined && !tensors.has('stress')) tensors.set('stress', stress);
  return grouped;
}
