import type { Field } from '../../src-main/learn/settings/fields.ts';
import type { Family } from '../../src-main/nn/architecture.ts';

const OF_BONDS =
  /^(?:mask-atoms|delete-bonds|remove-motif|scaffold|augmentShare|augmentLeastShare|motifSimilarity)$/;
const OF_SPACE =
  /^(?:perturb|translate|rotate|swap-axes|supercell|cubic-supercell|augmentDistance|augmentLeast|reduce|time)$/;
const OF_ENTRIES = /^(?:augment|motif|withComposition$|reduce$|formula$|system$|scaffold$)/;

/** Settings and choices that mean nothing to a family, by name. */
const FOREIGN: Record<Family, readonly RegExp[]> = {
  structures: [OF_BONDS, /^time$/],
  graphs: [OF_SPACE],
  network: [OF_ENTRIES, /^time$/],
  signal: [OF_ENTRIES, /^(?:split|splitColumn|task)$/],
};

export function fittingFields(fields: readonly Field[], family: Family): Field[] {
  const fits = (name: string): boolean => !FOREIGN[family].some((pattern) => pattern.test(name));
  return fields
    .filter(({ name }) => fits(name))
    .map((field) => ({ ...field, choices: field.choices.filter(fits) }));
}
