// An example's key names an entry's structure, or a trajectory and one of its frames.
import type { Structure } from '../../chem/structure.ts';
import type { ComputedFrame, EntrySource } from '../family.ts';

export function keyOfFrame({ structure, frame }: Pick<ComputedFrame, 'structure' | 'frame'>): string {
  return frame === undefined ? structure : [structure, frame.index, frame.key].join(' ');
}

/** From 0; undefined unless the key is that of a trajectory's frame. */
export function frameIndexIn(key: string): number | undefined {
  const index = key.split(' ').at(1);
  return index === undefined ? undefined : Number(index);
}

export function structureReader(source: EntrySource): (key: string) => Structure {
  // A trajectory lists all its frames, so it is read only once.
  const atomsOf = new Map<string, Structure>();
  return (key) => {
    const parts = key.split(' ');
    if (parts.length === 1) return source.atoms(key);
    const atoms = atomsOf.get(parts[0]) ?? source.atoms(parts[0]);
    atomsOf.set(parts[0], atoms);
    const { lattice, positions } = source.frame(parts[2]);
    return { ...atoms, lattice, positions };
  };
}
