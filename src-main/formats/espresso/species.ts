import { atomicNumberOf } from '../../chem/elements.ts';
import { elementOfSpecies } from '../dft/atoms.ts';

/**
 * pw.x takes the element from the pseudopotential, whatever the label. The name of that file overrules the label
 * if something else that is known of the species `confirms` it, and otherwise only settles a label such as CO.
 */
export function elementOfLabel(
  label: string,
  pseudopotential: string,
  confirms: (atomicNumber: number) => boolean,
  line: number,
): number {
  const named = atomicNumberOf(/^[a-z]*/i.exec(pseudopotential)?.[0] ?? '');
  return named !== undefined && confirms(named) ? named : elementOfSpecies(label, line, named);
}
