import { quote, UserError } from '../../base/errors.ts';
import { countedEntries, type SubjectKind } from '../../subjects/subjects.ts';
import type { Family } from '../../nn/architecture.ts';
import { ARCHITECTURES_OF } from '../../nn/architectures.ts';

/** The families that can learn from each kind of dataset. A model's name is looked up in this order. */
const FAMILIES_FOR: Record<SubjectKind, readonly Family[]> = {
  structure: ['structures', 'graphs'],
  trajectory: ['structures', 'graphs'],
  molecule: ['graphs', 'structures'],
  graph: ['graphs'],
  signal: ['signal'],
  network: ['network'],
};

/** The first is the default. */
export function modelsFor(kind: SubjectKind): { name: string; family: Family }[] {
  const all = FAMILIES_FOR[kind].flatMap((family) =>
    [...ARCHITECTURES_OF[family].keys()].map((name) => ({ name, family })),
  );
  const distinct = all.filter(({ name }, place) => all.findIndex((other) => other.name === name) === place);
  return kind === 'graph'
    ? distinct.sort((a, b) => Number(b.name === 'gin') - Number(a.name === 'gin'))
    : distinct;
}

/** `fixed` is the family of a model that is being fine-tuned, or that a settings file names. */
export function chooseModel(
  kind: SubjectKind,
  arch: string | undefined,
  fixed?: Family,
): { arch: string; family: Family } {
  const models = modelsFor(kind);
  const found = models.find(({ name }) => name === (arch ?? name));
  if (
    fixed !== undefined &&
    arch !== undefined &&
    FAMILIES_FOR[kind].includes(fixed) &&
    ARCHITECTURES_OF[fixed].has(arch)
  )
    return { arch, family: fixed };
  if (found !== undefined) return { arch: found.name, family: found.family };
  throw new UserError(
    `${quote(arch ?? '')} is no model for ${countedEntries(2, kind).slice(2)}; choose among ${models.map(({ name }) => name).join(', ')}.`,
  );
}
