import { quote, UserError } from '../base/errors.ts';
import type { ModelDescription } from '../learn/model/model.ts';
import type { Architecture, ModelDesign } from '../nn/architecture.ts';
import type { SubjectKind } from '../subjects/subjects.ts';
import { crystals } from './crystals/family.ts';
import type { Family } from './family.ts';
import { asFamily, type GraphFamily } from './graph-family.ts';
import { molecules } from './molecules/family.ts';
import { networks } from './networks/family.ts';
import { potentials } from './potentials/family.ts';
import { POTENTIALS } from './potentials/stored-potential.ts';
import { signals } from './signals/family.ts';

const GRAPH_FAMILIES: ReadonlyMap<string, GraphFamily> = new Map([
  ['structures', crystals],
  ['graphs', molecules],
  ['signal', signals],
  ['network', networks],
]);

/** By the names that settings and model files store. One model's name may stand in several families. */
export const FAMILIES: ReadonlyMap<string, Family> = new Map<string, Family>([
  ...[...GRAPH_FAMILIES].map(
    ([name, family]) => [name, asFamily(family, (arch) => findArchitecture(name, arch))] as const,
  ),
  [POTENTIALS, potentials],
]);

/** Of settings and models that name none. */
export const [DEFAULT_FAMILY] = FAMILIES.keys();

export const CUSTOM_PREFIX = 'custom:';

/** Those that a program has defined through the library, in this thread. */
export const customArchitectures = new Map<string, Architecture>();

export function familyNamed(name: string): Family {
  const family = FAMILIES.get(name);
  if (family === undefined) throw new UserError(`There is no family of models ${quote(name)}.`);
  return family;
}

export function graphFamilyNamed(name: string): GraphFamily {
  const family = GRAPH_FAMILIES.get(name);
  if (family !== undefined) return family;
  throw new UserError(
    `This is one of the models for ${familyNamed(name).title}, which predict no labels; name it with --potential to compute, relax or assess.`,
  );
}

export function familyNameOf({ input }: Pick<ModelDescription, 'input'>): string {
  return input?.family ?? DEFAULT_FAMILY;
}

/** The names of those that can learn from a kind of dataset, its own family first. */
export function familiesFor(kind: SubjectKind): string[] {
  return (['ownKinds', 'otherKinds'] as const).flatMap((kinds) =>
    [...FAMILIES].filter(([, family]) => family[kinds]?.includes(kind)).map(([name]) => name),
  );
}

export function ownFamilyOf(kind: SubjectKind): Family {
  return familyNamed(familiesFor(kind)[0]);
}

function findAmong<Design>(models: Readonly<Record<string, Design>>, name: string): Design | Architecture {
  const found = Object.hasOwn(models, name) ? models[name] : customArchitectures.get(name);
  if (found !== undefined) return found;
  throw new UserError(
    name.startsWith(CUSTOM_PREFIX)
      ? `it has the layer ${quote(name.slice(CUSTOM_PREFIX.length))}, so only a program that defines that layer can use it`
      : `There is no model ${quote(name)} for this kind of data; choose among ${Object.keys(models).join(', ')}.`,
  );
}

export function findDesign(family: string, name: string): ModelDesign {
  return findAmong(familyNamed(family).models, name);
}

export function findArchitecture(family: string, name: string): Architecture {
  return findAmong(graphFamilyNamed(family).models, name);
}
