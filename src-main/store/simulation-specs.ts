// The jobs that simulate with a potential.
import type { PlainStructure } from '../chem/structure.ts';
import type { PotentialFacts } from '../stability/assessment.ts';
import type { Reference } from './references.ts';
import type { ScreeningFilter } from './screenings.ts';

interface WithPotential {
  readonly potential: PotentialFacts & { readonly path: string; readonly name: string };
}

export interface ReportSpec extends WithPotential {
  readonly kind: 'report';
  /** The same for the same structure, potential and phases, so that a report is computed once. */
  readonly key: string;
  readonly id: string;
  readonly structure: PlainStructure;
  readonly reference: Reference;
}

/** Mechanical and dynamic stability for the first `count` results of a screening that pass the `filter`. */
export interface CheckSpec {
  readonly kind: 'check';
  readonly screen: number;
  readonly count: number;
  readonly filter: ScreeningFilter;
}

export interface DynamicsSpec extends WithPotential {
  readonly kind: 'dynamics';
  /** Its trajectory holds the conditions and the state. */
  readonly entry: number;
}

export interface ExploreSpec extends WithPotential {
  readonly kind: 'explore';
  /** A formula, a system, or a disordered crystal. */
  readonly quest: string | PlainStructure;
  readonly settings: {
    readonly minutes: number;
    readonly candidates?: number;
    readonly seed: number;
    readonly prototypes: boolean;
  };
  readonly reference: Reference;
  readonly dataset: string;
}

export type SimulationSpec = ReportSpec | CheckSpec | DynamicsSpec | ExploreSpec;
