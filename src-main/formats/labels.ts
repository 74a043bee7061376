/** The case matters: "Na" is sodium, and "none" may be a class. */
const MISSING = /^(?:|[-–—?]|NA|na|<NA>|#?[Nn]\/[Aa]|[+-]?(?:nan|NaN|NAN|Nan)|null|NULL|None)$/;

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Names that state their own unit by convention, mostly the Materials Project's. */
const CONVENTIONAL_UNITS: readonly (readonly [RegExp, string])[] = [
  [/^(?:.*energy|e(?:_?form|f)?)_per_atom$|^(?:energy|e)_above_hull$|^e_?hull$/, 'eV/atom'],
  [/^(?:band_?gap|efermi)$/, 'eV'],
];

export function conventionalUnit(labelName: string): string | null {
  const name = labelName.toLowerCase().replace(/[\s-]+/g, '_');
  return CONVENTIONAL_UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? null;
}
