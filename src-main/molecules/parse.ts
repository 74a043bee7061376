import { describeError, quote, UserError } from '../base/errors.ts';
import { element, ELEMENT_COUNT, isMetal } from '../chem/elements.ts';
import { perceiveBonds } from './smiles.ts';
import { createStructure, NOT_PERIODIC, pureSpecies, speciesAt, type Structure } from '../chem/structure.ts';
import { type Molecule, toolkit } from './toolkit.ts';

export function atomsOf(molecule: Molecule): number[] {
  return Array.from({ length: molecule.getAtoms() }, (_, atom) => atom);
}

export function bondsOf(molecule: Molecule): number[] {
  return Array.from({ length: molecule.getBonds() }, (_, bond) => bond);
}

/** The parser takes these without a word, and would give another molecule than was meant. */
function slipIn(smiles: string, molecule: Molecule): string | undefined {
  if (smiles.split('(').length !== smiles.split(')').length) return 'a bracket is not closed';
  if (molecule.getAllAtoms() === 0) return 'it has no atoms';
  for (const atom of atomsOf(molecule)) {
    const number = molecule.getAtomicNo(atom);
    if (number < 1 || number > ELEMENT_COUNT || molecule.isFragment())
      return 'it has a wildcard or a query atom';
    if (
      [6, 7, 8].includes(number) &&
      molecule.getOccupiedValence(atom) > (number === 6 ? 4 : 5) &&
      !Array.from({ length: molecule.getConnAtoms(atom) }).some((_, place) =>
        isMetal(molecule.getAtomicNo(molecule.getConnAtom(atom, place))),
      )
    )
      return `${element(number).name.toLowerCase()} has too many bonds`;
  }
  // The toolkit leaves a pair of radicals in some porphyrins that are written correctly; an odd one cannot be its fault.
  const unpaired = atomsOf(molecule).filter(
    (atom) => molecule.getAtomRadical(atom) !== 0 && molecule.isRingAtom(atom),
  );
  return unpaired.length % 2 === 1 && /(?:^|[^A-Z])[cnos]|[cn]\d/.test(smiles)
    ? 'its aromatic ring cannot be given alternating bonds; an [nH] may be missing'
    : undefined;
}

function fromSmiles(smiles: string): Molecule {
  const { Molecule } = toolkit();
  const molecule = Molecule.fromSmiles(smiles, { noCoordinates: true });
  molecule.ensureHelperArrays(Molecule.cHelperRings);
  return molecule;
}

/** Its hydrogens come last, in the order in which `withGeometry` places them. */
export function readSmiles(smiles: string): Structure {
  let molecule: Molecule | undefined;
  let slip: string | undefined;
  try {
    molecule = fromSmiles(smiles);
    slip = slipIn(smiles, molecule);
  } catch (error) {
    slip = describeError(error)
      .replace(/^.*SmilesParser: |^Class\S+ /, '')
      .replace(/[.;]? *position: ?(\d+)/i, ' at character $1');
  }
  if (molecule === undefined || slip !== undefined)
    throw new UserError(`${quote(smiles)} is not valid SMILES: ${slip ?? ''}`);
  molecule.addImplicitHydrogens();
  const sites = Array.from({ length: molecule.getAllAtoms() }, (_, atom) => ({
    position: [0, 0, 0] as const,
    species: pureSpecies(molecule.getAtomicNo(atom)),
  }));
  return { ...createStructure(sites, null, NOT_PERIODIC), molecule: smiles, lacksGeometry: true };
}

function fromGeometry(structure: Structure): Molecule {
  const molecule = new (toolkit().Molecule)(
    structure.speciesOfSite.length,
    4 * structure.speciesOfSite.length,
  );
  for (const site of structure.speciesOfSite.keys())
    molecule.setAtomMapNo(molecule.addAtom(speciesAt(structure, site)[0].atomicNumber), site + 1);
  for (const [from, partners] of perceiveBonds(structure).entries())
    for (const [to, order] of partners)
      if (from < to) molecule.setBondOrder(molecule.addBond(from, to), order);
  molecule.normalizeAmbiguousBonds();
  return molecule;
}

/** From its SMILES or molfile if it has one, and else from its distances. `sites` has the site of each atom but plain hydrogens. */
export function moleculeOf(structure: Structure): { molecule: Molecule; sites: number[] } {
  const { Molecule } = toolkit();
  const { molecule: text, speciesOfSite } = structure;
  if (text !== undefined && !text.includes('\n')) {
    const molecule = fromSmiles(text);
    return { molecule, sites: atomsOf(molecule) };
  }
  const read = text === undefined ? undefined : Molecule.fromMolfileWithAtomMap(text);
  // The toolkit moves the hydrogens to the end, so each atom's site must be followed.
  if (read?.molecule.getAllAtoms() === speciesOfSite.length) {
    read.molecule.ensureHelperArrays(Molecule.cHelperCIP);
    return {
      molecule: read.molecule,
      sites: atomsOf(read.molecule).map((atom) => (read.map.length > 0 ? read.map.indexOf(atom) : atom)),
    };
  }
  const molecule = fromGeometry(structure);
  molecule.ensureHelperArrays(Molecule.cHelperRings);
  return { molecule, sites: atomsOf(molecule).map((atom) => molecule.getAtomMapNo(atom) - 1) };
}
