import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../../src-main/base/statistics.ts';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { discoveryMetrics } from '../../src-main/stability/discovery-metrics.ts';
import { hullWarnings } from '../../src-main/stability/hull-trust.ts';
import { fractionsIn, Hull } from '../../src-main/stability/hull.ts';
import { phaseDiagram } from '../../src-main/stability/phase-diagram.ts';
import { readPhaseTable } from '../../src-main/formats/table/read-phase-table.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const [LI, O, FE] = [3, 8, 26];

function phase(formula, energy, more = {}) {
  return { formula, composition: parseFormula(formula), energy, ...more };
}

function productsOf({ products }) {
  return Object.fromEntries(products.map((part) => [part.phase.formula, Number(part.fraction.toFixed(9))]));
}

describe('a binary hull', () => {
  const phases = [phase('Li2O', -2), phase('LiO', -1.6), phase('LiO2', -0.9), phase('Li4O2', -1.9)];
  const hull = new Hull(phases);

  it('gives an unstable phase its distance and its products', () => {
    const position = hull.place(phases[2]);
    expect(position.energyAboveHull).toBeCloseTo((1.6 * 2) / 3 - 0.9, 12);
    expect(productsOf(position)).toEqual({ LiO: 0.666666667, O: 0.333333333 });
  });

  it('gives a stable phase its margin, over a mixture or over a polymorph', () => {
    expect(hull.place(phases[1]).margin).toBeCloseTo(1.6 - 1.5, 12);
    expect(hull.place(phases[0]).margin).toBeCloseTo(0.1, 12);
  });

  it('takes a listed element instead of zero', () => {
    expect(new Hull([phase('Li', -0.2)]).at(parseFormula('LiO')).energy).toBeCloseTo(-0.1, 12);
  });

  it('joins neighbours by tie lines', () => {
    const { phases: drawn, tieLines } = phaseDiagram(hull, [LI, O]);
    const names = tieLines.map((ends) =>
      ends
        .map((end) => drawn[end].formula)
        .sort()
        .join(' '),
    );
    expect(names.sort()).toEqual(['Li Li2O', 'Li2O Li2O2', 'Li2O2 O']);
  });
});

it('finds a mixture that has the composition and that no phase undercuts, for up to seven elements', () => {
  const amounts = (size) => fc.array(fc.nat(4), { minLength: size, maxLength: size }).filter(sum);
  const systems = fc
    .integer({ min: 2, max: 7 })
    .chain((size) =>
      fc.array(fc.tuple(amounts(size), fc.integer({ min: -8, max: 1 })), { maxLength: 40, size: 'max' }),
    );
  fc.assert(
    fc.property(systems, (rows) => {
      const phases = rows.map(([counts, energy]) => ({
        formula: counts.join(),
        composition: new Map(counts.map((count, axis) => [axis + 1, count]).filter(([, count]) => count > 0)),
        energy: energy / 4,
      }));
      const [hull, elements] = [new Hull(phases), [1, 2, 3, 4, 5, 6, 7]];
      for (const [index, own] of phases.entries()) {
        const { energy, products } = hull.at(own.composition);
        expect(energy).toBeLessThanOrEqual(own.energy + 1e-9);
        expect(sum(products.map((part) => part.fraction * part.phase.energy))).toBeCloseTo(energy, 8);
        fractionsIn(own.composition, elements).forEach((share, axis) => {
          const made = products.map(
            (part) => part.fraction * fractionsIn(part.phase.composition, elements)[axis],
          );
          expect(sum(made)).toBeCloseTo(share, 8);
        });
        const other = phases.at(index - 1);
        const [first, second] = [own, other].map(({ composition }) => fractionsIn(composition, elements));
        const middle = new Map(elements.map((number, axis) => [number, first[axis] + second[axis]]));
        expect(hull.at(middle).energy).toBeLessThanOrEqual(
          (energy + hull.at(other.composition).energy) / 2 + 1e-9,
        );
      }
    }),
  );
});

describe.skipIf(!hasShared)('the Materials Project’s hulls', () => {
  const placed = (name) => {
    const bytes = readFileSync(sharedPath('data', 'convex-hull', name));
    const hull = new Hull(readPhaseTable(bytes).phases);
    return parse(bytes, { columns: true }).map((row, index) => ({ row, ...hull.place(hull.phases[index]) }));
  };

  it.each(['Li-Co-Ni-O.csv', 'Na-Fe-P-O.csv'])('are met to 1e-6 in %s', (name) => {
    for (const { row, energyAboveHull } of placed(name)) {
      expect(Math.abs(energyAboveHull - row.energy_above_hull)).toBeLessThan(1e-6);
      expect(energyAboveHull === 0).toBe(row.is_stable === 'True');
    }
  });

  it('are met to 3e-3 in ten systems, and so are the margins', () => {
    for (const { row, energyAboveHull, margin } of placed('mp-2019-ten-systems.csv'))
      expect(Math.abs(energyAboveHull - (margin ?? 0) - row.decomposition_energy)).toBeLessThan(3e-3);
  });
});

describe('a reference is doubted', () => {
  const dense = ['Li2O', 'LiO', 'LiO2'].map((formula, index) =>
    phase(formula, index / 2 - 2, { id: 'mp-1' }),
  );

  it.each([
    [[], [LI, FE, O], 'too few to trust'],
    [[phase('LiO3', -0.5, { id: 'oqmd-7' })], [LI, O], 'mixes sources (Materials Project, OQMD)'],
    [[phase('Li', -1.9)], [LI, O], 'not formation energies'],
    [[phase('Li3O', -1.8, { statedAboveHull: 0.2 })], [LI, O], 'lacks rivals'],
  ])('with its reason (case %#)', (more, elements, reason) => {
    expect(hullWarnings(new Hull([...dense, ...more]), elements)).toEqual([expect.stringContaining(reason)]);
  });

  it('not without one', () => {
    expect(hullWarnings(new Hull(dense), [LI, O])).toEqual([]);
  });
});

describe('a table of phases', () => {
  const energiesIn = (text) => readPhaseTable(Buffer.from(text)).phases.map(({ energy }) => energy);

  it.each([
    'formula,formation_energy_per_atom\nLi2O,-2.5\nFeO,-1.25\n',
    'Li2O,-2.5\nFeO,-1.25\n',
    'My phases\n\nFormula;Formation energy (eV/atom)\nLi₂O;-2,5\nFeO;−1,25\n',
    'id\tformula\tenergy_per_atom\tformation energy (meV/atom)\na\tLi2O\t-4\t-2500\nb\tFe2 O2\t-6\t-1250\n',
    '[{"formula":"Li2O","e_form":-2.5},{"formula":"FeO","e_form":-1.25}]',
  ])('reads alike in any spelling (case %#)', (text) => {
    expect(energiesIn(text)).toEqual([-2.5, -1.25]);
  });

  it('names the rows that it leaves out', () => {
    const { errors } = readPhaseTable(Buffer.from('formula,e_form\nLi2O,-2\nXy2,-1\nFeO,\n'));
    expect(errors.map(({ line }) => line)).toEqual([3, 4]);
  });

  it('is not made of total energies', () => {
    expect(() => energiesIn('formula,energy_per_atom,band_gap\nLi2O,-4.7,5\n')).toThrow(/formation/);
  });
});

it('counts precision, recall, F1 and the gain over chance', () => {
  const pairs = [
    [0, 0.01],
    [0.04, 0.2],
    [0.3, -0.1],
    [0.02, 0.05],
    [0.5, 0.4],
    [0.2, 0.3],
    [0, 0.06],
    [1, 1],
  ];
  const metricsAt = (threshold) =>
    discoveryMetrics(
      pairs.map(([actual, predicted]) => ({ actual, predicted })),
      threshold,
    );
  expect(metricsAt(0.05)).toMatchObject({ precision: 2 / 3, recall: 0.5, f1: 4 / 7, gain: 4 / 3 });
  expect(metricsAt(-1)).toMatchObject({ precision: null, recall: null, gain: null });
});
