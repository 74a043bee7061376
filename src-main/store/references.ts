import { NotFoundError, quote, UserError } from '../base/errors.ts';
import type { Phase } from '../stability/hull.ts';
import { roleOfLabel, toEvPerAtom } from '../stability/label-roles.ts';
import { type Catalogue, fromJson, Tables } from './catalogue.ts';
import type { Datasets, LabelColumn } from './datasets.ts';

/** Known phases to measure stability against: a dataset with formation energies, or a table without structures. */
export interface Reference {
  /** "dataset-3" or "table-1". */
  readonly key: string;
  readonly name: string;
  /** Null for a download or a sum, which would have to be read to count them. */
  readonly phases: number | null;
}

type StoredPhase = Omit<Phase, 'composition'> & { composition: [number, number][] };

export class References extends Tables {
  private readonly datasets: Datasets;

  constructor(db: Catalogue, datasets: Datasets) {
    super(db);
    this.datasets = datasets;
  }

  list(): Reference[] {
    const ofDatasets = this.datasets.list().flatMap(({ id, name }) => {
      const column = this.columnWithRole(id, 'formation');
      return column === undefined ? [] : [{ key: `dataset-${String(id)}`, name, phases: column.numbers }];
    });
    return [
      ...ofDatasets,
      ...this.db.all<Reference>(
        `SELECT 'table-' || id AS key, name, count AS phases FROM phase_tables ORDER BY id`,
      ),
    ];
  }

  /** By key or by name. */
  get(which: string): Reference {
    const found = this.list().find(({ key, name }) => key === which || name === which);
    if (found !== undefined) return found;
    if (this.datasets.idOf(which) !== undefined)
      throw new UserError(
        `The dataset ${quote(which)} has no formation energy in eV/atom; name that label formation_energy_per_atom.`,
      );
    throw new NotFoundError(`There is no table or dataset ${quote(which)} to take phases from.`);
  }

  /** A table of the same name and other content gets a number, since screenings may refer to the first. */
  addTable(name: string, phases: readonly Phase[]): Reference {
    const json = JSON.stringify(
      phases.map((phase): StoredPhase => ({ ...phase, composition: [...phase.composition] })),
    );
    return this.db.transaction(() => {
      const same = this.db.column<number>('SELECT id FROM phase_tables WHERE phases = ?', json).at(0);
      const taken = new Set(this.list().map((reference) => reference.name));
      let free = name;
      for (let number = 2; taken.has(free); number++) free = `${name} (${String(number)})`;
      const id =
        same ??
        this.db.run(
          'INSERT INTO phase_tables (name, count, phases) VALUES (?, ?, ?)',
          free,
          phases.length,
          json,
        );
      return this.get(`table-${String(id)}`);
    });
  }

  removeTable(which: string): void {
    this.db.run(`DELETE FROM phase_tables WHERE 'table-' || id = ?`, this.get(which).key);
  }

  /** Changes whenever the phases do. */
  version({ key }: Reference): string {
    const [kind, number] = key.split('-');
    const excluded =
      kind === 'table'
        ? []
        : this.db.column('SELECT id FROM entries WHERE dataset_id = ? AND excluded', Number(number));
    return [key, kind === 'table' ? '' : this.datasets.revision(Number(number)), ...excluded].join();
  }

  /** Excluded entries are left out: their labels are thought to be wrong. */
  phases({ key }: Reference): Phase[] {
    const [kind, number] = key.split('-');
    if (kind === 'table') {
      const stored = fromJson(
        this.db.column<string>('SELECT phases FROM phase_tables WHERE id = ?', Number(number))[0],
      ) as StoredPhase[];
      return stored.map((phase) => ({ ...phase, composition: new Map(phase.composition) }));
    }
    const [formation, hull] = (['formation', 'hull'] as const).map((role) =>
      this.columnWithRole(Number(number), role),
    );
    const [energyFactor = 1, hullFactor = 1] = [formation, hull].map((column) =>
      toEvPerAtom(column?.unit ?? null),
    );
    return this.db
      .all<
        Required<Pick<Phase, 'formula' | 'id' | 'entry' | 'origin' | 'energy'>> & {
          composition: string;
          stated: number | null;
        }
      >(
        `SELECT e.formula, e.name AS id, e.id AS entry, e.origin, e.composition, f.value AS energy, h.value AS stated
         FROM labels f JOIN entries e ON e.id = f.entry_id
         LEFT JOIN labels h ON h.entry_id = e.id AND h.column_id = ? AND h.value < ''
         WHERE f.column_id = ? AND e.dataset_id = ? AND f.value < '' AND NOT e.excluded ORDER BY e.id`,
        hull?.id ?? null,
        formation?.id ?? null,
        Number(number),
      )
      .map(({ composition, energy, stated, ...row }) => ({
        ...row,
        composition: new Map(fromJson(composition) as [number, number][]),
        energy: energy * energyFactor,
        statedAboveHull: stated === null ? undefined : stated * hullFactor,
      }));
  }

  columnWithRole(dataset: number, role: 'formation' | 'hull'): LabelColumn | undefined {
    return this.datasets
      .labelColumns(dataset)
      .find(
        ({ name, unit, numbers }) =>
          roleOfLabel(name) === role && numbers > 0 && toEvPerAtom(unit) !== undefined,
      );
  }
}
