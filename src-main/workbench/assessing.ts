import type { Structure } from '../chem/structure.ts';
import { versionOfFile } from '../jobs/potential/known-phases.ts';
import {
  choosePotential,
  downloadedPotentials,
  type PotentialChoice,
} from '../jobs/potential/potential-choice.ts';
import { RelaxerPool, type Watch } from '../jobs/potential/relaxer-pool.ts';
import type { Relaxed, RelaxRequest } from '../jobs/potential/relaxer.ts';
import { textbookCrystals } from '../samples/textbook-crystals.ts';
import { type Assessment, assessmentOf } from '../stability/assessment.ts';
import { MATERIALS_PROJECT } from '../stability/hull-trust.ts';
import type { Hulls } from './hulls.ts';

/** Relaxing single structures and giving their verdicts, with the downloaded potentials, which it keeps loaded. */
export class Assessing {
  private readonly hulls: Hulls;
  private readonly pools = new Map<string, RelaxerPool>();

  constructor(hulls: Hulls) {
    this.hulls = hulls;
  }

  /** Their names, the best first. */
  potentials(): string[] {
    return downloadedPotentials();
  }

  /** Loads the potential and the hull and runs them, so that the first verdict that a user waits for is quick. */
  warmUp(): void {
    // Without the downloads this fails, and so will the first request, which says why.
    this.assess(textbookCrystals()[0].structure).catch(() => undefined);
  }

  async relax(
    structure: Structure,
    request: RelaxRequest,
    potential?: string,
    watch?: Watch,
  ): Promise<Relaxed> {
    return this.poolOf(choosePotential(potential)).relax(structure, request, watch);
  }

  async assess(
    structure: Structure,
    { potential, reference = MATERIALS_PROJECT }: { potential?: string; reference?: string } = {},
    watch?: Watch,
  ): Promise<Assessment> {
    const choice = choosePotential(potential);
    const [hull, settled] = await Promise.all([
      this.hulls.hull(reference),
      this.poolOf(choice).settle(structure, watch),
    ]);
    return assessmentOf(settled, hull, choice.published);
  }

  async close(): Promise<void> {
    await Promise.all([...this.pools.values()].map((pool) => pool.close()));
  }

  private poolOf({ path }: PotentialChoice): RelaxerPool {
    const version = versionOfFile(path);
    const pool = this.pools.get(version) ?? new RelaxerPool(path);
    this.pools.set(version, pool);
    return pool;
  }
}
