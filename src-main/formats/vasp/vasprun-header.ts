// What vasprun.xml says before its first step.
import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import { fieldsOf } from '../text.ts';
import { fortranNumbers } from './fortran-numbers.ts';
import { elementOfPotcar, RunSettings } from './run-settings.ts';
import { childOf, rowsText, textIn, type XmlElement } from './vasprun-elements.ts';

function rowsOf(atomInfo: XmlElement, name: string): string[][] {
  const rows = childOf(childOf(atomInfo, 'array', name), 'set')?.children ?? [];
  return rows.map(({ children }) => children.map(textIn));
}

export class VasprunHeader {
  readonly settings = new RunSettings();
  /** By atom. */
  elements: readonly number[] = [];
  fixed: readonly number[] | undefined;
  initialStructure: XmlElement | undefined;

  /** Takes a child of <modeling>, and passes over those that it has no use for. */
  read(element: XmlElement): void {
    const { tag, name } = element;
    if (tag === 'incar' || tag === 'parameters') this.readTags(element);
    else if (tag === 'atominfo') this.readAtoms(element);
    else if (tag === 'kpoints' && this.settings.kMesh.length === 0)
      this.settings.kMesh = fortranNumbers(textIn(childOf(childOf(element, 'generation'), 'v', 'divisions')));
    else if (tag === 'structure' && name === 'initialpos') {
      this.initialStructure = element;
      const flags = rowsText(childOf(element, 'varray', 'selective')).match(/(?<!\S)\S+\s+\S+\s+\S+/g);
      this.fixed = flags?.map((row) => parseMoveFlags(fieldsOf(row)) ?? 0);
    }
  }

  /** <parameters> follows <incar>, and has the values that VASP really used. */
  private readTags({ children }: XmlElement): void {
    for (const child of children) {
      // Response functions have a NELM of their own.
      if (child.tag === 'separator' && child.name !== 'response functions') this.readTags(child);
      else if (child.name !== undefined && textIn(child) !== '')
        this.settings.set(child.name === 'ENMAX' ? 'ENCUT' : child.name, textIn(child));
    }
  }

  private readAtoms(atomInfo: XmlElement): void {
    const { settings } = this;
    for (const row of rowsOf(atomInfo, 'atomtypes')) settings.addPotcar(row.at(-1) ?? '');
    this.elements = rowsOf(atomInfo, 'atoms').map(([symbol = '', type]) => {
      // Some POTCARs make VASP write "X" for xenon and "r" for zirconium.
      const number = atomicNumberOf(symbol) ?? elementOfPotcar(settings.potcars.at(Number(type) - 1) ?? '');
      if (number === undefined) throw new FileError(`${quote(symbol)} does not name an element`);
      return number;
    });
  }
}
