import { BUNDLED } from '../base/bundled.ts';

/** The bundled potential learned from this one, which also gave the bundled phases their energies. */
export const TEACHER = 'nequix-oam-1';

/** Sentences for whoever gets a verdict from the potential and the reference of these names. */
export function whatDownloadsAdd(potential: string | undefined, reference: string | undefined): string[] {
  return [
    potential === BUNDLED &&
      `The bundled potential learned from ${TEACHER}. Downloading that would cut the error of the energy by a third, and give far better vibrations.`,
    reference?.split('+').includes(BUNDLED) === true &&
      'The bundled phases lack many compounds, so a crystal may look more stable than it is. Downloading the Materials Project’s would add the missing rivals.',
  ].filter((sentence) => sentence !== false);
}
