export type LabelRole = 'formation' | 'hull' | 'gap';

/** Compared in lower case and without blanks or punctuation. */
const NAMES: Record<LabelRole, RegExp> = {
  formation:
    /^(?:oqmd|jarvis|alexandria|mp|dft|pbe|predicted)?(?:formation(?:energy|enthalpy)?|(?:energy|enthalpy|heat)offormation|e?form(?:ation)?e?|(?:delta|δ)?[eh]f|(?:delta|δ)[eh])(?:m?ev)?(?:(?:per)?atom)?$/,
  hull: /^(?:oqmd|jarvis|alexandria|mp|dft|pbe|predicted)?(?:(?:e|energy)?(?:above)?hull(?:distance|energy)?)(?:m?ev)?(?:(?:per)?atom)?$/,
  gap: /^(?:oqmd|jarvis|alexandria|mp|dft|pbe|predicted)?(?:band|e)?gap(?:ev|pbe)?$/,
};

/** What a label means for stability, going by its name. */
export function roleOfLabel(name: string): LabelRole | undefined {
  const plain = name.toLowerCase().replace(/[^\p{L}]/gu, '');
  return (['formation', 'hull', 'gap'] as const).find((role) => NAMES[role].test(plain));
}

/** What an energy per atom in this unit must be multiplied by to be in eV/atom. No unit is taken for eV/atom. */
export function toEvPerAtom(unit: string | null): number | undefined {
  const plain = (unit ?? 'ev').toLowerCase().replace(/\s|(?:\/|per)\s*at(?:om)?\.?$|atom(?:-1|⁻¹)$/g, '');
  return plain === 'ev' ? 1 : plain === 'mev' ? 1e-3 : undefined;
}
