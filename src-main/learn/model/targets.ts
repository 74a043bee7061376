import { z } from 'zod';
import { quote, UserError } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import type { Composition } from '../../chem/composition.ts';
import { parseNumber } from '../../formats/numbers.ts';
import type { LabelValue } from '../../formats/records.ts';
import { ruleSchema } from './label-rule.ts';

const named = z.object({
  name: z.string(),
  unit: z.string().nullable(),
  /** It has a value on each site, node or link. Either all targets of a model have, or none. */
  perSite: z.boolean().optional(),
});

export const targetSchema = z.discriminatedUnion('kind', [
  named.extend({
    kind: z.literal('regression'),
    center: z.number(),
    scale: z.number().positive(),
    /** No label is below this and many are on it, as with gaps and hull energies. Any lower output means this. */
    floor: z.number().optional(),
    /** A total over the atoms. The network, the scaler and the calibration then work per atom. */
    extensive: z.boolean().optional(),
  }),
  named.extend({
    kind: z.literal('classification'),
    classes: z.array(z.string()).min(2),
    /** Where the classes false and true come from, if not from a label of their own. */
    rule: ruleSchema.optional(),
  }),
]);

export type Target = z.output<typeof targetSchema>;
export type Quantity = Extract<Target, { kind: 'regression' }>;

/** A prediction of one target: [value] in its unit, or the probability of each class. */
export type Estimate = readonly number[];

const MAX_CLASSES = 50;

function truthOf(value: LabelValue): string {
  const text = String(value);
  if (/^(?:t|true)$/i.test(text)) return 'true';
  return /^(?:f|false)$/i.test(text) ? 'false' : text;
}

/** Text with more different values than this share is a name or a remark. */
const MOST_DISTINCT_SHARE = 0.8;

function isListOfNumbers(value: LabelValue): boolean {
  const fields = String(value)
    .split(/[\s,;()[\]{}]+/)
    .filter((field) => field !== '');
  return fields.length > 1 && fields.every((field) => parseNumber(field) !== undefined);
}

function checkTextIsClasses(name: string, values: readonly LabelValue[], classCount: number): void {
  const wayOut = classCount > MAX_CLASSES ? '' : ' If they are classes, set the task to classification.';
  if (2 * values.filter(isListOfNumbers).length > values.length)
    throw new UserError(
      `${quote(name)} holds lists of numbers; import each number as a label of its own to learn it.${wayOut}`,
    );
  if (classCount > Math.max(2, MOST_DISTINCT_SHARE * values.length))
    throw new UserError(
      `${quote(name)} holds text that differs for nearly every entry, so there is nothing to learn.${wayOut}`,
    );
}

/** The classes of a label, or undefined if it is a quantity. In order, so that the second of two is "true", "yes" or 1. */
export function findClasses(
  name: string,
  values: readonly LabelValue[],
  task: 'auto' | 'regression' | 'classification',
): string[] | undefined {
  const numbers = values.filter((value) => typeof value === 'number');
  const classes = [...new Set(values.map(truthOf))].sort(new Intl.Collator('en', { numeric: true }).compare);
  if (task === 'regression' && numbers.length === 0)
    throw new UserError(`${quote(name)} holds text, not numbers.`);
  const isQuantity = 2 * numbers.length >= values.length && classes.join() !== '0,1';
  if (task === 'regression' || (task === 'auto' && isQuantity)) return undefined;
  if (task === 'auto') checkTextIsClasses(name, values, classes.length);
  if (classes.length < 2 || classes.length > MAX_CLASSES) {
    throw new UserError(
      `Classification needs 2 to ${String(MAX_CLASSES)} different values, but ${quote(name)} has ${String(classes.length)}.`,
    );
  }
  return classes;
}

/** A label as a number: itself, or the index of its class. NaN where it is missing or unusable. */
export function encodeLabel(value: LabelValue | undefined, classes: readonly string[] | undefined): number {
  if (value === undefined) return NaN;
  if (classes === undefined) return typeof value === 'number' ? value : NaN;
  const index = classes.indexOf(truthOf(value));
  return index < 0 ? NaN : index;
}

export function outputWidth(target: Target): number {
  return target.kind === 'regression' ? 1 : target.classes.length;
}

/** The targets' outputs stand side by side, in order. */
export function outputCount(targets: readonly Target[]): number {
  return sum(targets.map(outputWidth));
}

export function isPerSite(targets: readonly Target[]): boolean {
  return targets[0].perSite === true;
}

export function isExtensive(target: Target): boolean {
  return target.kind === 'regression' && target.extensive === true;
}

/** What the network's value is multiplied by to give the label: for a total the number of atoms, and otherwise 1. */
export function sizeFactor(target: Target, composition: Composition): number {
  return isExtensive(target) ? sum(composition.values()) : 1;
}

export function atLeastFloor({ floor = -Infinity }: Quantity, value: number): number {
  return Math.max(floor, value);
}

export function softmax(logits: readonly number[]): number[] {
  const odds = logits.map((logit) => Math.exp(logit - Math.max(...logits)));
  return odds.map((odd) => odd / sum(odds));
}

/** One row of a network's outputs to an estimate for each target. Only a total needs the `composition`. */
export function decodeOutputs(
  targets: readonly Target[],
  row: Float32Array,
  composition: Composition = new Map(),
): Estimate[] {
  return targets.map((target, index) => {
    const first = outputCount(targets.slice(0, index));
    if (target.kind === 'regression')
      return [
        sizeFactor(target, composition) * atLeastFloor(target, target.center + target.scale * row[first]),
      ];
    return softmax([...row.subarray(first, first + target.classes.length)]);
  });
}

/** A quantity per atom is a mean over all atoms by definition. A few atoms may decide any other. */
export function selectiveOutputs(targets: readonly Target[]): boolean[] {
  return targets.flatMap((target) =>
    new Array<boolean>(outputWidth(target)).fill(
      !isPerSite(targets) && !isExtensive(target) && !/atom$/i.test(target.unit ?? ''),
    ),
  );
}
