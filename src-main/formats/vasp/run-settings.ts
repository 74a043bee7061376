// The INCAR tags of a run as vasprun.xml and OUTCAR report them, and the method that they amount to.
// https://www.vasp.at/wiki/index.php/Category:INCAR_tag
import type { Method } from '../../chem/calculation.ts';
import { element } from '../../chem/elements.ts';
import { vectorAt } from '../../chem/vector.ts';
import { detached } from '../line-scanner.ts';
import { elementOfTypeName } from '../type-names.ts';
import { fortranNumbers } from './fortran-numbers.ts';

export class RunSettings {
  /** One for each species, such as "PAW_PBE Fe_pv 06Sep2000". */
  potcars: string[] = [];
  kMesh: number[] = [];
  /** The energies hold a term for dispersion, though perhaps no tag says so: vasprun.xml of VASP 5 has no IVDW. */
  hasDispersion = false;
  private readonly tags = new Map<string, string>();

  set(name: string, value: string): void {
    // VASP 5 has a flag of the same name as the tag that names the functional.
    if (name === 'METAGGA' && /^\s*[TF]\b/.test(value)) {
      if (value.trim().startsWith('T')) this.tags.set('LMETAGGA', 'T');
    } else this.tags.set(name, detached(value.trim()));
  }

  addPotcar(title: string): void {
    this.potcars.push(detached(title.trim().replace(/\s+/g, ' ')));
  }

  text(name: string): string | undefined {
    return this.tags.get(name);
  }

  /** Its first word in capitals, unless that says that the tag is not set. */
  word(name: string): string | undefined {
    const word = /^\w+/.exec(this.text(name) ?? '')?.[0].toUpperCase();
    return word === 'NONE' ? undefined : word;
  }

  numbers(name: string): number[] {
    return fortranNumbers(this.text(name) ?? '');
  }

  number(name: string): number | undefined {
    const value = this.numbers(name).at(0);
    return Number.isFinite(value) ? value : undefined;
  }

  flag(name: string): boolean {
    return /^\.?T/i.test(this.text(name) ?? '');
  }
}

export function elementOfPotcar(title: string): number | undefined {
  return title
    .split(' ', 2)
    .map(elementOfTypeName)
    .find((number) => number !== undefined);
}

const NAMES = new Map(
  Object.entries({
    PE: 'PBE',
    PS: 'PBEsol',
    RP: 'RPBE',
    RE: 'revPBE',
    '91': 'PW91',
    AM: 'AM05',
    CA: 'LDA',
    PZ: 'LDA',
    VW: 'LDA',
    B3: 'B3LYP',
    B5: 'B3LYP5',
    BF: 'BEEF',
    OR: 'optPBE',
    BO: 'optB88',
    MK: 'optB86b',
    ML: 'PW86R',
    R2SCAN: 'r2SCAN',
    RSCAN: 'rSCAN',
    RTPSS: 'revTPSS',
    M06L: 'M06-L',
    MBJ: 'mBJ',
  }),
);

const DISPERSION_OF_IVDW = new Map([
  [1, 'D2'],
  [10, 'D2'],
  [11, 'D3'],
  [12, 'D3(BJ)'],
  [13, 'D4'],
  [2, 'TS'],
  [20, 'TS'],
  [21, 'TS/HI'],
  [202, 'MBD'],
  [4, 'dDsC'],
]);

const FUNCTIONAL_OF_LIBRARY = new Map([
  ['PAW_PBE', 'PE'],
  ['PAW_GGA', '91'],
  ['PAW_RPBE', 'RP'],
  ['PAW_LDA', 'CA'],
  ['PAW', 'CA'],
]);

/** Without a tag, VASP takes the functional that the POTCAR was made with, which is its LEXCH. */
function semilocalFunctional(settings: RunSettings): string | undefined {
  const code =
    settings.word('METAGGA') ??
    (settings.flag('LMETAGGA') ? 'meta-GGA' : undefined) ??
    (settings.word('XC') === undefined ? undefined : settings.text('XC')?.toUpperCase()) ??
    settings.word('GGA') ??
    settings.word('LEXCH') ??
    FUNCTIONAL_OF_LIBRARY.get(settings.potcars.at(0)?.split(' ')[0] ?? '');
  return NAMES.get(code ?? '') ?? code;
}

function hybridOf(base: string, settings: RunSettings): string {
  const [share, screening] = [settings.number('AEXX') ?? 0.25, settings.number('HFSCREEN') ?? 0];
  if (base.startsWith('B3LYP')) return base;
  if (share === 1 && screening === 0) return 'HF';
  if (share === 0.25) {
    if (screening === 0 && base.startsWith('PBE')) return `${base}0`;
    if (screening >= 0.2 && screening < 0.21 && base.startsWith('PBE'))
      return base === 'PBE' ? 'HSE06' : 'HSEsol';
    if (screening === 0.3 && base === 'PBE') return 'HSE03';
  }
  return `${base} hybrid (AEXX ${String(share)}, HFSCREEN ${String(screening)})`;
}

function dispersionOf(settings: RunSettings): string | undefined {
  const kind = settings.number('IVDW') ?? Number(settings.flag('LVDW'));
  if (settings.flag('LUSE_VDW'))
    return settings.number('IVDW_NL') === 2 || settings.word('METAGGA') !== undefined ? 'rVV10' : 'vdW-DF';
  return DISPERSION_OF_IVDW.get(kind) ?? (kind > 0 || settings.hasDispersion ? 'vdW' : undefined);
}

function hubbardUs(settings: RunSettings): Record<string, number> | undefined {
  if (!settings.flag('LDAU')) return {};
  const [shells, us, js] = ['LDAUL', 'LDAUU', 'LDAUJ'].map((name) => settings.numbers(name));
  const { potcars } = settings;
  if (us.length < potcars.length) return undefined;
  return Object.fromEntries(
    potcars.flatMap((title, type) => {
      const [number, u] = [elementOfPotcar(title), Number((us[type] - (js.at(type) ?? 0)).toFixed(6))];
      return number !== undefined && shells.at(type) !== -1 && Math.abs(u) > 0
        ? [[element(number).symbol, u]]
        : [];
    }),
  );
}

export function methodOf(settings: RunSettings): Method {
  const [base, dispersion] = [semilocalFunctional(settings), dispersionOf(settings)];
  const functional = base !== undefined && settings.flag('LHFCALC') ? hybridOf(base, settings) : base;
  const [{ potcars, kMesh }, spins] = [settings, settings.number('ISPIN')];
  const isNoncollinear = settings.flag('LNONCOLLINEAR') || settings.flag('LSORBIT');
  return {
    code: 'VASP',
    functional: functional && [functional, ...(dispersion === undefined ? [] : [dispersion])].join('+'),
    cutoff: settings.number('ENCUT'),
    pseudopotentials: [...new Set(potcars)],
    hubbardU: hubbardUs(settings),
    spinPolarized: isNoncollinear || (spins === undefined ? undefined : spins === 2),
    kMesh: kMesh.length === 3 && kMesh.every((count) => count > 0) ? vectorAt(kMesh, 0) : undefined,
  };
}
