import { randomBytes } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import { compositionOf } from '../../chem/composition.ts';
import { siteCount, speciesAt, volume } from '../../chem/structure.ts';
import { constraintsOf } from '../data/ase-constraints.ts';
import type { StructureRecord } from '../records.ts';
import { requireOrdered } from './text-formats.ts';
import { largestForce } from '../../chem/calculation.ts';
import { groupLabels } from '../array-labels.ts';
import { computedValuesOf } from '../calculation-labels.ts';
import { factorOf } from '../unit-names.ts';

/** Version 9. ASE reads a row by the order of these columns. */
const SCHEMA = `
  CREATE TABLE systems (id INTEGER PRIMARY KEY AUTOINCREMENT, unique_id TEXT UNIQUE, ctime REAL, mtime REAL, username TEXT,
    numbers BLOB, positions BLOB, cell BLOB, pbc INTEGER, initial_magmoms BLOB, initial_charges BLOB, masses BLOB, tags BLOB,
    momenta BLOB, constraints TEXT, calculator TEXT, calculator_parameters TEXT, energy REAL, free_energy REAL, forces BLOB,
    stress BLOB, dipole BLOB, magmoms BLOB, magmom REAL, charges BLOB, key_value_pairs TEXT, data BLOB, natoms INTEGER,
    fmax REAL, smax REAL, volume REAL, mass REAL, charge REAL);
  CREATE TABLE species (Z INTEGER, n INTEGER, id INTEGER);
  CREATE TABLE keys (key TEXT, id INTEGER);
  CREATE TABLE text_key_values (key TEXT, value TEXT, id INTEGER);
  CREATE TABLE number_key_values (key TEXT, value REAL, id INTEGER);
  CREATE TABLE information (name TEXT, value TEXT);
  INSERT INTO information VALUES ('version', '9');`;

/** A key of one of these names would hide the row's own field. */
const RESERVED =
  /^(?:id|unique_id|ctime|mtime|user|numbers|positions|cell|pbc|masses|tags|momenta|constraints|calculator|energy|free_energy|forces|stress|dipole|magmoms?|charges?|data|natoms|fmax|smax|volume|mass|formula|symbols|age|key_value_pairs|material_id)$/;

const MILLISECONDS_A_YEAR = 31_557_600_000;

export class AseDatabaseWriter {
  private readonly db = new Sqlite(':memory:').exec(SCHEMA);

  add(record: StructureRecord): void {
    const { id, structure, units } = record;
    requireOrdered(structure);
    const { energy, freeEnergy, forces, stress, magneticMoments } = computedValuesOf(record);
    const hasResults = (energy ?? forces ?? stress) !== undefined;
    const isField = (name: string): boolean =>
      (name === 'energy' ? energy : name === 'free_energy' ? freeEnergy : undefined) !== undefined &&
      factorOf('energy', units?.get(name) ?? 'eV') !== undefined;
    const pairs = [...groupLabels(record).scalars]
      .filter(([name]) => !isField(name))
      .map(([name, value]) => {
        const key = name.replace(/\W+/g, '_').replace(/^\d/, '_$&');
        return [RESERVED.test(key) ? `${key}_label` : key, value] as const;
      });
    pairs.push(['material_id', id]);
    const now = (Date.now() - Date.UTC(2000, 0)) / MILLISECONDS_A_YEAR;
    const blob = (array: Int32Array | Float64Array): Buffer =>
      Buffer.from(array.buffer, array.byteOffset, array.byteLength);
    const row = this.db
      .prepare(
        `INSERT INTO systems (unique_id, ctime, mtime, numbers, positions, cell, pbc, constraints, calculator, calculator_parameters, energy, free_energy,
          forces, stress, magmoms, fmax, key_value_pairs, natoms, volume)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      )
      .run(
        randomBytes(16).toString('hex'),
        now,
        now,
        blob(structure.speciesOfSite.map((_, site) => speciesAt(structure, site)[0].atomicNumber)),
        blob(structure.positions),
        blob(structure.lattice === null ? new Float64Array(9) : Float64Array.from(structure.lattice.flat())),
        structure.pbc.reduce((bits, repeats, axis) => bits + (Number(repeats) << axis), 0),
        structure.fixed ? JSON.stringify(constraintsOf(structure)) : null,
        hasResults ? 'unknown' : null,
        hasResults ? '{}' : null,
        energy ?? null,
        freeEnergy ?? null,
        forces ? blob(forces) : null,
        stress ? blob(Float64Array.from(stress)) : null,
        // ASE takes this field for one number on each atom.
        magneticMoments?.length === siteCount(structure) ? blob(magneticMoments) : null,
        forces ? largestForce(forces) : null,
        JSON.stringify(Object.fromEntries(pairs)),
        siteCount(structure),
        volume(structure),
      ).lastInsertRowid;
    // These serve ASE's queries.
    for (const pair of compositionOf(structure))
      this.db.prepare('INSERT INTO species VALUES (?, ?, ?)').run(...pair, row);
    for (const [key, value] of pairs) {
      this.db.prepare('INSERT INTO keys VALUES (?, ?)').run(key, row);
      this.db
        .prepare(`INSERT INTO ${typeof value === 'number' ? 'number' : 'text'}_key_values VALUES (?, ?, ?)`)
        .run(key, value, row);
    }
  }

  finish(): Buffer {
    const bytes = this.db.serialize();
    this.db.close();
    return bytes;
  }
}
