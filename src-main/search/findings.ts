import { compositionOf, formulaOf, reducedFormula } from '../chem/composition.ts';
import { type Fingerprint, fingerprintOf, isSameShape } from '../chem/fingerprint.ts';
import { fromPlainStructure, siteCount, type Structure, volumePerSite } from '../chem/structure.ts';
import type { RelaxedRecord } from '../stability/assessment.ts';
import type { Judge, Judged } from './finding-verdict.ts';
import type { Leader } from './proposals.ts';

/** A distinct structure that a search has found. */
export interface Finding {
  readonly id: string;
  readonly formula: string;
  /** That of the first candidate to lead to it. */
  readonly origin: string;
  /** How many did. A lowest structure that was found only once suggests that a longer search would find others. */
  readonly timesFound: number;
  readonly assessment: Judged['assessment'];
}

interface Kept {
  finding: Finding;
  distance?: number;
  /** eV/atom and Å³/atom. */
  readonly energy: number;
  readonly volume: number;
  readonly fingerprint: Fingerprint;
}

/** eV/atom. Two relaxations of one structure end this near; the second holds if only the space group and volume agree. */
const [SAME_ENERGY, SAME_ENERGY_BY_GROUP] = [0.01, 0.002];
const SAME_VOLUME = 0.02;

function keptOf(finding: Finding, distance?: number): Kept {
  const structure = fromPlainStructure(finding.assessment.relaxed.structure);
  return {
    finding,
    distance,
    energy: finding.assessment.relaxed.energy / siteCount(structure),
    volume: volumePerSite(structure) ?? 0,
    fingerprint: fingerprintOf(structure),
  };
}

function rejudge(kept: Kept, { assessment, distance }: Judged): void {
  [kept.finding, kept.distance] = [{ ...kept.finding, assessment }, distance];
}

function areAlike(a: Kept, b: Kept): boolean {
  const [gap, growth] = [Math.abs(a.energy - b.energy), Math.abs(a.volume / b.volume - 1)];
  const [own, other] = [a, b].map(({ finding }) => finding.assessment.relaxed.spaceGroup?.number);
  if (gap > SAME_ENERGY) return false;
  return (
    isSameShape(a.fingerprint, b.fingerprint) ||
    (own === other && gap < SAME_ENERGY_BY_GROUP && growth < SAME_VOLUME)
  );
}

/** What a search has found, without duplicates. */
export class Findings {
  /** By formula, the lowest first. */
  private readonly kept = new Map<string, Kept[]>();
  private count = 0;
  private readonly judge: Judge;

  constructor(judge: Judge) {
    this.judge = judge;
  }

  readonly leader: Leader = (formula) => {
    const best = this.kept.get(formula)?.[0];
    return best && { volume: best.volume, hullDistance: best.distance };
  };

  /** eV/atom by which a structure with this `energy` lies above the lowest of its formula. */
  excess(structure: Structure, energy: number): number {
    const best = this.kept.get(reducedFormula(compositionOf(structure)))?.[0];
    return energy / siteCount(structure) - (best?.energy ?? Infinity);
  }

  add(relaxed: RelaxedRecord, origin: string): void {
    const [formula, { assessment, distance }] = [
      formulaOf(fromPlainStructure(relaxed.structure)),
      this.judge(relaxed),
    ];
    const id = `${formula}-${this.count + 1}`;
    const own = keptOf({ id, formula, origin, timesFound: 1, assessment }, distance);
    const others = this.kept.get(own.fingerprint.formula) ?? [];
    const twin = others.find((other) => areAlike(own, other));
    if (twin === undefined) {
      this.count++;
      others.push(own);
      others.sort((a, b) => a.energy - b.energy);
      this.kept.set(own.fingerprint.formula, others);
    } else {
      twin.finding = { ...twin.finding, timesFound: twin.finding.timesFound + 1 };
      // The more symmetric of the two is the one that a reference would list.
      const [group, other] = [own, twin].map(
        ({ finding }) => finding.assessment.relaxed.spaceGroup?.number ?? 0,
      );
      if (group > other) rejudge(twin, { assessment, distance });
    }
    this.matchOnce(others);
  }

  /**
   * The nearest to the hull first, or the farthest below it. Those without a distance follow, except among the structures
   * of one formula, whose energies can be compared. If the first has no verdict, the known phases near the hull go before it.
   */
  ranked(): Finding[] {
    const all = [...this.kept.values()].flat();
    const isByEnergy = this.kept.size === 1 && all.some(({ distance }) => distance === undefined);
    const place = ({ distance }: Kept): number => (isByEnergy ? 0 : (distance ?? Number.MAX_VALUE));
    const sorted = all
      .sort((a, b) => place(a) - place(b) || a.energy - b.energy)
      .map(({ finding }) => finding);
    if (sorted.at(0)?.assessment.verdict !== 'unknown') return sorted;
    const isSound = ({ assessment }: Finding): number =>
      Number(assessment.known && assessment.verdict === 'near-hull');
    return sorted.sort((a, b) => isSound(b) - isSound(a));
  }

  /** Distinct structures cannot all be one known phase, so the lowest keeps it. */
  private matchOnce(polymorphs: readonly Kept[]): void {
    const known = polymorphs.filter(({ finding }) => finding.assessment.known);
    const byPhase = Map.groupBy(known, ({ finding }) => JSON.stringify(finding.assessment.knownPhase));
    for (const [, ...higher] of byPhase.values())
      for (const kept of higher) rejudge(kept, this.judge(kept.finding.assessment.relaxed, true));
  }
}
