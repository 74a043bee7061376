import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { amountsBySymbol, parseFormula, formulaOf } from '../chem/composition.ts';
import { smilesOf } from '../molecules/smiles.ts';
import type { Structure } from '../chem/structure.ts';
import { isFailure, readStructures } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { ServiceClient, ServiceError } from './service-client.ts';

export const LOOKUP_KINDS = ['name', 'smiles', 'inchikey', 'formula'] as const;
export type LookupKind = (typeof LOOKUP_KINDS)[number];

export interface Compound {
  readonly cid: number;
  readonly title?: string;
  readonly iupacName?: string;
  readonly formula?: string;
  readonly smiles?: string;
  readonly inchiKey?: string;
  readonly descriptors: readonly {
    readonly name: string;
    readonly value: number;
    readonly unit: string | null;
  }[];
}

const NAMES = ['Title', 'IUPACName', 'MolecularFormula', 'SMILES', 'InChIKey'];

/** PubChem's name, ours, and the unit. */
const DESCRIPTORS = [
  ['MolecularWeight', 'molecular_weight', 'g/mol'],
  ['XLogP', 'xlogp', null],
  ['TPSA', 'polar_surface_area', 'Å²'],
  ['Charge', 'charge', 'e'],
  ['HBondDonorCount', 'hydrogen_bond_donors', null],
  ['HBondAcceptorCount', 'hydrogen_bond_acceptors', null],
  ['RotatableBondCount', 'rotatable_bonds', null],
  ['Complexity', 'complexity', null],
] as const;

const MOST_COMPOUNDS = 10;

const tableSchema = z.object({
  PropertyTable: z.object({ Properties: z.array(z.looseObject({ CID: z.int().default(0) })) }),
});
const cidsSchema = z.object({ IdentifierList: z.object({ CID: z.array(z.int()) }) });

/** A look-up tells PubChem what the user works on, so it is made only when they ask. */
export class PubChem {
  /** It allows five requests a second. */
  private readonly client = new ServiceClient({ name: 'PubChem', intervalMs: 250 });

  /** Empty if PubChem does not know it. */
  async lookUp(kind: LookupKind, text: string): Promise<Compound[]> {
    if (kind === 'name' || kind === 'smiles') return this.properties(kind, { [kind]: text });
    if (kind === 'inchikey') {
      if (!/^[A-Z]{14}-[A-Z]{10}-[A-Z]$/.test(text))
        throw new UserError('An InChIKey has 14, 10 and 1 capital letters, joined by hyphens.');
      return this.properties(`inchikey/${text}`);
    }
    const amounts = Object.entries(amountsBySymbol(parseFormula(text) ?? new Map()));
    if (amounts.length === 0 || !amounts.every(([, amount]) => Number.isInteger(amount)))
      throw new UserError('PubChem takes a formula of whole numbers, such as ThO2.');
    const formula = amounts.map(([symbol, amount]) => symbol + (amount === 1 ? '' : String(amount))).join('');
    const cids =
      cidsSchema
        .safeParse(await this.ask(`fastformula/${formula}/cids/JSON`))
        .data?.IdentifierList.CID.filter(Boolean) ?? [];
    return cids.length === 0 ? [] : this.properties(`cid/${cids.slice(0, MOST_COMPOUNDS).join()}`);
  }

  /** A molecule by its bonds. PubChem has no phases, so a crystal goes by its formula. */
  lookUpStructure(structure: Structure): Promise<Compound[]> {
    return structure.pbc.includes(true)
      ? this.lookUp('formula', formulaOf(structure))
      : this.lookUp('smiles', smilesOf(structure));
  }

  /** PubChem's conformer, labelled with the descriptors. */
  async conformer(cid: number): Promise<StructureRecord> {
    const compound = (await this.properties(`cid/${String(cid)}`)).at(0);
    const missing = new UserError(`PubChem has no 3D geometry of compound ${String(cid)}.`);
    if (compound === undefined) throw missing;
    const text = await this.client
      .text(this.address(`cid/${String(cid)}/SDF?record_type=3d`))
      .catch((error: unknown) => {
        throw error instanceof ServiceError && error.status === 404 ? missing : error;
      });
    const [record] = readStructures('conformer.sdf', Buffer.from(text));
    if (isFailure(record)) throw new UserError(`PubChem’s geometry cannot be read: ${record.reason}.`);
    const { title, iupacName, smiles, inchiKey, descriptors } = compound;
    const texts = Object.entries({ iupac_name: iupacName, smiles, inchikey: inchiKey }).flatMap(
      ([name, value]) => (value ? [[name, value] as const] : []),
    );
    return {
      ...record,
      id: title ?? `cid-${String(cid)}`,
      labels: new Map<string, string | number>([
        ['pubchem_cid', cid],
        ...texts,
        ...descriptors.map(({ name, value }) => [name, value] as const),
      ]),
      units: new Map(descriptors.flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const]))),
    };
  }

  private address(path: string): string {
    return `${process.env.LATTICEWORK_PUBCHEM ?? 'https://pubchem.ncbi.nlm.nih.gov'}/rest/pug/compound/${path}`;
  }

  /** Null for "not found". */
  private ask(path: string, form?: Record<string, string>): Promise<unknown> {
    return this.client.json(this.address(path), form).catch((error: unknown) => {
      if (error instanceof ServiceError && error.status === 404) return null;
      throw error;
    });
  }

  private async properties(subject: string, form?: Record<string, string>): Promise<Compound[]> {
    const reply = await this.ask(
      `${subject}/property/${[...NAMES, ...DESCRIPTORS.map(([name]) => name)].join()}/JSON`,
      form,
    );
    const rows = tableSchema.safeParse(reply).data?.PropertyTable.Properties ?? [];
    // An unknown structure comes back with the id 0, and an unknown id with nothing else.
    return rows
      .filter((row) => row.CID > 0 && Object.keys(row).length > 1)
      .slice(0, MOST_COMPOUNDS)
      .map((row) => {
        const [title, iupacName, formula, smiles, inchiKey] = NAMES.map((name) =>
          typeof row[name] === 'string' ? row[name] : undefined,
        );
        const descriptors = DESCRIPTORS.map(([own, name, unit]) => ({
          name,
          unit,
          value: Number(row[own] ?? NaN),
        })).filter(({ value }) => !Number.isNaN(value));
        return { cid: row.CID, title, iupacName, formula, smiles, inchiKey, descriptors };
      });
  }
}
