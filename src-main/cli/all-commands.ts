import type { Command } from 'commander';
import { addBuild } from './commands/build.ts';
import { addCluster } from './commands/cluster.ts';
import { addExclude, addExport, addImport, addList } from './commands/datasets.ts';
import { addDevices } from './commands/devices.ts';
import { addDownload } from './commands/download.ts';
import { addDynamics } from './commands/dynamics.ts';
import { addExplore } from './commands/explore.ts';
import { addFetch, addPubchem } from './commands/fetch.ts';
import { addGraphs } from './commands/graphs.ts';
import { addHull } from './commands/hull.ts';
import { addInspect } from './commands/inspect.ts';
import { addOnnx } from './commands/onnx.ts';
import { addOrganise } from './commands/organise.ts';
import { addAssess, addCompute, addRelax } from './commands/potential.ts';
import { addPredict } from './commands/predict.ts';
import { addPick } from './commands/pick.ts';
import { addElastic, addPhonons, addReport } from './commands/properties.ts';
import { addResults } from './commands/results.ts';
import { addRuns } from './commands/runs.ts';
import { addScreen, addStability, addSubstitute } from './commands/screening.ts';
import { addServe } from './commands/serve.ts';
import { addSignals } from './commands/signals.ts';
import { addResume, addTrain } from './commands/train.ts';
import { addUpkeep } from './commands/upkeep.ts';

/** In the order of the help. */
export function addCommands(program: Command): void {
  for (const add of [
    addAssess,
    addReport,
    addExplore,
    addRelax,
    addCompute,
    addElastic,
    addPhonons,
    addDynamics,
    addBuild,
    addInspect,
    addImport,
    addFetch,
    addDownload,
    addPubchem,
    addList,
    addExport,
    addOrganise,
    addTrain,
    addResume,
    addPick,
    addRuns,
    addExclude,
    addStability,
    addPredict,
    addHull,
    addSubstitute,
    addScreen,
    addResults,
    addGraphs,
    addSignals,
    addOnnx,
    addCluster,
    addDevices,
    addUpkeep,
    addServe,
  ]) {
    add(program);
  }
}
