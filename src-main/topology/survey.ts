import { mean } from '../base/statistics.ts';
import type { Bond } from '../chem/bonds.ts';
import { speciesName } from '../chem/composition.ts';
import { siteCount, speciesAt, type Structure } from '../chem/structure.ts';
import type { Complex } from './complex.ts';
import { lift, type Lifting } from './liftings.ts';
import { curvatures, type GroupHomophily, groupHomophily, groupsOf, messageHomophily } from './measures.ts';
import { contactsOf, type Image, linksOfBonds, netOfBonds, withoutBridges } from './net.ts';

export const USUAL_LIFTING: Lifting = {
  lifting: 'cycles',
  longestCycle: 8,
  hops: 1,
  dimension: 2,
  mostSimplices: 100,
};

/** Å. The nearest neighbours are looked for this far. */
const NEAREST_WITHIN = 6;

export function nearestImages(structure: Structure, count: number): Image[][] {
  const nearest = Array.from({ length: siteCount(structure) }, (): Image[] => []);
  for (const { from, to } of linksOfBonds(structure, contactsOf(structure, NEAREST_WITHIN, count)))
    nearest[from].push(to);
  return nearest;
}

export interface SurveyOptions extends Lifting {
  readonly neighbors: number;
  /** Count rings as for zeolites: an oxygen between two other atoms is a link, not a member. */
  readonly skipsOxygen: boolean;
}

/** What a user is told about a lifted graph. Its groups are the cells of the highest rank. */
export interface Survey {
  /** For each rank. */
  readonly cells: readonly number[];
  readonly sizes: readonly { readonly size: number; readonly count: number; readonly perNode: number }[];
  /** For each rank and cell. */
  readonly curvature: readonly (readonly number[])[];
  /** For each node. */
  readonly homophily: readonly number[];
  readonly homophilyByLabel: readonly {
    readonly label: string;
    readonly mean: number;
    readonly share: number;
  }[];
  readonly groupHomophily: readonly GroupHomophily[];
}

export function survey(complex: Complex, labels: readonly string[]): Survey {
  const groups = groupsOf(complex);
  const homophily = messageHomophily(groups, labels);
  return {
    cells: complex.ranks.map(({ length }) => length),
    sizes: [...Map.groupBy(groups, ({ length }) => length)]
      .map(([size, { length }]) => ({ size, count: length, perNode: length / labels.length }))
      .sort((a, b) => a.size - b.size),
    curvature: curvatures(complex),
    homophily,
    homophilyByLabel: [...Map.groupBy(homophily, (_, node) => labels[node])]
      .map(([label, own]) => ({
        label,
        mean: mean(own.filter((value) => !Number.isNaN(value))),
        share: own.length / labels.length,
      }))
      .filter((row) => !Number.isNaN(row.mean)),
    groupHomophily: groupHomophily(groups, labels),
  };
}

export function surveyStructure(
  structure: Structure,
  options: SurveyOptions,
  bonds?: readonly Bond[],
): { complex: Complex; survey: Survey } {
  const labels = Array.from(structure.speciesOfSite, (_, site) => speciesName(speciesAt(structure, site)));
  const bonded = netOfBonds(structure, bonds);
  const net = options.skipsOxygen ? withoutBridges(bonded, (site) => labels[site] === 'O') : bonded;
  const complex = lift(net, options, () => nearestImages(structure, options.neighbors));
  return { complex, survey: survey(complex, labels) };
}
