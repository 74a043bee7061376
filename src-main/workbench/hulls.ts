import { basename } from 'node:path';
import { UserError } from '../base/errors.ts';
import { sum } from '../base/statistics.ts';
import { parseFormula } from '../chem/composition.ts';
import { element, parseElements } from '../chem/elements.ts';
import { readPhases } from '../formats/read-phases.ts';
import type { EnergyChoices } from '../formats/table/phase-energies.ts';
import { openHull, type PhaseSource } from '../jobs/potential/known-phases.ts';
import {
  findReference,
  listReferences,
  sourcesOf,
  versionOfReference,
} from '../jobs/potential/workspace-references.ts';
import { hullWarnings, systemName } from '../stability/hull-trust.ts';
import { fractionsIn, type Hull } from '../stability/hull.ts';
import type { Measure } from '../stability/measure.ts';
import { type PhaseDiagram, phaseDiagram } from '../stability/phase-diagram.ts';
import type { Reference } from '../store/references.ts';
import { Part } from './part.ts';

/** A predicted structure among the known phases. */
export interface DiagramCandidate {
  readonly entry?: number;
  readonly id: string;
  readonly formula: string;
  readonly fractions: readonly number[];
  readonly energy: Measure;
  /** Of the known phases at its composition, in eV/atom. */
  readonly hullEnergy: number;
}

export interface DiagramView extends PhaseDiagram {
  readonly elements: readonly string[];
  readonly candidates: readonly DiagramCandidate[];
  readonly warnings: readonly string[];
}

const MOST_CANDIDATES = 500;
const SUGGESTED_SYSTEMS = 12;

/** Convex hulls of the workspace's references. */
export class Hulls extends Part {
  private last: { version: string; hull: Promise<Hull> } | undefined;

  references(): Reference[] {
    return listReferences(this.workspace);
  }

  /** Several names make their sum. */
  find(...names: readonly string[]): Reference {
    return findReference(this.workspace, ...names);
  }

  sources(which: string): PhaseSource[] {
    return sourcesOf(this.workspace, which);
  }

  /** Also returns what had to be assumed, and the rows that were left out. A table that it `replaces` goes only if this one can be read. */
  async addTable(
    name: string,
    bytes?: Buffer,
    choices?: EnergyChoices,
    replaces?: string,
  ): Promise<Reference & { warnings: string[] }> {
    const { phases, errors, warnings } = await readPhases(name, bytes, choices);
    if (replaces !== undefined) this.removeTable(replaces);
    return {
      ...this.workspace.references.addTable(basename(name), phases),
      warnings: warnings.concat(errors.map(({ message }) => `Left out ${message}.`)),
    };
  }

  removeTable(reference: string): void {
    this.workspace.references.removeTable(reference);
  }

  async hull(which: string): Promise<Hull> {
    const version = versionOfReference(this.workspace, which);
    if (this.last?.version !== version) this.last = { version, hull: openHull(this.sources(which)) };
    const { last } = this;
    return last.hull.catch((error: unknown) => {
      if (this.last === last) this.last = undefined;
      throw error;
    });
  }

  /** Systems of two to four elements to begin with: those with the most phases of their own. */
  async systems(reference: string): Promise<string[]> {
    const drawable = (await this.hull(reference))
      .systems()
      .filter(({ elements }) => elements.length >= 2 && elements.length <= 4);
    const byElectronegativity = (a: number, b: number): number =>
      element(a).electronegativity - element(b).electronegativity;
    return [...Map.groupBy(drawable, ({ elements }) => elements.join()).values()]
      .map((parts) => ({ elements: parts[0].elements, count: sum(parts.map(({ count }) => count)) }))
      .sort((a, b) => b.count - a.count)
      .slice(0, SUGGESTED_SYSTEMS)
      .map(({ elements }) => systemName(elements.toSorted(byElectronegativity)));
  }

  /** With a `screen`, its most stable predictions in this system are the candidates. */
  async diagram(reference: string, system: string, screen?: number): Promise<DiagramView> {
    const elements = parseElements(system);
    if (elements.length < 2) throw new UserError('Name two or more elements, as in Li-Fe-O.');
    const hull = await this.hull(reference);
    return {
      ...phaseDiagram(hull, elements),
      elements: elements.map((number) => element(number).symbol),
      candidates: screen === undefined ? [] : this.candidates(hull, elements, screen),
      warnings: hullWarnings(hull, elements),
    };
  }

  private candidates(hull: Hull, elements: readonly number[], screen: number): DiagramCandidate[] {
    const { screenings } = this.workspace;
    return screenings
      .ranked(screenings.get(screen), { search: `within:${systemName(elements)}` }, 0, MOST_CANDIDATES)
      .flatMap(({ entry, id, formula, result }) => {
        const [energy, composition] = [result?.stability.formationEnergy, parseFormula(formula)];
        if (energy === undefined || composition === undefined) return [];
        return [
          {
            entry,
            id,
            formula,
            energy,
            fractions: fractionsIn(composition, elements),
            hullEnergy: hull.at(composition).energy,
          },
        ];
      });
  }
}
