// Wave vectors are Cartesian, in 1/Å and without the factor 2π. Frequencies are in THz, and negative if imaginary.
import { siteMasses } from '../../chem/masses.ts';
import { fromPlainStructure, siteCount, type Structure } from '../../chem/structure.ts';
import { supercell } from '../../chem/transforms.ts';
import { dot, subtract, UNIT_VECTORS, type Vec3, vectorAt } from '../../chem/vector.ts';
import { type ComplexArray, complexZeros, eigenpairs, eigenvalues } from '../hermitian.ts';
import { type ForceConstants, nearestImages } from './force-constants.ts';

/** THz for each √(eV/(Å² amu)). */
const TERAHERTZ = 15.633302;

export interface Mode {
  readonly waveVector: Vec3;
  readonly frequency: number;
  /** [primitive sites, 3]. The atom at r moves by the real part of this times exp(i(2π q·r − ωt)). */
  readonly amplitudes: ComplexArray;
}

function frequencyOf(eigenvalue: number): number {
  return Math.sign(eigenvalue) * TERAHERTZ * Math.sqrt(Math.abs(eigenvalue));
}

export class DynamicalMatrix {
  readonly primitive: Structure;
  private readonly blocks: readonly number[];
  private readonly rootMasses: Float64Array;
  /** For each block, the vectors to the nearest images of its second atom, which share it equally. */
  private readonly images: readonly (readonly Vec3[])[];

  constructor(constants: ForceConstants) {
    [this.primitive, this.blocks] = [fromPlainStructure(constants.primitive), constants.blocks];
    this.rootMasses = siteMasses(this.primitive).map(Math.sqrt);
    const { positions, lattice, speciesOfSite } = supercell(this.primitive, constants.supercell);
    const imagesOf = nearestImages(lattice ?? UNIT_VECTORS);
    this.images = [...this.rootMasses.keys()].flatMap((from) =>
      Array.from(speciesOfSite, (_, to) =>
        imagesOf(subtract(vectorAt(positions, to), vectorAt(positions, from))),
      ),
    );
  }

  /** Rising. */
  frequencies(waveVector: Vec3): Float64Array {
    return eigenvalues(this.at(waveVector)).map(frequencyOf);
  }

  /** Branches count from the lowest. */
  mode(waveVector: Vec3, branch: number): Mode {
    const { value, vector } = eigenpairs(this.at(waveVector))[branch];
    const { real, imaginary } = vector();
    const unweighted = (part: number, at: number): number => part / this.rootMasses[Math.floor(at / 3)];
    return {
      waveVector,
      frequency: frequencyOf(value),
      amplitudes: { real: real.map(unweighted), imaginary: imaginary.map(unweighted) },
    };
  }

  private at(waveVector: Vec3): ComplexArray {
    const { blocks, images, rootMasses } = this;
    const sites = siteCount(this.primitive);
    const { real, imaginary } = complexZeros(9 * sites * sites);
    for (let pair = 0; pair < images.length; pair++) {
      const [from, to] = [Math.floor((pair * sites) / images.length), pair % sites];
      const weight = 1 / (images[pair].length * rootMasses[from] * rootMasses[to]);
      let [cosine, sine] = [0, 0];
      for (const image of images[pair]) {
        const phase = 2 * Math.PI * dot(waveVector, image);
        cosine += weight * Math.cos(phase);
        sine += weight * Math.sin(phase);
      }
      for (let row = 0; row < 3; row++)
        for (let column = 0; column < 3; column++) {
          const at = (3 * from + row) * 3 * sites + 3 * to + column;
          real[at] += cosine * blocks[9 * pair + 3 * row + column];
          imaginary[at] += sine * blocks[9 * pair + 3 * row + column];
        }
    }
    return { real, imaginary };
  }
}
