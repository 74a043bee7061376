import type { MoyoHallSymbolEntry } from '@spglib/moyo-wasm';
import type { SymmetryOperation } from '../chem/symmetry-expansion.ts';
import { moyo } from './moyo.ts';

/** One of the 530 tabulated choices of axes and origin for the 230 space groups. */
export type Setting = MoyoHallSymbolEntry;

let table: Setting[] | undefined;

function allSettings(): Setting[] {
  table ??= Array.from({ length: 530 }, (_, index) => moyo().hall_symbol_entry(index + 1));
  return table;
}

const operationsByHallNumber = new Map<number, readonly SymmetryOperation[]>();

export function operationsOf(setting: Setting): readonly SymmetryOperation[] {
  const operations = operationsByHallNumber.get(setting.hall_number) ?? tabulatedOperations(setting);
  operationsByHallNumber.set(setting.hall_number, operations);
  return operations;
}

function tabulatedOperations(setting: Setting): SymmetryOperation[] {
  return moyo()
    .operations_from_number(setting.number, { type: 'HallNumber', value: setting.hall_number }, false)
    .map(({ rotation: byColumn, translation }) => ({
      rotation: [
        [byColumn[0], byColumn[3], byColumn[6]],
        [byColumn[1], byColumn[4], byColumn[7]],
        [byColumn[2], byColumn[5], byColumn[8]],
      ],
      translation,
    }));
}

let byHallSymbol: Map<string, Setting[]> | undefined;

export function settingOfHallSymbol(symbol: string): Setting | undefined {
  // The library writes the face diagonal " as =.
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replaceAll('"', '=')
      .replace(/[\s_]+/g, ' ')
      .trim();
  byHallSymbol ??= Map.groupBy(allSettings(), (setting) => plain(setting.hall_symbol));
  return byHallSymbol.get(plain(symbol))?.[0];
}

/** The glide letter that e replaced in 1992, in the standard axes of the five groups concerned. */
const GLIDE_BEFORE_E: Partial<Record<number, string>> = { 39: 'b', 41: 'b', 64: 'a', 67: 'a', 68: 'a' };

function compact(name: string): string {
  return name.toLowerCase().replace(/[\s_()]/g, '');
}

function namesOf({ number, setting, hm_short: short, hm_full: full }: Setting): string[] {
  // The library gives every monoclinic setting the short name of the standard one.
  if (number >= 3 && number <= 15) return [full, full.replace(/ 1(?= |$)/g, '')].map(compact);
  const names = [short, full];
  const glide = GLIDE_BEFORE_E[number];
  if (glide !== undefined) {
    const axes = setting.replace(/[^abc]/g, '') || 'abc';
    names.push(...names.map((name) => name.replace('e', 'abc'[axes.indexOf(glide)])));
  }
  // Older literature writes Fm3m for Fm-3m.
  if (number >= 200) names.push(short.replace('-3', '3'));
  return names.map(compact);
}

let byName: Map<string, Setting[]> | undefined;

function named(name: string): Setting[] {
  if (byName === undefined) {
    byName = new Map();
    for (const setting of allSettings())
      for (const own of new Set(namesOf(setting))) byName.set(own, [...(byName.get(own) ?? []), setting]);
  }
  return [...(byName.get(name) ?? [])];
}

/** The settings that a Hermann–Mauguin name may mean, the most usual first. A suffix (:1, :2, S, Z, H, R) picks one. */
export function settingsOfName(name: string): Setting[] {
  const spelled = compact(name).replace(/(?:origin|choice)+/, ':');
  const exact = named(spelled);
  if (exact.length > 0) return exact;
  const [, stem, suffix] = /^(.{1,40}?)(?::(.+)|([szhr]))$/.exec(spelled)?.filter(Boolean) ?? [];
  if (!stem) return [];
  const wanted = suffix.replace(/^s$/, '1').replace(/^z$/, '2');
  return named(stem).filter(({ setting }) => setting.toLowerCase().startsWith(wanted));
}

/** The settings on the standard axes: both origins, both rhombohedral cells and each monoclinic axis. */
export function settingsOfNumber(number: number): Setting[] {
  return allSettings().filter(
    (entry) => entry.number === number && /^(?:[12HR]|[abc]1?)?$/.test(entry.setting),
  );
}
