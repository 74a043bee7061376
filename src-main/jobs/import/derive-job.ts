import { setImmediate as nextTurn } from 'node:timers/promises';
import { quote, UserError } from '../../base/errors.ts';
import { speciesName } from '../../chem/composition.ts';
import { displacements } from '../../simulate/motion.ts';
import { forEachNeighbor } from '../../chem/neighbors.ts';
import { speciesAt } from '../../chem/structure.ts';
import { type EdgeTable, edgeTable, type Signal, type Trajectory } from '../../subjects/subjects.ts';
import { norm, vectorAt } from '../../chem/vector.ts';
import { conventionalUnit } from '../../formats/labels.ts';
import { generateNetwork } from '../../samples/block-models.ts';
import type { DeriveSpec, SignalOfAtoms } from '../../store/jobs.ts';
import type { JobContext } from '../job-context.ts';
import { DatasetWriter } from './dataset-writer.ts';

/** Undefined if the job was stopped. */
async function signalOf(context: JobContext, order: SignalOfAtoms): Promise<Signal | undefined> {
  const { entry, quantity, element, cutoff, bondLength, changing } = order;
  const { structures, entries } = context.workspace;
  const { first, frames } = structures.subject(entries.get(entry).structure) as Trajectory;
  const nameOf = (site: number): string => speciesName(speciesAt(first, site));
  const sites = [...first.speciesOfSite.keys()].filter((site) => (element ?? nameOf(site)) === nameOf(site));
  if (sites.length === 0) throw new UserError(`The trajectory has no ${element ?? ''}.`);
  const nodeOfSite = new Map(sites.map((site, node) => [site, node]));
  const [values, graphs]: [Float32Array, EdgeTable[]] = [new Float32Array(frames.length * sites.length), []];
  const moves = displacements(
    frames.values().map((key) => structures.frame(key)),
    first.pbc,
  );

  for (const [step, key] of frames.entries()) {
    context.progress('Reading frames', step / frames.length);
    if (step % 16 === 0) await nextTurn();
    if (context.stopRequest() !== null) return undefined;
    const frame = structures.frame(key);
    const geometry = { ...frame, pbc: first.pbc };
    let bySite: ArrayLike<number> | undefined = frame.columns.find(([name]) => name === quantity)?.[1];
    if (quantity === 'displacement') {
      const moved = moves.next().value as Float32Array;
      bySite = Array.from(first.speciesOfSite, (_, site) => norm(vectorAt(moved, site)));
    } else if (quantity === 'coordination') {
      const counts = (bySite = new Int32Array(first.speciesOfSite.length));
      forEachNeighbor(geometry, bondLength, (site) => {
        counts[site]++;
      });
    }
    if (bySite === undefined && step === 0)
      throw new UserError(`The trajectory has no column ${quote(quantity)}.`);
    for (const [node, site] of sites.entries()) values[step * sites.length + node] = bySite?.[site] ?? NaN;
    if (step > 0 && !changing) continue;
    const edges: [number, number, number][] = [];
    forEachNeighbor(geometry, cutoff, (site, other) => {
      const [from, to] = [nodeOfSite.get(site), nodeOfSite.get(other)];
      if (from !== undefined && to !== undefined && from !== to) edges.push([from, to, 1]);
    });
    graphs.push(edgeTable(edges));
  }
  const names = sites.map((site) => `${nameOf(site)} ${site + 1}`);
  const unit = quantity === 'displacement' ? 'Å' : conventionalUnit(quantity);
  return {
    kind: 'signal',
    quantity,
    unit,
    names,
    values,
    graphs,
    hasDistances: false,
    atoms: { entry, sites },
  };
}

/** Makes a dataset of one network or one signal. */
export async function runDerive(context: JobContext, { dataset, from }: DeriveSpec): Promise<void> {
  const subject = 'model' in from ? generateNetwork(from) : await signalOf(context, from);
  const writer = new DatasetWriter(context.workspace, dataset, 'model' in from ? 'generator' : 'trajectory');
  if (subject !== undefined)
    writer.add({ id: dataset, structure: subject, labels: new Map(), warnings: [] }, 'made here');
  writer.commit();
  context.workspace.jobs.setReport(context.id, writer.report({ failed: [], warnings: [] }));
}
