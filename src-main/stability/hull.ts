import { sum } from '../base/statistics.ts';
import { type Composition, compoundFormula } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import { MixtureSolver } from './simplex.ts';

export interface Phase {
  readonly formula: string;
  readonly composition: Composition;
  /** Of formation, in eV/atom. */
  readonly energy: number;
  readonly id?: string;
  /** Its structure in the workspace. */
  readonly entry?: number;
  /** The database, method or import that its energy comes from. */
  readonly origin?: string;
  /** The energy above the hull that its source gives, in eV/atom. */
  readonly statedAboveHull?: number;
  /** The Hermann–Mauguin symbol, as its source spells it. */
  readonly spaceGroup?: string;
  /** Å³/atom. Only the bundled phases have it, and their `composition` is that of a whole cell. */
  readonly volume?: number;
  /** A potential found it, and it may never have been made or computed with DFT. */
  readonly isPredicted?: boolean;
}

/** A point of the hull. The fractions are shares of the atoms, the largest first. */
export interface Decomposition {
  readonly energy: number;
  readonly products: readonly { readonly phase: Phase; readonly fraction: number }[];
}

/** One phase of a mixture, by its share of the atoms, as programs get it. */
export interface Product extends Pick<Phase, 'formula' | 'id' | 'entry' | 'isPredicted'> {
  readonly fraction: number;
}

/** The phases of exactly one set of elements, which need not be parsed until they are asked for. */
export interface PhaseGroup {
  /** By rising atomic number. */
  readonly elements: readonly number[];
  readonly count: number;
  readonly isBundled?: boolean;
  load(): Phase[];
}

export interface HullPosition {
  /** eV/atom, never negative. */
  readonly energyAboveHull: number;
  /** Of a stable phase: how far its energy could rise before it is not. Null if it is unstable, or a lone element. */
  readonly margin: number | null;
  /** A stable phase is its own product. */
  readonly products: Decomposition['products'];
}

/** eV/atom. Tables round their energies, so this near is on the hull. */
export const ON_HULL = 1e-7;

const MOST_CACHED_SYSTEMS = 5000;

/** The phases of exactly one set of elements. The sets form a tree, by rising atomic number. */
interface SystemNode {
  phases: Phase[];
  /** Its part of `phases` is loaded on the first visit. */
  waiting?: PhaseGroup[];
  children?: Map<number, SystemNode>;
  /** Those of `phases` that may be on the hull, once that has been worked out. */
  corners?: Phase[];
}

export function elementsOf(composition: Composition): number[] {
  return [...composition.keys()].filter((number) => (composition.get(number) ?? 0) > 0).sort((a, b) => a - b);
}

export function fractionsIn(composition: Composition, elements: readonly number[]): number[] {
  const total = sum(composition.values());
  return elements.map((number) => (composition.get(number) ?? 0) / total);
}

/** An element keeps its bare symbol, since it names a corner of the hull. */
export function phaseFormula(composition: Composition): string {
  const elements = elementsOf(composition);
  return elements.length === 1 ? element(elements[0]).symbol : compoundFormula(composition);
}

export function productsOf({ products }: Decomposition): Product[] {
  return products.map(({ phase: { composition, id, entry, isPredicted }, fraction }) => ({
    formula: phaseFormula(composition),
    fraction,
    id,
    entry,
    isPredicted,
  }));
}

function lowest(phases: readonly Phase[]): Phase | undefined {
  return phases.reduce<Phase | undefined>(
    (best, phase) => (best && best.energy <= phase.energy ? best : phase),
    undefined,
  );
}

/** Competing phases in one chemical system. */
class Competition {
  private readonly elements: readonly number[];
  private readonly phases: Phase[];
  private readonly solver: MixtureSolver;

  constructor(elements: readonly number[], phases: readonly Phase[]) {
    this.elements = elements;
    const pure = phases.filter(({ composition }) => composition.size === 1);
    this.phases = elements.map(
      (number) =>
        lowest(pure.filter(({ composition }) => composition.has(number))) ?? {
          formula: element(number).symbol,
          composition: new Map([[number, 1]]),
          energy: 0,
        },
    );
    this.solver = new MixtureSolver(this.phases.map(({ energy }) => energy));
    for (const phase of phases) if (phase.composition.size > 1) this.add(phase);
  }

  add(phase: Phase): void {
    this.phases.push(phase);
    this.solver.add(fractionsIn(phase.composition, this.elements), phase.energy);
  }

  at(composition: Composition): Decomposition {
    const { energy, parts } = this.solver.solve(fractionsIn(composition, this.elements));
    const products = parts.map(({ index, fraction }) => ({ phase: this.phases[index], fraction }));
    return { energy, products: products.sort((a, b) => b.fraction - a.fraction) };
  }
}

/** The convex hull of phases of any number of elements. An element that is not listed lies at zero. */
export class Hull {
  /** Those that were given one by one. */
  readonly phases: readonly Phase[];
  /** With those of the groups. */
  readonly size: number;
  /** Whether it rests on the bundled phases, whose energies are a potential's and which lack many compounds. */
  readonly isBundled: boolean;
  private readonly groups: readonly PhaseGroup[];
  private readonly root: SystemNode = { phases: [] };
  private readonly competitions = new Map<string, Competition>();

  constructor(phases: readonly Phase[], groups: readonly PhaseGroup[] = []) {
    [this.phases, this.groups] = [phases, groups];
    this.size = phases.length + sum(groups.map(({ count }) => count));
    this.isBundled = groups.length > 0 && groups.every(({ isBundled }) => isBundled);
    for (const phase of phases) this.nodeOf(elementsOf(phase.composition)).phases.push(phase);
    for (const group of groups) (this.nodeOf(group.elements).waiting ??= []).push(group);
  }

  /** Sets of elements, each with its number of phases. One may come more than once. */
  systems(): Pick<PhaseGroup, 'elements' | 'count'>[] {
    return [
      ...this.phases.map(({ composition }) => ({ elements: elementsOf(composition), count: 1 })),
      ...this.groups,
    ];
  }

  /** The phases that hold no element but these. */
  within(elements: readonly number[]): Phase[] {
    return this.nodesWithin(elements).flatMap(({ phases }) => phases);
  }

  /** The lowest mixture at a composition, as if the phase `without` were unknown. */
  at(composition: Composition, without?: Phase): Decomposition {
    const elements = elementsOf(composition);
    const competition =
      this.competitions.get(elements.join()) ??
      new Competition(
        elements,
        this.nodesWithin(elements).flatMap((node) => this.cornersOf(node)),
      );
    if (this.competitions.size >= MOST_CACHED_SYSTEMS) this.competitions.clear();
    this.competitions.set(elements.join(), competition);
    const whole = competition.at(composition);
    if (!whole.products.some(({ phase }) => phase === without)) return whole;
    return new Competition(
      elements,
      this.within(elements).filter((phase) => phase !== without),
    ).at(composition);
  }

  /** Of one of the hull's own phases, or of a newcomer, which does not change the hull. */
  place(phase: Phase): HullPosition {
    const { energy, products } = this.at(phase.composition, phase);
    const above = phase.energy - energy;
    const polymorphs = phase.composition.size === 1 ? this.within(elementsOf(phase.composition)) : [];
    const isLoneElement = polymorphs.length === 1 && polymorphs[0] === phase;
    if (above > ON_HULL && !isLoneElement) return { energyAboveHull: above, margin: null, products };
    return {
      energyAboveHull: 0,
      margin: isLoneElement ? null : Math.max(0, -above),
      products: [{ phase, fraction: 1 }],
    };
  }

  private nodeOf(elements: readonly number[]): SystemNode {
    let node = this.root;
    for (const number of elements) {
      const children = (node.children ??= new Map<number, SystemNode>());
      children.set(number, (node = children.get(number) ?? { phases: [] }));
    }
    return node;
  }

  private nodesWithin(elements: readonly number[], node = this.root): SystemNode[] {
    return elements.flatMap((number) => {
      const child = node.children?.get(number);
      if (child === undefined) return [];
      for (const group of child.waiting?.splice(0) ?? []) child.phases = child.phases.concat(group.load());
      return [child, ...this.nodesWithin(elements, child)];
    });
  }

  /** Most phases lie above the hull, and need not be offered to the solver again and again. */
  private cornersOf(node: SystemNode): Phase[] {
    if (node.corners !== undefined || node.phases.length < 4) return node.corners ?? node.phases;
    const elements = elementsOf(node.phases[0].composition);
    if (elements.length === 1) return node.phases;
    const simpler = this.nodesWithin(elements).flatMap((other) =>
      other === node ? [] : this.cornersOf(other),
    );
    const competition = new Competition(elements, simpler);
    const kept = node.phases
      .toSorted((a, b) => a.energy - b.energy)
      .filter((phase) => {
        const isBelow = phase.energy < competition.at(phase.composition).energy;
        if (isBelow) competition.add(phase);
        return isBelow;
      });
    return (node.corners = kept.filter(
      (phase) => phase.energy <= competition.at(phase.composition).energy + ON_HULL,
    ));
  }
}
