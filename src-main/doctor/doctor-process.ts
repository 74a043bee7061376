// The doctor's checks that run native code. Each has a process to itself, so that a crash becomes a finding.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { counted } from '../base/text.ts';
import { bundledPotentialPath } from '../system/installation.ts';
import { answerParent } from '../system/remote-calls.ts';

const service = {
  async kernels(): Promise<string> {
    const [{ RelaxerPool }, { textbookCrystals }, { siteCount }] = await Promise.all([
      import('../jobs/potential/relaxer-pool.ts'),
      import('../samples/textbook-crystals.ts'),
      import('../chem/structure.ts'),
    ]);
    const [{ structure }] = textbookCrystals().filter(({ id }) => id === 'Si-diamond');
    const energy =
      (await new RelaxerPool(bundledPotentialPath).compute(structure)).energy / siteCount(structure);
    const found = `the bundled potential gives silicon ${energy.toFixed(2)} eV/atom`;
    // The Materials Project has −5.42.
    if (!(Math.abs(energy + 5.42) < 0.2)) throw new Error(`${found}, which is wrong`);
    return found;
  },

  async sqlite(scratch: string): Promise<string> {
    const catalogue = new (await import('../store/catalogue.ts')).Catalogue(
      join(scratch, 'catalogue.sqlite'),
    );
    const [version] = catalogue.column<string>('SELECT sqlite_version()');
    catalogue.close();
    return `SQLite ${version} makes a catalogue`;
  },

  async lmdb(scratch: string): Promise<string> {
    const values = new (await import('../store/packed-values.ts')).PackedValues(join(scratch, 'values'));
    values.add([['key', Buffer.from('value')]]);
    if (values.get('key')?.toString() !== 'value') throw new Error('LMDB does not give back what it stored');
    await values.close();
    return 'LMDB stores and reads';
  },

  async workspace(folder: string): Promise<string> {
    const { CATALOGUE_FILE, Workspace } = await import('../store/workspace.ts');
    if (!existsSync(join(folder, CATALOGUE_FILE))) return 'there is none yet';
    const workspace = new Workspace(folder);
    const held = `${counted(workspace.datasets.list().length, 'dataset')} and ${counted(workspace.runs.list().length, 'run')}`;
    await workspace.close();
    return `it opens, with ${held}; "latticework check" reads all of it`;
  },
};

export type DoctorService = typeof service;

answerParent(service);
process.on('disconnect', () => process.exit());
