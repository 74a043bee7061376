import { describe, expect, it } from 'vitest';
import { plainStructure } from '../../src-main/api/plain-structure.ts';
import { fromPlainStructure, toPlainStructure } from '../../src-main/chem/structure.ts';
import { substitute } from '../../src-main/chem/substitution.ts';
import { removeSites, rotate, strain, supercell, swapAxes } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { createWriter } from '../../src-main/formats/write/export-formats.ts';
import { subjectFromBytes, subjectToBytes } from '../../src-main/store/subject-bytes.ts';
import { readAll, readOne } from '../support/structures.ts';

const HEXAGONAL = [
  [3, 0, 0],
  [-1.5, 2.598076, 0],
  [0, 0, 20],
];

function poscar(flags, mode = 'Selective dynamics\nDirect') {
  const rows = flags.map((own, site) => `0 0 ${site / 10} ${own}`);
  return ['slab', 1, ...HEXAGONAL.map((row) => row.join(' ')), 'Pt O Pt', '1 1 2', mode, ...rows, ''].join(
    '\n',
  );
}

function xyz(flags, lattice = '') {
  const rows = flags.map((own, site) => `Pt 0 0 ${2 * site} ${own} ${site}`);
  const columns = `species:S:1:pos:R:3:move_mask:L:${flags[0].split(' ').length}:tags:I:1`;
  return [flags.length, `${lattice} Properties=${columns}`, ...rows, ''].join('\n');
}

function aseJson(constraints) {
  const atoms = { numbers: [78, 0, 78, 8], positions: [0, 2, 4, 6].map((z) => [0, 0, z]) };
  return JSON.stringify({ 1: { ...atoms, cell: HEXAGONAL, pbc: [true, true, true], constraints }, ids: [1] });
}

function writeAndRead(format, structure) {
  const writer = createWriter(format, 'set', []);
  const [{ name, content }] = [
    ...writer.add({ id: 'a', structure, labels: new Map(), warnings: [] }),
    ...(writer.finish?.() ?? []),
  ];
  return readOne(name, content).structure;
}

const slab = readOne('POSCAR', poscar(['F F F', 'T T T', 'F F T', 'T T F'])).structure;
const molecule = readOne('a.xyz', xyz(['F T T', 'T T T', 'F F F'])).structure;

describe('reading', () => {
  it('takes selective dynamics in any of Fortran’s spellings', () => {
    expect(slab.fixed).toEqual([7, 0, 3, 4]);
    const { structure, warnings } = readOne(
      'POSCAR',
      poscar(['.FALSE. .TRUE. .TRUE.', 't f t! O', 'T T F Pt', '']),
    );
    expect(structure.fixed).toEqual([1, 2, 4, 0]);
    expect(warnings).toEqual([expect.stringContaining('1 atom lacks the three flags')]);
  });

  it('leaves the field out if nothing is fixed', () => {
    expect(readOne('POSCAR', poscar(new Array(4).fill('T T T'))).structure).not.toHaveProperty('fixed');
    expect(readOne('POSCAR', poscar(new Array(4).fill('F F F'), 'Direct')).structure).not.toHaveProperty(
      'fixed',
    );
  });

  it('takes a move_mask of one column or three, and the columns after it', () => {
    const { structure, siteLabels } = readOne('a.xyz', xyz(['F', 'T']));
    expect([structure.fixed, [...siteLabels.get('tags')]]).toEqual([
      [7, 0],
      [0, 1],
    ]);
    expect(molecule.fixed).toEqual([1, 0, 7]);
    expect(readAll('a.xyz', xyz(['F', 'maybe']))[0].reason).toBe(
      'line 4: move_mask should be T or F, but is "maybe"',
    );
  });

  it('turns x, y and z into cell vectors, and never frees an atom by that', () => {
    const swapped = readOne('a.xyz', xyz(['F T T'], 'Lattice="0 0 4 4 0 0 0 4 0"'));
    expect([swapped.structure.fixed, swapped.warnings]).toEqual([[2], []]);
    const skewed = readOne(
      'a.xyz',
      xyz(['F F T', 'T F F', 'F T T'], `Lattice="${HEXAGONAL.flat().join(' ')}"`),
    );
    expect(skewed.structure.fixed).toEqual([3, 6, 3]);
    expect(skewed.warnings).toEqual([expect.stringContaining('1 atom is fixed in more directions')]);
  });

  it('takes ASE’s constraints, past a dummy atom', () => {
    const { structure, warnings } = readOne(
      'a.json',
      aseJson([
        { name: 'FixAtoms', kwargs: { indices: { __ndarray__: [[1], 'int64', [0]] } } },
        { name: 'FixScaled', kwargs: { a: 2, mask: [true, false, false] } },
        { name: 'FixCartesian', kwargs: { a: [2, -1], mask: [false, false, true] } },
        { name: 'FixBondLengths', kwargs: { pairs: [[0, 2]] } },
      ]),
    );
    expect(structure.fixed).toEqual([7, 5, 4]);
    expect(warnings).toContainEqual(expect.stringContaining('FixBondLengths'));
    expect(readAll('a.json', aseJson([{ name: 'FixAtoms', kwargs: { indices: [4] } }]))[0].reason).toContain(
      'FixAtoms names atom 4, which is not there',
    );
  });
});

describe('writing', () => {
  it.each(['extxyz', 'json', 'ase-db'])('keeps them in %s', (format) => {
    for (const structure of [slab, molecule, removeSites(slab, new Set([2, 3]))])
      expect(writeAndRead(format, structure).fixed).toEqual(structure.fixed);
  });

  it('gathers the flags with their atoms in a POSCAR', () => {
    expect(writeAndRead('poscar', slab).fixed).toEqual([7, 3, 4, 0]);
  });
});

describe('an edit', () => {
  it('keeps each mask with its atom', () => {
    expect(removeSites(slab, new Set([0])).fixed).toEqual([0, 3, 4]);
    expect(removeSites(slab, new Set([0, 2, 3]))).not.toHaveProperty('fixed');
    expect(supercell(slab, diagonalMatrix([2, 1, 1])).fixed).toEqual([7, 0, 3, 4, 7, 0, 3, 4]);
    for (const edited of [
      substitute(slab, new Map([[78, 79]])),
      strain(slab, [1.1, 1, 0.9]),
      rotate(slab, [1, 2, 3], 40),
    ])
      expect(edited.fixed).toEqual(slab.fixed);
  });

  it('follows the axes when they change', () => {
    expect(
      supercell(slab, [
        [0, 0, 1],
        [1, 0, 0],
        [0, 1, 0],
      ]).fixed,
    ).toEqual([7, 0, 6, 1]);
    expect(swapAxes(molecule, 0, 2).fixed).toEqual([4, 0, 7]);
    expect(rotate(molecule, [0, 0, 1], 45).fixed).toEqual([3, 0, 7]);
  });
});

it('passes through the API, which refuses masks that do not fit', () => {
  const plain = JSON.parse(JSON.stringify(toPlainStructure(slab)));
  expect(fromPlainStructure(plain).fixed).toEqual(slab.fixed);
  expect(plainStructure.parse(plain).fixed).toEqual(slab.fixed);
  for (const fixed of [[7], [8, 0, 0, 0]])
    expect(plainStructure.safeParse({ ...plain, fixed }).success).toBe(false);
});

it('is stored, and changes nothing in the bytes of other structures', () => {
  expect(subjectFromBytes(subjectToBytes(slab))).toEqual(slab);
  expect(subjectToBytes(readOne('a.xyz', xyz(['T'])).structure).toString('utf8', 32)).toBe(
    '{"lattice":null,"pbc":[false,false,false],"species":[[{"atomicNumber":78,"occupancy":1}]]}',
  );
});
