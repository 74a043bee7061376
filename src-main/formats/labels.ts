import type { LabelValue } from './records.ts';

/** The case matters: "Na" is sodium, and "none" may be a class. */
const MISSING = /^(?:|[-–—?]|NA|na|<NA>|#?[Nn]\/[Aa]|[+-]?(?:nan|NaN|NAN|Nan)|null|NULL|None)$/;

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Names that state their own unit by convention, mostly the Materials Project's. */
const CONVENTIONAL_UNITS: readonly (readonly [RegExp, string])[] = [
  [/^(?:.*energy|e(?:_?form|f)?)_per_atom$|^(?:energy|e)_above_hull$|^e_?hull$/, 'eV/atom'],
  [/^(?:band_?gap|efermi)$/, 'eV'],
  [/(?:^|_)(?:ddec|bader|cm5|partial|mulliken|hirshfeld|initial)_charges?$/, 'e'],
];

export function conventionalUnit(labelName: string): string | null {
  const name = labelName.toLowerCase().replace(/[\s-]+/g, '_');
  return CONVENTIONAL_UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? null;
}

export const ID_KEYS = ['material_id', 'id', 'name'];

/** Splits keys and values into an id and labels. Lists and records are no labels, and are passed over. */
export function idAndLabels(pairs: Iterable<readonly [string, unknown]>): {
  ownId?: string;
  labels: Map<string, LabelValue>;
} {
  const labels = new Map<string, LabelValue>();
  for (const [name, value] of pairs) {
    if (typeof value === 'number' && Number.isFinite(value)) labels.set(name, value);
    else if (typeof value === 'boolean' || (typeof value === 'string' && !isMissing(value)))
      labels.set(name, String(value));
  }
  const key = ID_KEYS.flatMap((wanted) =>
    [...labels.keys()].filter((name) => name.toLowerCase() === wanted),
  ).at(0);
  const ownId = key === undefined ? undefined : String(labels.get(key)).normalize();
  labels.delete(key ?? '');
  return { ownId, labels };
}
