import { type Fingerprint, fingerprintOf, isSameShape } from '../../chem/fingerprint.ts';
import { differsOnlyByRounding, type Surroundings, surroundingsOf } from '../../chem/same-crystal.ts';
import type { Workspace } from '../../store/workspace.ts';

/** The share by which two cells of one crystal may differ in their volume per site. */
const VOLUME_TOLERANCE = 0.003;

/** A trajectory has thousands of frames of one formula and volume; each is compared with this many. */
const MOST_COMPARISONS = 8;

/** Finds entries that hold the same crystal as an earlier one under another id, in whatever cell or order. */
export class TwinFinder {
  private readonly workspace: Workspace;
  private readonly fingerprints = new Map<string, Fingerprint>();
  private readonly surroundings = new Map<string, Surroundings>();
  /** Of a dataset that it has seen whole. Most formulas occur once, and need no query. */
  private readonly formulas: Set<string> | undefined;

  constructor(workspace: Workspace, isNewDataset: boolean) {
    this.workspace = workspace;
    this.formulas = isNewDataset ? new Set() : undefined;
  }

  /** The id of the entry's earlier twin, if it has one. */
  twinOf(entry: number, structure: string, formula: string): string | undefined {
    if (this.formulas?.has(formula) === false) {
      this.formulas.add(formula);
      return undefined;
    }
    if (this.fingerprints.size > 500) this.fingerprints.clear();
    if (this.surroundings.size > 4 * MOST_COMPARISONS) this.surroundings.clear();
    return this.workspace.entries
      .lookalikes(entry, formula, VOLUME_TOLERANCE, MOST_COMPARISONS)
      .find(
        (other) =>
          other.structure === structure ||
          (other.isCrystal === 1 &&
            isSameShape(this.fingerprint(structure), this.fingerprint(other.structure)) &&
            differsOnlyByRounding(this.around(structure), this.around(other.structure))),
      )?.id;
  }

  private around(key: string): Surroundings {
    const found = this.surroundings.get(key) ?? surroundingsOf(this.workspace.structures.structure(key));
    this.surroundings.set(key, found);
    return found;
  }

  private fingerprint(key: string): Fingerprint {
    const fingerprint = this.fingerprints.get(key) ?? fingerprintOf(this.workspace.structures.structure(key));
    this.fingerprints.set(key, fingerprint);
    return fingerprint;
  }
}
