// A Nequix network whose weights are set so that it is a pair potential. It is no model of any real substance, but it
// has true minima, so relaxing and the verdict can be tested without the published weights.
import { createStructure, NOT_PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import { SILU_RMS } from '../../src-main/potential/architecture.ts';
import { formationEnergyOf } from '../../src-main/stability/formation-energy.ts';
import { npy } from './random-potential.ts';

const [CUTOFF, BASIS, CHANNELS, ENVELOPE_POWER] = [6, 16, 16, 6];

/** Of every pair, whatever its elements: in eV, Å and 1/Å². */
const [DEPTH, BOND, STIFFNESS] = [0.3, 2.6, 0.4];

/** Morse's curve in r² is two Gaussians, height × exp(−decay × r²), whose sine series is known and short. */
const GAUSSIANS = [
  { height: DEPTH * Math.exp(2 * STIFFNESS * BOND ** 2), decay: 2 * STIFFNESS },
  { height: -2 * DEPTH * Math.exp(STIFFNESS * BOND ** 2), decay: STIFFNESS },
];

/** eV/atom of the close-packed crystal. The offsets cancel it, so that formation energies lie near zero. */
const COHESION = 1.83;

/** eV by which an atom of nitrogen, oxygen, fluorine, sulphur or chlorine lies lower, so that their compounds form. */
const [ANIONS, AFFINITY] = [[7, 8, 9, 16, 17], 2];

/** A channel that holds this beside the energy makes a layer's normalisation a division by a constant. */
const BALLAST = 1e4;

/** In eV, at `r` Å, faded out at the cutoff as every filter of the network is. */
export function pairEnergy(r: number): number {
  const u = r / CUTOFF;
  const fade = 1 - 28 * u ** 6 + 48 * u ** 7 - 21 * u ** 8;
  return fade * GAUSSIANS.reduce((total, { height, decay }) => total + height * Math.exp(-decay * r * r), 0);
}

/** ∫ r sin(kr) dr times the unfaded curve: the weight of a Bessel function of the basis. */
function besselWeight(index: number): number {
  const k = ((index + 1) * Math.PI) / CUTOFF;
  return GAUSSIANS.reduce(
    (total, { height, decay }) =>
      total + ((height * k * Math.sqrt(Math.PI)) / (4 * decay ** 1.5)) * Math.exp((-k * k) / (4 * decay)),
    0,
  );
}

function elementEnergy(atomicNumber: number): number {
  const atom = createStructure(
    [{ position: [0, 0, 0], species: pureSpecies(atomicNumber) }],
    null,
    NOT_PERIODIC,
  );
  return -(formationEnergyOf(atom, 0) ?? 0) - (ANIONS.includes(atomicNumber) ? AFFINITY : 0);
}

/** Zero wherever `rowAt` gives no value. */
function matrix(
  rows: number,
  columns: number,
  rowAt: (row: number) => readonly number[] = () => [],
): Buffer[] {
  return npy([rows, columns], (index) => rowAt(Math.floor(index / columns)).at(index % columns) ?? 0);
}

/**
 * A .nqx file that knows the elements up to bismuth. The first layer gives every atom the same state, and the second
 * sums half the pair energy over its neighbours. A value passes a SiLU unchanged as silu(x) − silu(−x).
 */
export function pairNqx(): Buffer {
  const atomicNumbers = Array.from({ length: 83 }, (_, index) => index + 1);
  const elements = atomicNumbers.length;
  const root = Math.sqrt(CHANNELS);
  const state = 1 / (1 + Math.exp(-1)) / SILU_RMS;
  const fromFirstChannel = (...values: number[]): Buffer[] =>
    matrix(CHANNELS, CHANNELS, (row) => (row === 0 ? values.map((value) => root * value) : []));
  const first = [
    ...[matrix(BASIS, CHANNELS), matrix(CHANNELS, elements)],
    ...[matrix(elements, elements), matrix(elements, CHANNELS), matrix(elements, CHANNELS, () => [1])],
    npy([CHANNELS], () => 1),
  ];
  const second = [
    matrix(BASIS, CHANNELS, (row) => [besselWeight(row), -besselWeight(row)]),
    matrix(CHANNELS, CHANNELS, (row) => [[0.5], [-0.5]].at(row) ?? []),
    ...[fromFirstChannel(1 / state), fromFirstChannel(0, 1, -1), fromFirstChannel(BALLAST / state)],
    npy([CHANNELS], (channel) => (channel === 0 ? 0 : BALLAST)),
  ];
  const header = JSON.stringify({
    atomic_numbers: atomicNumbers,
    ...{ cutoff: CUTOFF, hidden_irreps: `${CHANNELS}x0e`, lmax: 0, n_layers: 2 },
    ...{ radial_basis_size: BASIS, radial_mlp_size: CHANNELS, radial_mlp_layers: 1 },
    ...{ radial_polynomial_p: ENVELOPE_POWER, layer_norm: true, index_weights: false },
    ...{ avg_n_neighbors: 1, scale: root * SILU_RMS, shift: COHESION },
  });
  return Buffer.concat([
    Buffer.from(`${header}\n`),
    ...npy([elements], (index) => elementEnergy(atomicNumbers[index])),
    ...[...first, ...second].flat(),
    ...matrix(CHANNELS, 1, (row) => [[0, 1, -1].at(row) ?? 0]),
  ]);
}
