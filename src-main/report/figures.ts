// The report's plots as data, which the app and the saved page each draw in their own way.
import { extent } from '../base/statistics.ts';
import { birchMurnaghan, type EquationOfState } from '../simulate/equation-of-state.ts';
import { pathMarks, type Spectrum } from '../simulate/phonons/spectrum.ts';

export type Point = readonly [x: number, y: number];

export interface Curve {
  readonly name: string;
  /** A line breaks between two points with the same x. */
  readonly points: readonly Point[];
  readonly isScattered?: boolean;
}

export interface Figure {
  readonly title: string;
  readonly axes: readonly [x: string, y: string];
  readonly curves: readonly Curve[];
  /** In the place of numbers along x. All curves then have one colour. */
  readonly marks?: readonly { readonly distance: number; readonly name: string }[];
}

/** Its unbroken stretches. */
export function stretchesOf({ points }: Curve): Point[][] {
  const stretches: Point[][] = [];
  points.forEach((point, at) => {
    if (at === 0 || point[0] === points[at - 1][0]) stretches.push([]);
    stretches[stretches.length - 1].push(point);
  });
  return stretches;
}

export function volumeFigure(fit: EquationOfState): Figure {
  const [least, most] = extent(fit.points.map(({ volume }) => volume));
  const volumes = Array.from({ length: 61 }, (_, step) => least + (step * (most - least)) / 60);
  return {
    title: 'Equation of state',
    axes: ['volume (Å³/atom)', 'energy (eV/atom)'],
    curves: [
      {
        name: 'Birch–Murnaghan',
        points: volumes.map((volume) => [volume, birchMurnaghan(fit, volume) - fit.energy]),
      },
      {
        name: 'computed',
        isScattered: true,
        points: fit.points.map(({ volume, energy }) => [volume, energy - fit.energy]),
      },
    ],
  };
}

export function dispersionFigure({ dispersion }: Spectrum): Figure {
  return {
    title: 'Phonon dispersion',
    axes: ['', 'frequency (THz)'],
    marks: pathMarks(dispersion),
    curves: dispersion[0].frequencies.map((_, branch) => ({
      name: `branch ${branch + 1}`,
      points: dispersion.map(({ distance, frequencies }) => [distance, frequencies[branch]]),
    })),
  };
}

/** Amounts are for a mole of primitive cells. */
export function thermalFigures({ densityOfStates: { frequencies, states }, thermal }: Spectrum): Figure[] {
  const curve = (name: string, of: keyof (typeof thermal)[number]): Curve => ({
    name,
    points: thermal.map((point) => [point.temperature, point[of]]),
  });
  return [
    {
      title: 'Density of states',
      axes: ['frequency (THz)', 'states per THz'],
      curves: [{ name: 'states', points: frequencies.map((frequency, at) => [frequency, states[at]]) }],
    },
    {
      title: 'Heat capacity and entropy',
      axes: ['temperature (K)', 'J/(K mol)'],
      curves: [curve('heat capacity', 'heatCapacity'), curve('entropy', 'entropy')],
    },
    {
      title: 'Vibrational free energy',
      axes: ['temperature (K)', 'kJ/mol'],
      curves: [curve('free energy', 'freeEnergy')],
    },
  ];
}
