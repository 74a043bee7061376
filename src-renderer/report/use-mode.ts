import { useRafFn } from '@vueuse/core';
import { computed, type ComputedRef, ref, watch } from 'vue';
import {
  createStructure,
  NOT_PERIODIC,
  siteCount,
  speciesAt,
  type Structure,
} from '../../src-main/chem/structure.ts';
import { nearlyCubicMatrix, supercell } from '../../src-main/chem/transforms.ts';
import { UNIT_VECTORS, vectorAt } from '../../src-main/chem/vector.ts';
import type { Phonons } from '../../src-main/report/stability-report.ts';
import { DynamicalMatrix, type Mode } from '../../src-main/simulate/phonons/dynamical-matrix.ts';
import { amplitudesOn } from '../../src-main/simulate/phonons/frozen-mode.ts';
import { buildSceneModel } from '../viewer/scene-model.ts';

/** Of a dispersion. Both count from 0. */
export interface ChosenMode {
  readonly point: number;
  readonly branch: number;
}

export interface AnimatedMode {
  readonly matrix: ComputedRef<DynamicalMatrix | undefined>;
  readonly mode: ComputedRef<Mode | undefined>;
  /** A piece of the crystal, since most waves do not repeat with its cell. */
  readonly piece: ComputedRef<Structure | undefined>;
  readonly moving: ComputedRef<Structure | undefined>;
}

/** Å: the width of the piece, and the swing of the atom that moves most. */
const [WIDTH, SWING] = [7, 0.35];
const [MOST_SITES, PERIOD_MS] = [250, 1200];

function pieceOf(primitive: Structure): { structure: Structure; sites: number[] } {
  const big = supercell(
    primitive,
    nearlyCubicMatrix(primitive, { leastLength: WIDTH, mostSites: MOST_SITES }) ?? UNIT_VECTORS,
  );
  const { sites, positions } = buildSceneModel(big, []);
  const atoms = sites.map((site, atom) => ({
    position: vectorAt(positions, atom),
    species: speciesAt(big, site),
  }));
  return {
    structure: createStructure(atoms, null, NOT_PERIODIC),
    sites: sites.map((site) => site % siteCount(primitive)),
  };
}

export function useMode(
  phonons: () => Phonons | undefined,
  chosen: () => ChosenMode | undefined,
): AnimatedMode {
  const matrix = computed(() => {
    const constants = phonons()?.constants;
    return constants && new DynamicalMatrix(constants);
  });
  const mode = computed(() => {
    const [choice, dispersion] = [chosen(), phonons()?.dispersion];
    return choice && dispersion && matrix.value?.mode(dispersion[choice.point].waveVector, choice.branch);
  });
  const piece = computed(() => matrix.value && pieceOf(matrix.value.primitive));
  const amplitudes = computed(
    () =>
      mode.value &&
      piece.value &&
      amplitudesOn(mode.value, piece.value.structure.positions, piece.value.sites),
  );
  const phase = ref(0);
  const { pause, resume } = useRafFn(
    ({ timestamp }) => (phase.value = (2 * Math.PI * timestamp) / PERIOD_MS),
    { immediate: false, fpsLimit: 30 },
  );
  watch(mode, (own) => {
    (own ? resume : pause)();
  });
  return {
    matrix,
    mode,
    piece: computed(() => mode.value && piece.value?.structure),
    moving: computed(() => {
      if (amplitudes.value === undefined || piece.value === undefined) return undefined;
      const [{ real, imaginary }, { structure }] = [amplitudes.value, piece.value];
      const [cosine, sine] = [SWING * Math.cos(phase.value), SWING * Math.sin(phase.value)];
      return {
        ...structure,
        positions: structure.positions.map((part, at) => part + cosine * real[at] + sine * imaginary[at]),
      };
    }),
  };
}
