import { compositionOf, formulaOf, reducedFormula } from '../chem/composition.ts';
import { type Fingerprint, fingerprintOf, isSameShape } from '../chem/fingerprint.ts';
import { fromPlainStructure, siteCount, type Structure, volumePerSite } from '../chem/structure.ts';
import type { Assessment, RelaxedRecord } from '../stability/assessment.ts';
import type { Leader } from './proposals.ts';

/** A distinct structure that a search has found. */
export interface Finding {
  readonly id: string;
  readonly formula: string;
  /** That of the first candidate to lead to it. */
  readonly origin: string;
  /** How many did. A lowest structure that was found only once suggests that a longer search would find others. */
  readonly timesFound: number;
  readonly assessment: Assessment & { readonly relaxed: RelaxedRecord };
}

interface Kept {
  finding: Finding;
  /** eV/atom and Å³/atom. */
  readonly energy: number;
  readonly volume: number;
  readonly fingerprint: Fingerprint;
}

/** eV/atom. Two relaxations of one structure end this near; the second holds if only the space group and volume agree. */
const [SAME_ENERGY, SAME_ENERGY_BY_GROUP] = [0.01, 0.002];
const SAME_VOLUME = 0.02;

function keptOf(finding: Finding): Kept {
  const structure = fromPlainStructure(finding.assessment.relaxed.structure);
  return {
    finding,
    energy: finding.assessment.relaxed.energy / siteCount(structure),
    volume: volumePerSite(structure) ?? 0,
    fingerprint: fingerprintOf(structure),
  };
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
  private readonly asOutranked: (relaxed: RelaxedRecord) => Assessment;

  /** `asOutranked` judges a structure anew whose known phase is taken by a lower one. */
  constructor(asOutranked: (relaxed: RelaxedRecord) => Assessment) {
    this.asOutranked = asOutranked;
  }

  readonly leader: Leader = (formula) => {
    const best = this.kept.get(formula)?.[0];
    return best && { volume: best.volume, hullDistance: best.finding.assessment.hullDistance?.value };
  };

  /** eV/atom by which a structure with this `energy` lies above the lowest of its formula. */
  excess(structure: Structure, energy: number): number {
    const best = this.kept.get(reducedFormula(compositionOf(structure)))?.[0];
    return energy / siteCount(structure) - (best?.energy ?? Infinity);
  }

  add(assessment: Finding['assessment'], origin: string): void {
    const formula = formulaOf(fromPlainStructure(assessment.relaxed.structure));
    const own = keptOf({ id: `${formula}-${this.count + 1}`, formula, origin, timesFound: 1, assessment });
    const others = this.kept.get(own.fingerprint.formula) ?? [];
    const twin = others.find((other) => areAlike(own, other));
    if (twin === undefined) {
      this.count++;
      others.push(own);
      others.sort((a, b) => a.energy - b.energy);
      this.kept.set(own.fingerprint.formula, others);
    } else {
      // The more symmetric of the two is the one that a reference would list.
      const group = ({ relaxed }: Finding['assessment']): number => relaxed.spaceGroup?.number ?? 0;
      const better =
        group(assessment) > group(twin.finding.assessment) ? assessment : twin.finding.assessment;
      twin.finding = { ...twin.finding, assessment: better, timesFound: twin.finding.timesFound + 1 };
    }
    this.matchOnce(others);
  }

  /** The nearest to the hull first, or the farthest below it. Those without a verdict follow, by their energy. */
  ranked(): Finding[] {
    const distance = ({ finding }: Kept): number =>
      finding.assessment.hullDistance?.value ?? Number.MAX_VALUE;
    return [...this.kept.values()]
      .flat()
      .sort((a, b) => distance(a) - distance(b) || a.energy - b.energy)
      .map(({ finding }) => finding);
  }

  /** Distinct structures cannot all be one known phase, so the lowest keeps it. */
  private matchOnce(polymorphs: readonly Kept[]): void {
    const known = polymorphs.filter(({ finding }) => finding.assessment.known);
    const byPhase = Map.groupBy(known, ({ finding }) => JSON.stringify(finding.assessment.knownPhase));
    for (const [, ...higher] of byPhase.values())
      for (const kept of higher) {
        const { relaxed } = kept.finding.assessment;
        kept.finding = { ...kept.finding, assessment: { ...this.asOutranked(relaxed), relaxed } };
      }
  }
}
