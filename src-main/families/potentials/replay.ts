// Frames that the untuned potential labels, which train beside the user's so that it keeps what it knew.
import { Random } from '../../base/random.ts';
import { siteCount } from '../../chem/structure.ts';
import { CpuGradient } from '../../potential/training/cpu-gradient.ts';
import type { PotentialHeader } from '../../potential/weights.ts';
import type { WeightedFrame } from './force-engine.ts';
import { probeCrystals } from './probe-crystals.ts';

type ReplayFrame = Omit<WeightedFrame, 'weights'>;

/** The pool is labelled a block at a time, when a block is first drawn from. */
const [BLOCKS, BLOCK_SIZE] = [48, 32];

export class Replay {
  private readonly header: PotentialHeader;
  private readonly anchor: Float32Array;
  private readonly teacher: CpuGradient;
  private readonly blocks = new Map<number, ReplayFrame[]>();

  constructor(header: PotentialHeader, anchor: Float32Array) {
    [this.header, this.anchor, this.teacher] = [header, anchor, new CpuGradient(header)];
  }

  /** Frames that hold this many atoms on average. */
  async draw(atoms: number, random: Random): Promise<ReplayFrame[]> {
    const frames: ReplayFrame[] = [];
    for (let left = atoms; left > 0;) {
      const frame = random.pick(await this.block(Math.floor(BLOCKS * random.next())));
      const size = siteCount(frame.structure);
      if (random.next() < left / size) frames.push(frame);
      left -= size;
    }
    return frames;
  }

  private async block(number: number): Promise<ReplayFrame[]> {
    const known = this.blocks.get(number);
    if (known !== undefined) return known;
    const random = new Random(0, number + 1);
    const structures = probeCrystals(
      this.header.sizes.atomicNumbers,
      number * BLOCK_SIZE,
      BLOCK_SIZE,
      random,
    );
    const frames = (await this.teacher.predict(this.anchor, structures)).map(
      ({ energy, forces, stress }, index) => ({
        structure: structures[index],
        computed: { energy, forces, stress: stress ?? undefined },
      }),
    );
    this.blocks.set(number, frames);
    return frames;
  }
}
