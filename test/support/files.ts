import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { pack } from 'tar-stream';

const root = mkdtempSync(join(tmpdir(), 'latticework-test-'));

export function removeTestFolders() {
  rmSync(root, { recursive: true, force: true });
}

process.on('exit', removeTestFolders);

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, 'folder-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function zipOf(files, options = {}) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), options));
}

export async function tarGzOf(files) {
  const archive = pack();
  for (const [name, content] of Object.entries(files)) archive.entry({ name }, content);
  archive.finalize();
  return gzipSync(await buffer(archive));
}

export function rockSaltCif({
  a = 5.64,
  cation = 'Na',
  anion = 'Cl',
  symmetry = "_symmetry_space_group_name_H-M 'F m -3 m'",
} = {}) {
  return `data_rock_salt
_cell_length_a ${a}
_cell_length_b ${a}
_cell_length_c ${a}
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 90
${symmetry}
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
${cation}1 0 0 0
${anion}1 0.5 0.5 0.5
`;
}

/** One extended XYZ frame of a caesium chloride structure. */
export function frameOf(comment, { a = 4, first = 'Cs', second = 'Cl' } = {}) {
  return `2\nLattice="${a} 0 0 0 ${a} 0 0 0 ${a}" ${comment}\n${first} 0 0 0\n${second} ${a / 2} ${a / 2} ${a / 2}\n`;
}
