// Whether a run's energy is on the Materials Project's scale, and if not, exactly why.
import { listed } from '../base/text.ts';
import type { ComputedValues, Method } from '../chem/calculation.ts';
import { type Composition, compositionOf } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import type { Lattice } from '../chem/lattice.ts';
import { crystalLattice, siteCount, type Structure } from '../chem/structure.ts';
import { CUTOFF, hubbardUOf, kMeshOf, magneticElements, potcarOf } from './materials-project.ts';

/** The last frame of a run. */
export interface FinishedRun extends ComputedValues {
  readonly structure: Structure;
  readonly energy: number;
  readonly method: Method;
  readonly isCutShort: boolean;
  /** Undefined unless it was a relaxation. */
  readonly isRelaxed?: boolean;
}

/** eV. An OUTCAR rounds the cutoff and U to one decimal. */
const ROUNDING = 0.051;

type Finding = string | false;

function unstated(setting: string): string {
  return `The output does not state ${setting}.`;
}

function functionalFinding({ functional }: Method): Finding {
  if (functional === undefined) return unstated('the functional');
  return functional !== 'PBE' && `The functional is ${functional}, not PBE.`;
}

function cutoffFinding({ cutoff }: Method): Finding {
  if (cutoff === undefined) return unstated('the cutoff');
  return (
    cutoff < CUTOFF - ROUNDING &&
    `The cutoff is ${String(Number(cutoff.toFixed(1)))} eV, below ${String(CUTOFF)} eV.`
  );
}

/** A POTCAR's title is like "PAW_PBE Fe_pv 06Sep2000". Like pymatgen, this does not compare the date. */
function potcarFindings({ pseudopotentials }: Method, composition: Composition): Finding[] {
  if (pseudopotentials === undefined) return [unstated('the POTCARs')];
  const titles = [...new Set(pseudopotentials.map((title) => title.trim().split(/\s+/, 2).join(' ')))];
  return [...composition.keys()].flatMap((number) => {
    const [{ symbol }, potcar] = [element(number), potcarOf(number)];
    if (potcar === undefined) return [`The Materials Project has no energies for ${symbol}.`];
    const used = titles.filter((title) => / ([A-Z][a-z]?)/.exec(title)?.[1] === symbol);
    if (used.length === 0) return [unstated(`the POTCAR of ${symbol}`)];
    return used.map(
      (title) =>
        title !== `PAW_PBE ${potcar}` && `The POTCAR of ${symbol} is ${title}, not PAW_PBE ${potcar}.`,
    );
  });
}

function hubbardFindings({ hubbardU }: Method, composition: Composition): Finding[] {
  if (hubbardU === undefined) return [unstated('whether a Hubbard U was used')];
  const given = new Map(Object.entries(hubbardU));
  const inWords = (u: number): string => (u === 0 ? 'no U' : `U = ${String(u)} eV`);
  return [...composition.keys()].map((number) => {
    const { symbol } = element(number);
    const [used, wanted] = [given.get(symbol) ?? 0, hubbardUOf(number, composition)];
    return (
      Math.abs(used - wanted) > ROUNDING &&
      `${symbol} has ${inWords(used)}, where the Materials Project has ${inWords(wanted)}.`
    );
  });
}

function spinFinding({ structure, method, magneticMoments }: FinishedRun): Finding {
  if (magneticMoments?.length === 3 * siteCount(structure)) return 'The spins are not collinear.';
  const magnets = magneticElements(compositionOf(structure)).map((number) => element(number).symbol);
  if (magnets.length === 0 || method.spinPolarized === true) return false;
  return method.spinPolarized === undefined
    ? unstated('whether the run was spin-polarised')
    : `The run is not spin-polarised, but ${listed(magnets)} can be magnetic.`;
}

/** The cell changes as it relaxes, and the mesh that it asks for with it, so only a far coarser one counts. */
function meshFinding({ kMesh }: Method, lattice: Lattice): Finding {
  const wanted = kMeshOf(lattice);
  return (
    kMesh?.some((count, axis) => 2 * count < wanted[axis]) === true &&
    `The k-point mesh is ${kMesh.join('×')}, far coarser than ${wanted.join('×')}.`
  );
}

function settingFindings(run: FinishedRun): Finding[] {
  const { structure, method } = run;
  const [composition, lattice] = [compositionOf(structure), crystalLattice(structure)];
  // No setting brings another code's energies onto VASP's scale, so naming more would mislead.
  if (method.code !== 'VASP') return [`The code is ${method.code}, not VASP.`];
  return [
    functionalFinding(method),
    ...hubbardFindings(method, composition),
    ...potcarFindings(method, composition),
    cutoffFinding(method),
    spinFinding(run),
    lattice === null ? 'The structure is not a crystal.' : meshFinding(method, lattice),
  ];
}

/** A sentence for each way in which the run is not one of the Materials Project's. Empty if it is on that scale. */
export function scaleDifferences(run: FinishedRun): string[] {
  return [
    ...settingFindings(run),
    run.converged === false && 'The electrons did not converge.',
    run.converged === undefined && run.method.code === 'VASP' && unstated('whether the electrons converged'),
    run.isCutShort ? 'The run was cut short.' : run.isRelaxed === false && 'The relaxation did not converge.',
  ].filter((finding) => finding !== false);
}
