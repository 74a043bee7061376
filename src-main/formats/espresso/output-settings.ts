import { atomicNumberOf } from '../../chem/elements.ts';
import { pureSpecies, type Species } from '../../chem/structure.ts';
import { functionalName } from '../dft/functionals.ts';
import type { Rule } from '../dft/read-output.ts';
import type { RunLog } from '../dft/run-log.ts';
import { detached } from '../line-scanner.ts';
import type { RunState } from '../dft/run-state.ts';
import { fieldsOf } from '../text.ts';
import { RYDBERG } from '../units.ts';
import { elementOfLabel } from './species.ts';

/** By label, in the order of their numbers. */
export type SpeciesTable = Map<string, Species>;

/** Reads the method and the title from the head of pw.x's output, and fills `species`. */
export function settingRules(log: RunLog, run: RunState, species: SpeciesTable): Rule[] {
  const { method } = run;
  Object.assign(method, { hubbardU: {}, spinPolarized: false });
  const files: string[] = [];
  const setU = (label: string | undefined, u: number): void => {
    const atomicNumber = species.get(label ?? '')?.[0].atomicNumber;
    if (atomicNumber !== undefined) run.setHubbardU(atomicNumber, u);
  };
  // Version 7 prints these before it lists the species.
  const namedUs = new Map<string, number>();
  const readSpecies = (): void => {
    const rows = log.table(/^\S+ +\d+\.\d+ /, (text) => fieldsOf(detached(text)));
    rows.forEach(([label, , , symbol = ''], index) => {
      const confirms = (named: number): boolean => named === atomicNumberOf(symbol.replace(/\(.*/, ''));
      species.set(label, pureSpecies(elementOfLabel(label, files.at(index) ?? '', confirms, log.line)));
    });
    method.pseudopotentials = files.length === rows.length ? [...new Set(files)] : undefined;
    namedUs.forEach((u, label) => {
      setU(label, u);
    });
  };
  return [
    [/^Title:/, () => (run.title = detached(log.take()))],
    [/^kinetic-energy cutoff += *(\S+) +Ry/, ([, cutoff]) => (method.cutoff = Number(cutoff) * RYDBERG)],
    [/^Exchange-correlation *=([^(]+)/, ([, name]) => (method.functional = functionalName(name))],
    [/^(?:Parameters for )?DFT-D3 Dispersion/, () => (run.dispersion = 'D3')],
    [/^Parameters for Dispersion|^Dispersion Correction +=/, () => (run.dispersion = 'D2')],
    [/^Dispersion (XDM|T-S|MBD) /, ([, name]) => (run.dispersion = name.replace('-', ''))],
    [/^Starting magnetic structure|^total magnetization/, () => (method.spinPolarized = true)],
    [
      /^PseudoPot\. # *(\d\d?) for .*? read from file:?(.*)/,
      ([, type, path]) =>
        (files[Number(type) - 1] = detached(path || log.take())
          .trim()
          .replace(/^.*[\\/]/, '')),
    ],
    [/^atomic species +valence/, readSpecies],
    [
      /^(?:Simplified |Full )?LDA\+U calculation|^Hubbard (?:projectors|energy)/,
      () => Object.keys(method.hubbardU ?? {}).length === 0 && (method.hubbardU = undefined),
    ],
    [
      /^atomic species +L +U +alpha/,
      () => {
        for (const [label, , u, , j = 0] of log.table(/^\S+ +\d +-?\d/, fieldsOf)) setU(label, +u - +j);
      },
    ],
    [
      /^U\( *(\d+)\) *= *(\S+) +J\( *\d+\) *= *(\S+)/,
      ([, type, u, j]) => {
        setU([...species.keys()].at(+type - 1), +u - +j);
      },
    ],
    [
      /^(U|J0?)\((\S+)-\d[spdf]\) *= *(\S+)/,
      ([, kind, label, value]) => {
        namedUs.set(label, kind === 'U' ? +value : (namedUs.get(label) ?? 0) - +value);
        setU(label, namedUs.get(label) ?? 0);
      },
    ],
  ];
}
