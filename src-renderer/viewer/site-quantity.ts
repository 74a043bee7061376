import type { ColorScale } from '../shared/color-scale.ts';

/** Something to colour atoms by. */
export interface SiteQuantity {
  readonly name: string;
  readonly unit: string | null;
  /** For each site; NaN where it is missing. */
  readonly values: readonly number[];
  readonly scale: ColorScale;
}
