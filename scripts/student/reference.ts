// Packs the exploration's phases as the bundled reference: node scripts/student/reference.ts FOLDER
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { volumePerSite } from '../../src-main/chem/structure.ts';
import { Hull, ON_HULL, type Phase } from '../../src-main/stability/hull.ts';
import { packPhases } from '../../src-main/stability/packed-phases.ts';
import { hasSurplusHalogen, unoxidisedMetal } from '../../src-main/stability/misplaced-corrections.ts';
import { bundledPhasesPath } from '../../src-main/system/installation.ts';
import { nearHull } from './candidates.ts';
import { type FoundPhase, readFoundPhases } from './found-phases.ts';

/** eV/atom. The lowest of many estimates is too low on average, so a predicted phase is raised by this. */
const HANDICAP = 0.015;

/** eV/atom. An element's lowest phase is taken for its ground state if the teacher puts it this near to zero. */
const GROUND_STATE = 0.03;

/** eV/atom. A phase that owes more to a misplaced correction would be a false rival. */
const MOST_UNEARNED = 0.025;

/** The teacher wrongly binds these, as in HeO and CsXe2. */
const NOBLE_GASES = [2, 10, 18, 36, 54];

function isPlausible({ composition }: FoundPhase): boolean {
  return (
    composition.size > 1 &&
    !hasSurplusHalogen(composition) &&
    !NOBLE_GASES.some((number) => composition.has(number))
  );
}

/** By definition each element's ground state lies at zero, and nothing of it lower. */
function fromZero(forms: readonly Phase[]): Phase[] {
  const lowest = Math.min(...forms.map(({ energy }) => energy));
  const { formula, composition } = forms[0];
  return lowest > GROUND_STATE
    ? [{ formula, composition, energy: 0 }, ...forms]
    : forms.map((form) => ({ ...form, energy: Math.max(0, form.energy - Math.max(0, lowest)) }));
}

/** The same crystal may come from several files. Keeps the lowest, with the id of any. */
function distinct(phases: readonly FoundPhase[]): FoundPhase[] {
  const sorted = phases.toSorted((a, b) => a.energy - b.energy);
  const twins = Map.groupBy(sorted, ({ formula, spaceGroup = '', energy }) =>
    [formula, spaceGroup, energy.toFixed(2)].join(),
  );
  return [...twins.values()].map((own) => ({
    ...own[0],
    id: own.find(({ id }) => id?.startsWith('mp-'))?.id,
  }));
}

const found = (await readFoundPhases(process.argv[2])).map((phase) => ({
  ...phase,
  volume: Number(volumePerSite(phase.structure)?.toPrecision(4)),
}));
const known = distinct(found.filter(({ stage }) => stage === 'known'));
const compounds = known.filter(({ composition }) => composition.size > 1);
const elements = Map.groupBy(
  known.filter(({ composition }) => composition.size === 1),
  ({ composition }) => [...composition.keys()][0],
);
const guesses = found
  .filter((phase) => phase.stage !== 'known' && isPlausible(phase))
  .map((phase) => ({ ...phase, id: undefined, energy: phase.energy + HANDICAP, isPredicted: true }));
const knownHull = new Hull(compounds);
const predicted = distinct(
  nearHull([...compounds, ...guesses], ON_HULL).filter(({ isPredicted }) => isPredicted),
).filter(
  ({ structure, composition }) => unoxidisedMetal(structure, knownHull.at(composition)).gain <= MOST_UNEARNED,
);
const phases = [...[...elements.values()].flatMap(fromZero), ...compounds, ...predicted].map(
  ({ id, formula, composition, energy, spaceGroup, volume, isPredicted }): Phase => ({
    id,
    formula,
    composition,
    energy: Number(energy.toFixed(4)),
    spaceGroup,
    volume,
    isPredicted,
  }),
);
writeFileSync(bundledPhasesPath, gzipSync(packPhases(phases)));
console.log({ known: phases.length - predicted.length, predicted: predicted.length });
