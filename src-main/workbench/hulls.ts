import { basename } from 'node:path';
import { describeError, FileError, UserError } from '../base/errors.ts';
import { parseFormula } from '../chem/composition.ts';
import { element, parseElements } from '../chem/elements.ts';
import { hullWarnings, systemName } from '../stability/hull-trust.ts';
import { elementsOf, fractionsIn, Hull } from '../stability/hull.ts';
import { type PhaseDiagram, phaseDiagram } from '../stability/phase-diagram.ts';
import { attempt } from '../formats/attempt.ts';
import { walkBytes, walkInputs } from '../formats/containers/walk-inputs.ts';
import { type PhaseTable, readPhaseTable } from '../formats/table/read-phase-table.ts';
import type { Measure } from '../learn/model/stability.ts';
import type { Reference } from '../store/references.ts';
import type { Workspace } from '../store/workspace.ts';

/** A predicted structure among the known phases. */
export interface DiagramCandidate {
  readonly entry: number;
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

/** From an upload's bytes, or else from the file `name`. Of a workbook or archive, the first table that has phases. */
export async function readPhases(name: string, bytes?: Buffer, energy?: string): Promise<PhaseTable> {
  const faults: unknown[] = [];
  for await (const input of bytes === undefined
    ? walkInputs([{ name, path: name }])
    : walkBytes(name, bytes)) {
    if (input.kind === 'unreadable') faults.push(input.error);
    if (input.kind !== 'file') continue;
    const table = attempt(undefined, () => readPhaseTable(input.bytes, energy));
    if (table instanceof FileError) faults.push(table);
    else if (table.phases.length > 0) return table;
    else faults.push(...table.errors.slice(0, 1));
  }
  const cause = describeError(faults.at(0) ?? 'it holds no table');
  throw new UserError(`Cannot read the phases ${name}: ${cause.replace(` (${name})`, '')}.`);
}

/** Convex hulls of the workspace's references. */
export class Hulls {
  private readonly workspace: Workspace;
  private last: { version: string; hull: Hull } | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  references(): Reference[] {
    return this.workspace.references.list();
  }

  /** Also returns the rows that were left out. */
  async addTable(name: string, bytes?: Buffer): Promise<Reference & { warnings: string[] }> {
    const { phases, errors } = await readPhases(name, bytes);
    return {
      ...this.workspace.references.addTable(basename(name), phases),
      warnings: errors.map(({ message }) => `Left out ${message}.`),
    };
  }

  removeTable(reference: string): void {
    this.workspace.references.removeTable(reference);
  }

  hull(which: string): Hull {
    const { references } = this.workspace;
    const reference = references.get(which);
    const version = references.version(reference);
    if (this.last?.version !== version) this.last = { version, hull: new Hull(references.phases(reference)) };
    return this.last.hull;
  }

  /** Systems of two to four elements to begin with: those with the most phases of their own. */
  systems(reference: string): string[] {
    const hull = this.hull(reference);
    const drawable = hull.phases.filter(({ composition }) => composition.size >= 2 && composition.size <= 4);
    const byElectronegativity = (a: number, b: number): number =>
      element(a).electronegativity - element(b).electronegativity;
    return [
      ...Map.groupBy(drawable, ({ composition }) =>
        systemName(elementsOf(composition).sort(byElectronegativity)),
      ),
    ]
      .sort(([, a], [, b]) => b.length - a.length)
      .slice(0, SUGGESTED_SYSTEMS)
      .map(([name]) => name);
  }

  /** With a `screen`, its most stable predictions in this system are the candidates. */
  diagram(reference: string, system: string, screen?: number): DiagramView {
    const elements = parseElements(system);
    if (elements.length < 2) throw new UserError('Name two or more elements, as in Li-Fe-O.');
    const hull = this.hull(reference);
    return {
      ...phaseDiagram(hull, elements),
      elements: elements.map((number) => element(number).symbol),
      candidates: screen === undefined ? [] : this.candidates(hull, elements, screen),
      warnings: hullWarnings(hull, elements),
    };
  }

  private candidates(hull: Hull, elements: readonly number[], screen: number): DiagramCandidate[] {
    const { screens } = this.workspace;
    return screens
      .ranked(screens.get(screen), { search: `within:${systemName(elements)}` }, 0, MOST_CANDIDATES)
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
