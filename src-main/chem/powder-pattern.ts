import { reciprocal } from './lattice.ts';
import { SCATTERING_TABLE } from './scattering-table.ts';
import { crystalLattice, siteCount, type Structure } from './structure.ts';
import { combineRows, determinant, dotRows, norm, type Vec3, vectorAt } from './vector.ts';

/** The weighted means of the Kα lines, in Å. */
export const WAVELENGTHS = { Cu: 1.54184, Mo: 0.71073, Co: 1.79026, Cr: 2.291 } as const;

export interface Peak {
  /** 2θ in degrees. */
  readonly angle: number;
  /** Å */
  readonly spacing: number;
  /** The strongest is 100. */
  readonly intensity: number;
  /** One of its reflections, in the structure's own cell. */
  readonly hkl: Vec3;
}

export interface PowderPattern {
  readonly peaks: readonly Peak[];
  /** Less than was asked for if the cell is so large that the whole range would take many seconds. */
  readonly largestAngle: number;
}

/** Reflections times sites. */
const MOST_TERMS = 1e7;

/** Degrees within which reflections are one peak, and the weakest intensity that is kept. */
const [SAME_ANGLE, WEAKEST] = [1e-5, 1e-3];

/** For X-rays, by the Mott–Bethe formula. Elements past the table take its last row. */
function scatteringFactor(atomicNumber: number, sSquared: number): number {
  const row = SCATTERING_TABLE[Math.min(atomicNumber, SCATTERING_TABLE.length) - 1];
  let electronFactor = 0;
  for (let term = 0; term < row.length; term += 2)
    electronFactor += row[term] * Math.exp(-row[term + 1] * sSquared);
  return atomicNumber - 41.78214 * sSquared * electronFactor;
}

function squaredAmplitude(
  { species, speciesOfSite }: Structure,
  fractions: readonly Vec3[],
  [h, k, l]: Vec3,
  sSquared: number,
): number {
  const factors = species.map((parts) =>
    parts.reduce((total, part) => total + part.occupancy * scatteringFactor(part.atomicNumber, sSquared), 0),
  );
  let [real, imaginary] = [0, 0];
  fractions.forEach(([x, y, z], site) => {
    const phase = 2 * Math.PI * (h * x + k * y + l * z);
    real += factors[speciesOfSite[site]] * Math.cos(phase);
    imaginary += factors[speciesOfSite[site]] * Math.sin(phase);
  });
  return real * real + imaginary * imaginary;
}

/** Kinematic X-ray intensities with the Lorentz and polarisation factors, for atoms at rest. Null unless a crystal. */
export function powderPattern(
  structure: Structure,
  wavelength: number = WAVELENGTHS.Cu,
  widestAngle = 90,
): PowderPattern | null {
  const lattice = crystalLattice(structure);
  if (lattice === null) return null;
  const inverse = reciprocal(lattice);
  const fractions = Array.from(structure.speciesOfSite, (_, site) =>
    dotRows(inverse, vectorAt(structure.positions, site)),
  );
  const affordable = Math.cbrt(
    MOST_TERMS / siteCount(structure) / ((2 * Math.PI * Math.abs(determinant(lattice))) / 3),
  );
  const reach = Math.min(affordable, (2 * Math.sin((widestAngle * Math.PI) / 360)) / wavelength);
  const angleOf = (length: number): number => (360 / Math.PI) * Math.asin((wavelength * length) / 2);
  const [mostH, mostK, mostL] = lattice.map((row) => Math.floor(reach * norm(row)));
  const reflections: Peak[] = [];
  // A reflection and its opposite are equally strong, so half of them suffice.
  for (let h = mostH; h >= 0; h--) {
    for (let k = mostK; k >= (h === 0 ? 0 : -mostK); k--) {
      for (let l = mostL; l >= (h === 0 && k === 0 ? 1 : -mostL); l--) {
        const length = norm(combineRows(inverse, [h, k, l]));
        if (length > reach) continue;
        const theta = Math.asin((wavelength * length) / 2);
        const lorentz = (1 + Math.cos(2 * theta) ** 2) / (Math.sin(theta) ** 2 * Math.cos(theta));
        const intensity = lorentz * squaredAmplitude(structure, fractions, [h, k, l], (length / 2) ** 2);
        reflections.push({ angle: angleOf(length), spacing: 1 / length, intensity, hkl: [h, k, l] });
      }
    }
  }
  const rank = ({ hkl }: Peak): number =>
    hkl.reduce((total, index) => 100 * total + Math.abs(index), 0) -
    1e9 * hkl.filter((index) => index < 0).length;
  const merged: Peak[] = [];
  for (const peak of reflections.sort((a, b) => a.angle - b.angle)) {
    const last = merged.at(-1);
    if (last === undefined || peak.angle - last.angle > SAME_ANGLE) merged.push(peak);
    else
      merged[merged.length - 1] = {
        ...last,
        intensity: last.intensity + peak.intensity,
        hkl: rank(peak) > rank(last) ? peak.hkl : last.hkl,
      };
  }
  const strongest = merged.reduce((most, { intensity }) => Math.max(most, intensity), 0);
  return {
    peaks: merged
      .map((peak) => ({ ...peak, intensity: (100 * peak.intensity) / strongest }))
      .filter(({ intensity }) => intensity > WEAKEST),
    largestAngle: angleOf(reach),
  };
}
