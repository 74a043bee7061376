import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { folderWith } from '../support/files.ts';
import { computedPhases, installDownloads, OAM, PAIR } from '../support/potentials.ts';
import { hasShared, WHOLE_HULL } from '../support/shared.ts';

const TUTORIALS = join(ROOT, 'docs', 'tutorials');

/** The pair potential gives every perovskite one energy. Made-up oxides just below that put the family near the hull. */
async function madeUpPhases() {
  const { structure } = textbookCrystals().find(({ id }) => id === 'SrTiO3-perovskite');
  const table = readFileSync(await computedPhases({ parent: structure }), 'utf8');
  const energy = Number(table.split(',').at(-1)) - 0.01;
  const oxides = ['MgO', 'CaO', 'SrO', 'BaO', 'TiO2', 'ZrO2', 'HfO2', 'SiO2', 'GeO2', 'SnO2'];
  const rows = ['formula,formation_energy_per_atom', ...oxides.map((oxide) => `${oxide},${energy}`)];
  return join(folderWith({ 'phases.csv': rows.join('\n') }), 'phases.csv');
}

// No mirror can serve a stand-in under the listed hash, so the files are put in place, and `download` finds them there.
beforeAll(async () => {
  if (hasShared) installDownloads(WHOLE_HULL, OAM);
  else installDownloads(await madeUpPhases(), PAIR);
});

function linesOfBlocks(page, language) {
  const blocks = page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)\n\`\`\``, 'gms'));
  return [...blocks].flatMap(([, text]) => text.split('\n'));
}

/** Runs a page's commands in a new folder and workspace. */
async function follow(name) {
  const page = readFileSync(join(TUTORIALS, name), 'utf8');
  const cwd = folderWith();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const env = { ...process.env, LATTICEWORK_WORKSPACE: folderWith() };
  const commands = linesOfBlocks(page, 'sh');
  const outputs = [];
  for (const command of commands) {
    expect(command, 'A command must need no shell').toMatch(/^npx latticework [\w ./=,-]+$/);
    const args = command.split(' ').slice(2);
    const launcher = join(ROOT, 'bin', 'latticework.js');
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [launcher, ...args], { cwd, env });
    outputs.push(stdout + stderr);
  }
  return { cwd, commands, outputs, output: outputs.join(''), quoted: linesOfBlocks(page, 'text') };
}

/** The last digits differ between machines, so the words are compared without the numbers. */
function expectQuotedWords({ output, quoted }) {
  const words = (text) => text.replace(/-?\d+\.\d+|\d+%/g, '#');
  expect(quoted).not.toEqual([]);
  for (const line of quoted) expect(words(output)).toContain(words(line));
}

const CHECKS = {
  'is-my-crystal-stable.md'(result) {
    expect(existsSync(join(result.cwd, 'MgTiO3-relaxed.cif'))).toBe(true);
    expect(result.output).toMatch(/^SrTiO3 +SrTiO3 +Near the hull/m);
    if (hasShared) expectQuotedWords(result);
  },
  'find-a-structure.md'(result) {
    expect(readFileSync(join(result.cwd, 'Li2O.html'), 'utf8')).toContain('Stability of Li2O');
    if (hasShared) expectQuotedWords(result);
  },
  'train-a-model.md'(result) {
    expectQuotedWords(result);
    const [, error, baseline] = /test MAE ([\d.]+).*composition only: MAE ([\d.]+)/.exec(result.output);
    expect(Number(error)).toBeLessThan(Number(baseline) / 2);
  },
  'screen-a-family.md'(result) {
    expectQuotedWords(result);
    expect(readFileSync(join(result.cwd, 'ranked.csv'), 'utf8').match(/-from-SrTiO3,/g)).toHaveLength(17);
    const suggested = readdirSync(join(result.cwd, 'to-compute')).sort();
    expect(suggested).toHaveLength(3);
    expect(result.output).toContain('relaxing with nequix-oam-1');
    const screened = result.outputs.find((_, index) => result.commands[index].includes('ranked.csv'));
    expect(screened).not.toContain('not relaxed');
    if (!hasShared) return;
    const filtered = result.outputs.find((_, index) => result.commands[index].includes('--min-gap'));
    expect(filtered.match(/^\w+(?=-from)/gm)).toEqual(['BaZrO3', 'BaHfO3', 'SrHfO3']);
    expect(suggested).toEqual(['SrHfO3', 'SrSnO3', 'SrZrO3'].map((formula) => `${formula}-from-SrTiO3.vasp`));
  },
};

describe(`the tutorials, with ${hasShared ? 'the published potential' : 'a stand-in for the downloads'}`, () => {
  it.each(readdirSync(TUTORIALS))('%s runs as it stands @slow', async (name) => {
    CHECKS[name](await follow(name));
  });
});
