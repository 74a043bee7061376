import type { Bond } from '../../src-main/chem/bonds.ts';
import { MOST_SITES_FOR_POTENTIAL, sitePotentials } from '../../src-main/chem/electrostatics.ts';
import { siteCount, type Structure } from '../../src-main/chem/structure.ts';
import type { ExplainedTarget } from '../../src-main/learn/model/predictor.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import { scaleOver } from '../shared/color-scale.ts';
import { showName } from '../shared/format.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';

export interface SiteLabel {
  readonly name: string;
  readonly unit: string | null;
  readonly values: readonly number[];
}

/** By name. Each is worked out only if it is chosen. */
export type Colorings = Map<string, () => SiteQuantity>;

export const GRAPH_COLORING = 'nodes of the model’s graph';

export function coloringOf({ name, sites, contributions }: ExplainedTarget): string {
  return `${sites ? 'predicted' : contributions ? 'contribution to' : 'influence on'} ${showName(name)}`;
}

/** Arrows show the directions of forces and moments, so the three columns of each become its size. */
function withSizes(labels: readonly SiteLabel[]): SiteLabel[] {
  const stemOf = ({ name }: SiteLabel): string => name.replace(/(forces?|magmoms?)_[xyz]$/i, '$1');
  return [...Map.groupBy(labels, stemOf)].flatMap(([name, parts]) => {
    if (parts.length !== 3) return parts;
    const values = parts[0].values.map((x, site) =>
      Math.hypot(x, parts[1].values[site], parts[2].values[site]),
    );
    return { name: `size of ${name}`, unit: parts[0].unit, values };
  });
}

export function listColorings(
  structure: Structure,
  bonds: readonly Bond[],
  labels: readonly SiteLabel[],
  prediction?: ExplainedPrediction,
): Colorings {
  const colorings: Colorings = new Map();
  const add = (
    name: string,
    unit: string | null,
    compute: () => readonly number[],
    isSigned = false,
  ): void => {
    colorings.set(name, () => {
      const values = compute();
      const hasBothSigns = values.some((value) => value < 0) && values.some((value) => value > 0);
      return {
        name,
        unit,
        values,
        scale: scaleOver(values, isSigned || hasBothSigns ? 0 : undefined),
      };
    });
  };
  const addWithPotential = ({ name, unit, values }: SiteLabel): void => {
    add(name, unit, () => values);
    const isCharge = (unit === 'e' || /charges?$/i.test(name)) && !values.some(Number.isNaN);
    if (isCharge && values.length <= MOST_SITES_FOR_POTENTIAL)
      add(`potential of ${name}`, 'V', () => sitePotentials(structure, values));
  };
  for (const target of prediction?.targets ?? []) {
    const { name, unit, sites, contributions, influence } = target;
    if (sites === undefined) {
      add(coloringOf(target), unit, () => contributions ?? influence, true);
      continue;
    }
    addWithPotential({ name: coloringOf(target), unit, values: sites });
    const known = labels.find((label) => label.name === name)?.values;
    if (known !== undefined)
      add(`error of ${showName(name)}`, unit, () => sites.map((value, site) => value - known[site]), true);
  }
  for (const label of withSizes(labels)) addWithPotential({ ...label, name: showName(label.name) });
  add('coordination number', null, () => {
    const counts = new Array<number>(siteCount(structure)).fill(0);
    for (const { from } of bonds) counts[from]++;
    return counts;
  });
  const graph = prediction?.graph;
  if (graph !== undefined) add(GRAPH_COLORING, null, () => graph.nodeOfSite.map((node) => node + 1));
  return colorings;
}
