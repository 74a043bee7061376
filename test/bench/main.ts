// npm run bench [-- PART… | all]. Run nothing else meanwhile: the peers slow down several times beside a busy process.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from '../../scripts/build.ts';
import { hasShared, NO_SHARED } from '../support/shared.ts';
import {
  defaultOnCrystals,
  defaultOnFrameworkGaps,
  defaultOnFrameworkHulls,
  defaultOnSample,
} from './accuracy.ts';
import { largeTable, openingAFile, trajectoryPlayer, verdictOnOpening, viewerCosts } from './app.ts';
import { readingCalculations } from './calculations.ts';
import { groundStates } from './explore.ts';
import { importSpeed, readBack } from './files.ts';
import { Bench } from './harness.ts';
import { flatMemory, mixedPrecision, tenEpochs } from './memory.ts';
import {
  augmentationsAndLiftings,
  moleculeAccuracy,
  moleculesAgainstPeers,
  mutagFolds,
} from './molecules.ts';
import { optimiserSteps, potentialAgainstJax, potentialMemory, studentAgainstTeacher } from './potential.ts';
import { acetylacetone, elementalPotentials } from './potential-accuracy.ts';
import { trainingStep } from './potential-training.ts';
import {
  againstPhonopy,
  elasticModuli,
  bundledChecks,
  heatCapacities,
  siliconDynamics,
  siliconReport,
} from './properties.ts';
import { hundredKills, onnxAgainstOurs, serviceUnderLoad } from './shipping.ts';
import { networkAccuracy, signalAccuracy } from './signals.ts';
import { cgcnnAgainstPeer, graphScaling, modelsAgainstPeers } from './speed.ts';
import { atomicCharges, fineTuning, hullSpeed } from './stability.ts';
import { calibrateIntervals, discovery, firstPass, offlineDiscovery } from './verdict.ts';

const QUICK = {
  potential: potentialAgainstJax,
  discovery,
  offline: offlineDiscovery,
  cgcnn: cgcnnAgainstPeer,
  models: modelsAgainstPeers,
  graphs: graphScaling,
  sample: defaultOnSample,
  hull: hullSpeed,
  'fine-tuning': fineTuning,
  opening: openingAFile,
  'first-verdict': verdictOnOpening,
};
const PARTS = new Map<string, (bench: Bench) => Promise<void> | void>(
  Object.entries({
    ...QUICK,
    calibration: calibrateIntervals,
    'training-step': trainingStep,
    'first-pass': firstPass,
    moduli: elasticModuli,
    'heat-capacity': heatCapacities,
    'bundled-checks': bundledChecks,
    phonopy: againstPhonopy,
    dynamics: siliconDynamics,
    explore: groundStates,
    report: siliconReport,
    student: studentAgainstTeacher,
    mlearn: elementalPotentials,
    acac: acetylacetone,
    optimisers: optimiserSteps,
    'potential-memory': potentialMemory,
    import: importSpeed,
    'read-back': readBack,
    calculations: readingCalculations,
    table: largeTable,
    viewer: viewerCosts,
    charges: atomicCharges,
    memory: flatMemory,
    onnx: onnxAgainstOurs,
    molecules: moleculeAccuracy,
    mutag: mutagFolds,
    effects: augmentationsAndLiftings,
    'molecule-speed': moleculesAgainstPeers,
    signals: signalAccuracy,
    networks: networkAccuracy,
    player: trajectoryPlayer,
    service: serviceUnderLoad,
    kills: hundredKills,
    precision: mixedPrecision,
    'ten-epochs': tenEpochs,
    crystals: defaultOnCrystals,
    'qmof-gap': defaultOnFrameworkGaps,
    'qmof-hull': defaultOnFrameworkHulls,
  }),
);

const asked = process.argv.slice(2);
const names = asked.includes('all') ? [...PARTS.keys()] : asked.length > 0 ? asked : Object.keys(QUICK);
const unknown = names.find((name) => !PARTS.has(name));
if (unknown !== undefined || !hasShared) {
  console.error(
    unknown === undefined
      ? `Nothing can be measured: ${NO_SHARED}.`
      : `There is no part "${unknown}"; there are ${[...PARTS.keys()].join(', ')} and all.`,
  );
  process.exit(1);
}

await build();
const bench = new Bench(mkdtempSync(join(tmpdir(), 'latticework-bench-')));
// The figures must not depend on what the user has downloaded.
process.env.LATTICEWORK_DOWNLOADS = join(bench.workspace, 'downloads');
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
try {
  for (const name of names) {
    console.log(name);
    await PARTS.get(name)?.(bench);
  }
} finally {
  rmSync(bench.workspace, { recursive: true, force: true });
}
process.exitCode = Number(bench.misses > 0);
