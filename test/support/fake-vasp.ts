// VASP is licensed, so this stands in for it: it reads a folder's inputs and writes a vasprun.xml that echoes them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const rows = (name, lines) =>
  `<varray name="${name}">\n${lines.map((line) => `<v>${line}</v>\n`).join('')}</varray>`;
const table = (name, cells) =>
  `<array name="${name}"><set>\n${cells.map((row) => `<rc><c>${row.join('</c><c>')}</c></rc>\n`).join('')}</set></array>`;

/** There is an ionic step for each of the `energies`, in eV. `tags` and `potcars` replace those of the inputs. */
export function runFakeVasp(folder, energies, { tags = {}, potcars = undefined, isKilled = false } = {}) {
  const [incar, kpoints, poscar, spec] = ['INCAR', 'KPOINTS', 'POSCAR', 'POTCAR.spec'].map((name) =>
    readFileSync(join(folder, name), 'utf8').trim().split('\n'),
  );
  const [symbols, counts] = [5, 6].map((line) => poscar[line].trim().split(/\s+/));
  const atoms = symbols.flatMap((symbol, type) => Array(Number(counts[type])).fill([symbol, type + 1]));
  const settings = { ...Object.fromEntries(incar.map((line) => line.split(' = '))), ...tags };
  const steps = energies.map((energy, step) => {
    const energyPart = `<energy><i name="e_fr_energy">${energy}</i><i name="e_0_energy">${energy}</i></energy>`;
    const forces = atoms.map((_, atom) => `${(-1) ** atom * 0.8 * 0.1 ** step} 0 0`);
    return `<calculation>
${`<scstep>${energyPart}</scstep>\n`.repeat(5)}<structure>
<crystal>${rows('basis', poscar.slice(2, 5))}</crystal>
${rows('positions', poscar.slice(8))}
</structure>
${rows('forces', forces)}
${rows('stress', ['1 0 0', '0 1 0', '0 0 1'])}
${energyPart}
</calculation>`;
  });
  const lines = [
    '<?xml version="1.0" encoding="ISO-8859-1"?>',
    '<modeling>',
    '<incar>',
    ...Object.entries(settings).map(([tag, value]) => `<i name="${tag}">${value}</i>`),
    '</incar>',
    `<kpoints><generation><v name="divisions">${kpoints[3]}</v></generation></kpoints>`,
    '<atominfo>',
    table('atoms', atoms),
    table(
      'atomtypes',
      (potcars ?? spec).map((potcar) => [`PAW_PBE ${potcar} 06Sep2000`]),
    ),
    '</atominfo>',
    ...steps,
    isKilled ? '<calculation>' : '</modeling>',
  ];
  writeFileSync(join(folder, 'vasprun.xml'), lines.join('\n'));
}
