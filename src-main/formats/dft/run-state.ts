import { FileError } from '../../base/errors.ts';
import type { ComputedValues, Method } from '../../chem/calculation.ts';
import { element } from '../../chem/elements.ts';
import type { Lattice, Periodicity } from '../../chem/lattice.ts';
import { computedFrame } from '../calculation-labels.ts';
import type { ParsedStructure } from '../records.ts';
import { type Atom, frameOf } from './atoms.ts';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export interface Step extends Writable<Omit<ComputedValues, 'method' | 'title'>> {
  /** The code has gone on to something else, so no part of the step is still to come. */
  isWhole?: boolean;
}

/** What an output has said so far: its settings, the present geometry, and what was computed for that. */
export class RunState {
  readonly method: Writable<Method>;
  /** Such as "D3". */
  dispersion?: string;
  title?: string;
  isRelaxed?: boolean;
  /** The code stopped itself in good order, before its work was done. */
  isStopped = false;

  atoms: Atom[] = [];
  lattice: Lattice | null = null;
  pbc?: Periodicity;
  /** False from when the atoms move until the output says where to. */
  isGeometryKnown = true;

  step: Step = {};
  /** Frames that wait to be handed on. */
  readonly ready: ParsedStructure[] = [];
  frameCount = 0;
  stepsWithoutGeometry = 0;
  private previous?: Step;

  constructor(code: string) {
    this.method = { code };
  }

  /** For codes that do not extrapolate to zero smearing. */
  setEnergy(energy: number): void {
    this.step.energy = this.step.freeEnergy = energy;
  }

  setHubbardU(atomicNumber: number, u: number): void {
    if (u !== 0 && Number.isFinite(u))
      this.method.hubbardU = { ...this.method.hubbardU, [element(atomicNumber).symbol]: +u.toFixed(6) };
  }

  /** Whether a step at which the output breaks off has all that it was going to get. */
  isStepWhole(): boolean {
    const { isWhole = false, forces, stress } = this.step;
    if (isWhole || (forces !== undefined && stress !== undefined)) return true;
    if (this.previous === undefined || (forces ?? stress) === undefined) return false;
    return !forces === !this.previous.forces && !stress === !this.previous.stress;
  }

  /** Makes a frame of the step, if it got as far as an energy. Call it before the geometry changes. */
  endStep(): void {
    if (this.step.energy !== undefined) {
      if (this.isGeometryKnown) this.addFrame();
      else this.stepsWithoutGeometry++;
      this.previous = this.step;
    }
    this.step = {};
  }

  /** Ends the step, after which the atoms move to where the output has not said. */
  leaveGeometry(): void {
    this.endStep();
    this.isGeometryKnown = false;
  }

  addFrame(ownWarnings: string[] = []): void {
    if (this.atoms.length === 0) throw new FileError('the output does not print the positions of the atoms');
    const { step, method, dispersion, title } = this;
    const { structure, warnings } = frameOf(this, ownWarnings);
    if (step.forces !== undefined && step.forces.length !== structure.positions.length)
      throw new FileError('the output lists forces for another number of atoms than it has');
    const functional =
      method.functional === undefined || dispersion === undefined
        ? method.functional
        : `${method.functional}+${dispersion}`;
    const converged = Number.isNaN(step.energy) ? false : step.converged;
    this.ready.push(
      computedFrame(structure, { ...step, converged, method: { ...method, functional }, title }, warnings),
    );
    this.frameCount++;
  }
}
