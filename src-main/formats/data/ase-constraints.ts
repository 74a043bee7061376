// ASE's constraints, as its JSON files and databases hold them.
import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import { freeAxes, maskOf, WHOLLY_FIXED } from '../../chem/fixed-sites.ts';
import type { Structure } from '../../chem/structure.ts';
import type { Mat3 } from '../../chem/vector.ts';
import { fromCartesianMasks } from '../fixed-flags.ts';
import { numberArray } from './ase-arrays.ts';
import { parseAs } from './schemas.ts';

const constraintsSchema = z.array(z.object({ name: z.string(), kwargs: z.unknown().optional() }));

const indices = z.union([z.int().transform((index) => [index]), numberArray]).optional();

/** FixAtoms calls its atoms `indices`, and the other two `a`. Their `mask` is true along a fixed axis. */
const argumentsSchema = z.object({ indices, a: indices, mask: numberArray.nullish() });

const FIXING = ['FixAtoms', 'FixScaled', 'FixCartesian'];

/** A mask along `axes` for each of the atoms. */
export function readConstraints(
  value: unknown,
  atoms: number,
  axes: Mat3,
): { masks: number[]; warnings: string[] } {
  const constraints = parseAs(constraintsSchema, value ?? [], 'list of constraints');
  const [scaled, cartesian] = [0, 1].map(() => new Array<number>(atoms).fill(0));
  for (const { name, kwargs } of constraints.filter(({ name }) => FIXING.includes(name))) {
    const { indices, a, mask } = parseAs(argumentsSchema, kwargs, `constraint ${name}`);
    const fixed = name === 'FixAtoms' || !mask ? WHOLLY_FIXED : maskOf((axis) => Boolean(mask[axis]));
    for (const index of indices ?? a ?? []) {
      if (!Number.isInteger(index) || index < -atoms || index >= atoms)
        throw new FileError(`the constraint ${name} names atom ${String(index)}, which is not there`);
      (name === 'FixCartesian' ? cartesian : scaled)[(index + atoms) % atoms] |= fixed;
    }
  }
  const { masks, warnings } = fromCartesianMasks(cartesian, axes);
  const others = new Set(constraints.map(({ name }) => name).filter((name) => !FIXING.includes(name)));
  if (others.size > 0)
    warnings.push(`Left out constraints that fix no atom in place: ${listed([...others])}.`);
  return { masks: masks.map((mask, site) => mask | scaled[site]), warnings };
}

/** One constraint for each mask that occurs. */
export function constraintsOf({ fixed = [], lattice }: Structure): object[] {
  return [...Map.groupBy(fixed.keys(), (site) => fixed[site])].flatMap(([mask, sites]): object[] => {
    if (mask === 0) return [];
    if (mask === WHOLLY_FIXED) return [{ name: 'FixAtoms', kwargs: { indices: sites } }];
    const kwargs = { a: sites, mask: freeAxes(mask).map((isFree) => !isFree) };
    return [{ name: lattice === null ? 'FixCartesian' : 'FixScaled', kwargs }];
  });
}
