import { z } from 'zod';
import { parseNumber } from '../../formats/numbers.ts';
import type { LabelValue } from '../../formats/records.ts';

export const ruleSchema = z.object({
  label: z.string(),
  comparison: z.enum(['<', '<=', '>', '>=']),
  threshold: z.number(),
});

/** Turns a quantity into true or false. */
export type LabelRule = z.output<typeof ruleSchema>;

/** Reads "band_gap>0", or "stable=energy_above_hull<=0" with a name. Undefined for anything else. */
export function parseRule(text: string): { name: string; rule: LabelRule } | undefined {
  const match = /^(?:([^<>=]+)=)?([^<>=]+)([<>]=?)([^<>=]+)$/.exec(text);
  const rule = ruleSchema.safeParse(
    match && { label: match[2].trim(), comparison: match[3], threshold: parseNumber(match[4].trim()) },
  ).data;
  return rule && { name: match?.at(1)?.trim() ?? text, rule };
}

export function applyRule(
  { comparison, threshold }: LabelRule,
  value: LabelValue | undefined,
): string | undefined {
  if (typeof value !== 'number') return undefined;
  return String(
    value === threshold ? comparison.endsWith('=') : value < threshold === comparison.startsWith('<'),
  );
}
