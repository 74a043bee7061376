// ASE's trajectories, DeePMD's folders and JARVIS's JSON.
import { describe, expect, it } from 'vitest';
import { volume } from '../../src-main/chem/structure.ts';
import { looksLikeAseTrajectory, readAseTrajectory } from '../../src-main/formats/ase/read-trajectory.ts';
import { bytesInMemory } from '../../src-main/formats/byte-source.ts';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { readDeepmd } from '../../src-main/formats/deepmd/read-deepmd.ts';
import { UnnamedTypesError } from '../../src-main/formats/read-options.ts';
import { readStructures } from '../../src-main/formats/read-structures.ts';
import { CUT_SHORT } from '../../src-main/formats/runs.ts';
import { symbolsOf } from '../support/runs.ts';

const bytesOf = (array) => Buffer.from(array.buffer);
const integers = (...values) => bytesOf(BigInt64Array.from(values, BigInt));

/** Typed arrays go into the file as binary arrays, and the table of offsets comes last. */
function ulm(items, tag = 'ASE-Trajectory') {
  const parts = [];
  let size = 48;
  const append = (bytes) => {
    const offset = size;
    parts.push(bytes, Buffer.alloc(-bytes.length & 7, '#'));
    size += bytes.length + (-bytes.length & 7);
    return offset;
  };
  const encode = (item) =>
    Object.fromEntries(
      Object.entries(item).map(([name, value]) => {
        if (name === 'calculator') return ['calculator.', encode(value)];
        if (!ArrayBuffer.isView(value)) return [name, value];
        const dtype = value.constructor.name.replace('Array', '').toLowerCase();
        return [`${name}.`, { ndarray: [[value.length], dtype, append(bytesOf(value))] }];
      }),
    );
  const offsets = items.map((item) => {
    const json = Buffer.from(JSON.stringify(encode(item)));
    return append(Buffer.concat([integers(json.length), json]));
  });
  const header = [Buffer.from(`- of Ulm${tag.padEnd(16)}`), integers(3, items.length, size)];
  return Buffer.concat([...header, ...parts, integers(...offsets)]);
}

describe('an ASE trajectory', () => {
  const cell = [4, 0, 0, 0, 4, 0, 0, 0, 4];
  const step = (energy) => ({
    positions: Float64Array.of(0, 0, 0, 2, 2, 2),
    cell,
    calculator: {
      energy,
      forces: Float32Array.of(0.5, 0, 0, -0.5, 0, 0),
      stress: [1, 6, 5, 6, 2, 4, 5, 4, 3],
    },
  });
  const constraints = '[{"name": "FixAtoms", "kwargs": {"indices": [1]}}]';
  const file = ulm([
    { pbc: [true, true, true], numbers: Int32Array.of(55, 17), constraints, ...step(-1) },
    { pbc: [false, false, false], numbers: Int32Array.of(0, 8), ...step(-2) },
    { ...step(-3), info: { batch: 'b' } },
  ]);
  const read = (bytes) => [...readAseTrajectory(bytesInMemory(bytes))];

  it('takes what a frame leaves out from the first frame', () => {
    expect(looksLikeAseTrajectory(file)).toBe(true);
    const [, lone, last] = read(file);
    expect([symbolsOf(last), last.structure.fixed, last.labels.get('batch')]).toEqual(['Cs Cl', [0, 7], 'b']);
    expect(computedValuesOf(last)).toMatchObject({ energy: -3, stress: [1, 2, 3, 4, 5, 6] });
    expect([symbolsOf(lone), [...computedValuesOf(lone).forces]]).toEqual(['O', [-0.5, 0, 0]]);
  });

  it('gives its whole frames when a cut has taken the table of offsets', () => {
    const frames = read(file.subarray(0, file.length - 60));
    expect(frames.map(({ labels }) => labels.get('energy'))).toEqual([-1, -2]);
    expect(frames[1].warnings).toContain(CUT_SHORT);
  });

  it('is told from other files in the same container', () => {
    expect(() => read(ulm([{ a: 1 }], 'GPAW'))).toThrow('holds "GPAW", not a trajectory');
  });
});

function npy(values, shape, order = 'False') {
  const descr = { Float64Array: 'f8', Float32Array: 'f4', Int32Array: 'i4' }[values.constructor.name];
  const header = `{'descr': '<${descr}', 'fortran_order': ${order}, 'shape': (${shape.join(', ')},), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1'),
    bytesOf(values),
  ]);
}

describe('a DeePMD system', () => {
  const read = (files, options = {}) => [
    ...readDeepmd(
      new Map(
        Object.entries(files)
          .filter(([, content]) => content !== undefined)
          .map(([name, content]) => [name, bytesInMemory(Buffer.from(content))]),
      ),
      options,
    ),
  ];
  const raw = {
    'type.raw': '1\n0\n',
    'type_map.raw': 'Cl\nFe2\n',
    'box.raw': '2 0 0 0 2 0 0 0 2\n2 0 0 0 2 0 0 0 2\n',
    'coord.raw': '0 0 0 1 1 1\n0 0 0 1.1 1 1\n',
    'energy.raw': '-1.25\n-2.25\n',
    'force.raw': '1 2 3 4 5 6\n1 2 3 4 5 6\n',
    'virial.raw': '8 0 0 0 16 0 0 0 24\n8 0 0 0 16 0 0 0 24\n',
  };

  it('turns virials into stress', () => {
    const [, last] = read(raw);
    const { energy, forces, stress } = computedValuesOf(last);
    expect([symbolsOf(last), energy, forces[5], stress.slice(0, 3)]).toEqual([
      'Fe Cl',
      -2.25,
      6,
      [-1, -2, -3],
    ]);
  });

  it('asks for the elements where no map names them', () => {
    for (const map of [undefined, 'Type_0 Type_1']) {
      expect(() => read({ ...raw, 'type_map.raw': map })).toThrow(UnnamedTypesError);
      expect(symbolsOf(read({ ...raw, 'type_map.raw': map }, { elements: [8, 14] })[0])).toBe('Si O');
    }
  });

  it('reads sets in order, with mixed types, without a cell and in Fortran’s order', () => {
    const frames = read({
      'type.raw': '0 0',
      'type_map.raw': 'H O',
      nopbc: '',
      'set.10/coord.npy': npy(Float64Array.of(0, 1, 0, 0, 0, 0, 2, 3, 0, 0, 0, 0), [2, 6], 'True'),
      'set.9/coord.npy': npy(Float32Array.of(0, 0, 0, 1, 0, 0), [1, 6]),
      'set.9/real_atom_types.npy': npy(Int32Array.of(-1, 1), [1, 2]),
    });
    expect(frames.map(symbolsOf)).toEqual(['O', 'H H', 'H H']);
    expect([...frames[2].structure.positions]).toEqual([1, 0, 0, 3, 0, 0]);
    expect(frames[0].structure.lattice).toBeNull();
  });

  it('drops a frame whose number was cut, and refuses files that do not fit together', () => {
    const frames = read({ ...raw, 'energy.raw': '-1.25\n-2.2' });
    expect(frames.map(({ warnings }) => warnings)).toEqual([[CUT_SHORT]]);
    expect(read({ ...raw, 'energy.raw': '-1.25\n-2.25' })).toHaveLength(2);
    expect(() => read({ ...raw, 'energy.raw': '-1\n' })).toThrow(
      'energy.raw has fewer frames than coord.raw',
    );
    expect(() => read({ ...raw, 'type.raw': '0\n' })).toThrow('coord.raw has 6 numbers for a frame');
    expect(() => read({ ...raw, 'box.raw': undefined })).toThrow('neither box.raw nor');
  });
});

describe('JARVIS’s JSON', () => {
  const atoms = (a, cartesian) => ({
    lattice_mat: [
      [a, 0, 0],
      [0, a, 0],
      [0, 0, a],
    ],
    coords: [[0, 0, 0], new Array(3).fill(cartesian ? a / 2 : 0.5)],
    elements: ['Cs', 'Cl'],
    cartesian,
  });
  const read = (data) => [...readStructures('id_prop.json', Buffer.from(JSON.stringify(data)))];

  it('gives structures with their labels as written', () => {
    const [first, second] = read([
      { jid: 'T-0', target: -1, gap: 'na', atoms: atoms(4.1, false) },
      {
        jid: 'T-1',
        target: -2,
        atoms: atoms(4.2, true),
        forces: [
          [1, 2, 3],
          [4, 5, 6],
        ],
        stresses: [1, 2, 3, 0, 0, 0],
      },
    ]);
    expect([first.id, symbolsOf(first), first.labels.get('target'), first.labels.has('gap')]).toEqual([
      'T-0',
      'Cs Cl',
      -1,
      false,
    ]);
    expect(volume(first.structure)).toBeCloseTo(68.921);
    expect(volume(second.structure)).toBeCloseTo(74.088);
    expect([first, second].map(({ structure }) => structure.positions[3])).toEqual([2.05, 2.1]);
    expect(computedValuesOf(second)).toMatchObject({
      forces: Float64Array.of(1, 2, 3, 4, 5, 6),
      stress: undefined,
    });
    expect(second.labels.get('stresses_zz')).toBe(3);
  });

  it('reads a structure alone', () => {
    expect(read(atoms(4, false)).map(symbolsOf)).toEqual(['Cs Cl']);
  });
});
