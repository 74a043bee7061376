import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { minDistance } from '../../src-main/chem/neighbors.ts';
import { isFailure, readStructures } from '../../src-main/formats/read-structures.ts';
import { alter, drawAlteration } from '../../src-main/families/molecules/alterations.ts';
import { skeletonOf } from '../../src-main/families/molecules/skeleton.ts';
import { splitByScaffolds } from '../../src-main/learn/evaluation/splits.ts';
import { cross, dot, subtract, vectorAt } from '../../src-main/chem/vector.ts';
import { withGeometry } from '../../src-main/molecules/conformer.ts';
import { readSmiles } from '../../src-main/molecules/parse.ts';
import { scaffoldOf } from '../../src-main/molecules/scaffold.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const read = (name, text) => [...readStructures(name, Buffer.from(text))];
const outline = (structure) => {
  const { features, net } = skeletonOf(structure, 'molecules');
  return [features.map(String).sort(), net.links.map(({ type }) => type).sort()];
};

describe('a table of SMILES', () => {
  it('lists the rows that cannot be read, and goes on', () => {
    const results = read(
      'set.csv',
      'Solvents\nName;SMILES;bp (K)\nethanol;CCO;351,4\nopen;C1CC;1\nbracket;C(C;2\nfive;C(C)(C)(C)(C)C;3\npyrrole;c1cccn1;4\nstar;*C;5\nnone;;6\nbenzene;c1ccccc1;\n',
    );
    expect(results.filter(isFailure).map(({ reason }) => reason)).toEqual(
      [
        /^line 4.*ring/,
        /^line 5.*bracket/,
        /^line 6.*too many bonds/,
        /^line 7.*\[nH\]/,
        /^line 8.*wildcard/,
        /^line 9.*no SMILES/,
      ].map((text) => expect.stringMatching(text)),
    );
    expect(
      results
        .filter((one) => !isFailure(one))
        .map(({ id, structure, labels, units }) => [
          id,
          formulaOf(structure),
          labels.get('bp'),
          units.get('bp'),
        ]),
    ).toEqual([
      ['ethanol', 'C2H6O', 351.4, 'K'],
      ['benzene', 'C6H6', undefined, 'K'],
    ]);
  });

  it('may be a .smi file, a single column, or JSON', () => {
    expect(read('a.smi', 'CCO ethanol\n\nO\tplain water\n').map(({ id }) => id)).toEqual([
      'ethanol',
      'plain water',
    ]);
    for (const [name, text] of [
      ['a.csv', 'smiles\nCCO\nO\n'],
      ['a.json', '[{"smiles":"CCO","y":1},{"smiles":"O","y":2}]'],
    ])
      expect(read(name, text).map(({ structure }) => formulaOf(structure))).toEqual(['C2H6O', 'H2O']);
  });
});

it('keeps a conformer’s handedness, and lays a flat molecule across the first view', () => {
  // SMILES: seen from the first neighbour, @ lists the other three anticlockwise.
  const turn = (smiles) => {
    const [from, , a, b, c] = [0, 1, 2, 3, 4].map((site) =>
      vectorAt(withGeometry(readSmiles(smiles)).positions, site),
    );
    return Math.sign(dot(cross(subtract(b, a), subtract(c, a)), subtract(from, a)));
  };
  expect(['F[C@](Cl)(Br)I', 'F[C@@](Cl)(Br)I'].map(turn)).toEqual([1, -1]);
  const { positions } = withGeometry(readSmiles('c1ccc2ccccc2c1'));
  expect(Math.max(...positions.filter((_, place) => place % 3 === 0).map(Math.abs))).toBeLessThan(0.1);
});

it('gives one graph from SMILES, from a conformer’s distances, and from a molfile with its hydrogen first', () => {
  for (const smiles of ['CC(=O)Oc1ccccc1C(=O)O', 'Cn1cnc2c1c(=O)n(C)c(=O)n2C', 'N#Cc1ccc(cc1)[N+](=O)[O-]']) {
    const conformer = withGeometry(readSmiles(smiles));
    expect(minDistance(conformer)).toBeGreaterThan(0.9);
    expect(outline({ ...conformer, molecule: undefined })).toEqual(outline(readSmiles(smiles)));
  }
  const atoms = ['H', 'O', 'C', 'O'].map(
    (symbol, place) => `${place.toFixed(4).padStart(10)}    0.0000    0.0000 ${symbol}   0  0`,
  );
  const [{ structure }] = read(
    'acid.mol',
    [
      'acid',
      '',
      '',
      '  4  3  0  0  0  0  0  0  0  0999 V2000',
      ...atoms,
      '  1  2  1  0',
      '  2  3  1  0',
      '  3  4  2  0',
      'M  END',
    ].join('\n'),
  );
  expect(outline(structure)).toEqual(outline(readSmiles('OC=O')));
  for (const one of [structure, { ...structure, molecule: undefined }]) {
    const { sites, features } = skeletonOf(one, 'molecules');
    expect(sites.map((site) => structure.species[structure.speciesOfSite[site]][0].atomicNumber)).toEqual(
      features.map(([[number]]) => number),
    );
  }
});

it('finds Bemis–Murcko scaffolds', () => {
  const of = (smiles) => scaffoldOf(readSmiles(smiles));
  for (const [molecule, scaffold] of [
    ['CCc1ccccc1O', 'c1ccccc1'],
    ['Cn1cccc1', 'c1cc[nH]c1'],
    ['Clc1ccc(cc1)C(=O)N[C@@H]1CCCO1', 'O=C(NC1CCCO1)c1ccccc1'],
    ['CC1CCC(=O)CC1.Cl', 'O=C1CCCCC1'],
  ])
    expect(of(molecule), molecule).toBe(of(scaffold));
  expect([of('CCCO'), new Set(['c1ccccc1', 'c1ccncc1', 'C1CCCCC1', 'O=C1CCCCC1'].map(of)).size]).toEqual([
    '',
    4,
  ]);
});

it.runIf(hasShared)('keeps each scaffold of BBBP in one split @slow', () => {
  const keys = [
    ...readStructures('BBBP.csv', readFileSync(sharedPath('data', 'moleculenet', 'BBBP.csv'))),
  ].map(({ structure }) => scaffoldOf(structure));
  const splits = splitByScaffolds(keys, { valShare: 0.1, testShare: 0.1, splitSeed: 0 });
  expect(new Set(keys.map((key, index) => key + splits[index])).size).toBe(new Set(keys).size);
  expect(splits.filter((split) => split === 'test')).toHaveLength(205);
});

it('masks atoms, deletes bonds and removes motifs, alone or together', () => {
  const whole = skeletonOf(readSmiles('CC(C)Cc1ccc(cc1)C(C)C(=O)O'), 'molecules');
  const draw = (augment, seed, more) =>
    drawAlteration(
      whole,
      { augment, augmentMode: 'compose', augmentShare: 0.2, motifSimilarity: 0.5, ...more },
      new Random(seed),
    );
  for (let seed = 0; seed < 10; seed++) {
    expect(
      alter(whole, draw(['mask-atoms'], seed, { augmentShare: 0.001 })).features.filter(
        ({ length }) => length === 0,
      ),
    ).toHaveLength(1);
    expect(alter(whole, draw(['delete-bonds'], seed)).net.links).toHaveLength(12);
    const { nodes, links } = alter(whole, draw(['remove-motif'], seed)).net;
    // One ring and no loose part.
    expect([nodes < 15, nodes >= 9, links.length]).toEqual([true, true, nodes]);
    const used = (mode) =>
      Object.values(draw(['mask-atoms', 'delete-bonds', 'remove-motif'], seed, { augmentMode: mode })).filter(
        ({ size }) => size > 0,
      ).length;
    expect([used('compose'), used('one-of')]).toEqual([3, 1]);
  }
  expect(draw(['remove-motif'], 0, { motifSimilarity: 1 }).removedAtoms.size).toBe(0);
});
