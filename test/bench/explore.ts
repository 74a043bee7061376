// Whether a search finds the known ground state from the formula alone. The list was fixed before any search was run.
import { compositionOf, parseFormula } from '../../src-main/chem/composition.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { openHull } from '../../src-main/jobs/potential/known-phases.ts';
import { choosePotential } from '../../src-main/jobs/potential/potential-choice.ts';
import { RelaxerPool } from '../../src-main/jobs/potential/relaxer-pool.ts';
import { type Exploration, explore } from '../../src-main/jobs/properties/explore.ts';
import { substitute } from '../../src-main/chem/substitution.ts';
import { prototypes } from '../../src-main/search/prototypes.ts';
import type { RelaxedRecord } from '../../src-main/stability/assessment.ts';
import { potentialPath, WHOLE_HULL } from '../support/shared.ts';
import type { Bench } from './harness.ts';

/** Each with the types that are its ground state in experiment or in PBE. Its elements are in the order of the type's sites. */
// prettier-ignore
const COMPOUNDS = {
  NaCl: ['rock salt'], MgO: ['rock salt'], OLi2: ['fluorite'], CaF2: ['fluorite'], ZnS: ['zinc blende'],
  GaAs: ['zinc blende'], GaN: ['wurtzite'], SiC: ['zinc blende'], TiO2: ['rutile', 'anatase'],
  SiO2: ['quartz', 'cristobalite'], Al2O3: ['corundum'], ZnO: ['wurtzite'], Cu2O: ['cuprite'], FeS2: ['pyrite', 'marcasite'],
  MoS2: ['molybdenite'], Li3N: ['lithium nitride'], SiMg2: ['fluorite'], SrTiO3: ['perovskite'],
  LiCoO2: ['layered oxide'], MgAl2O4: ['spinel'],
};

/** eV/atom */
const NEAR = 0.02;

function filled(type: string, formula: string): Structure {
  const [{ structure }] = prototypes().filter(({ origin }) => origin === type);
  const elements = [...(parseFormula(formula)?.keys() ?? [])];
  return substitute(
    structure,
    new Map([...compositionOf(structure).keys()].map((number, place) => [number, elements[place]])),
  );
}

function perAtom({ energy, structure }: RelaxedRecord): number {
  return energy / structure.speciesOfSite.length;
}

/**
 * With prototypes, as by default, a search takes its whole two minutes, since it could yet rank a flaw of the potential
 * first. Without them it ends once it has found the structure.
 */
export async function groundStates(bench: Bench): Promise<void> {
  const [potential, hull] = [choosePotential(potentialPath()), await openHull([{ file: WHOLE_HULL }])];
  const relaxer = new RelaxerPool(potential.path);
  for (const usesPrototypes of [true, false]) {
    const outcomes: string[] = [];
    let found = 0;
    for (const [formula, types] of Object.entries(COMPOUNDS)) {
      const known = await Promise.all(types.map((type) => relaxer.settle(filled(type, formula))));
      const lowest = Math.min(
        ...known.map((settled) => ('relaxed' in settled ? perAtom(settled.relaxed) : NaN)),
      );
      const gapOf = ({ findings }: Exploration): number =>
        Math.min(...findings.map(({ assessment }) => perAtom(assessment.relaxed))) - lowest;
      const [stop, start] = [new AbortController(), performance.now()];
      let seconds: number | undefined;
      const onProgress = (_: number, sofar: () => Exploration): void => {
        if (seconds !== undefined || Math.abs(gapOf(sofar())) > NEAR) return;
        seconds = (performance.now() - start) / 1000;
        if (!usesPrototypes) stop.abort();
      };
      const settings = { minutes: 2, seed: 0, prototypes: usesPrototypes };
      const gap = gapOf(
        await explore(formula, settings, { relaxer, potential, hull, signal: stop.signal, onProgress }),
      );
      found += Number(Math.abs(gap) <= NEAR);
      outcomes.push(`${formula} ${gap.toFixed(3)} in ${seconds?.toFixed(1) ?? 'over 120'} s`);
    }
    bench.report(`ground states of 20, ${usesPrototypes ? 'with' : 'without'} prototypes`, found, {
      least: usesPrototypes ? 18 : undefined,
      detail: outcomes.join('; '),
    });
  }
  await relaxer.close();
}
