import type { StructureRecord } from '../formats/records.ts';
import { modelAlloys } from './alloys.ts';
import { textbookCrystals } from './textbook-crystals.ts';

export const SAMPLE_NAMES = ['alloys', 'textbook'] as const;
export type SampleName = (typeof SAMPLE_NAMES)[number];

interface Sample {
  readonly dataset: string;
  readonly note: string | null;
  make(): Iterable<StructureRecord>;
}

/** Datasets that the app makes itself, with no download. */
export const SAMPLES: Record<SampleName, Sample> = {
  alloys: {
    dataset: 'Sample alloys (not DFT)',
    note: 'These energies come from the Sutton–Chen analytic potential, not from DFT. They are for trying the app, not for research.',
    make: modelAlloys,
  },
  textbook: { dataset: 'Textbook crystals', note: null, make: textbookCrystals },
};
