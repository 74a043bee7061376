import { readFileSync } from 'node:fs';
import { startService } from './service.ts';
import { sharedPath } from './shared.ts';

/** A few rows with the columns of the Materials Project's table. The energies are made up. */
export const PHASE_TABLE = `material_id,formula,energy_per_atom,formation_energy_per_atom,energy_above_hull,decomposition_enthalpy,energy_type,spacegroup_symbol,protostructure_spglib,n_sites,protostructure_moyo
mp-1,NaN,-4.1,0.7,0.9,0.9,GGA,Fm-3m,AB_cF8_225_a_b:N-Na,2,AB_cF8_225_a_b:N-Na
mp-2,Fe(NO3)3,-6.2,-0.8,0.0,-0.1,GGA+U,P2_1/c,AB3C9_mP52_14_e_3e_9e:Fe-N-O,52,
mp-3,Na2O,-3.8,-1.4,0.0,,GGA,,,3,
`;

export function publishedWeights(file) {
  return readFileSync(sharedPath('data', 'potentials', file));
}

/** An answer that sends the first bytes of a file, and is then cut or goes silent. */
export function breaksOff(content, bytes, how: 'cut' | 'stall') {
  return { headers: { 'Content-Length': content.length }, body: content.subarray(0, bytes), [how]: true };
}

/** Becomes the mirror. Like the publishers it redirects, to an address that honours ranges. */
export async function startMirror(contentOf) {
  const service = await startService(({ url, headers }) => {
    if (!url.pathname.startsWith('/store/'))
      return { status: 302, headers: { Location: `/store${url.pathname}` } };
    const content = contentOf(url.pathname.slice('/store/'.length));
    if (content === undefined) return { status: 404 };
    const from = Number(/\d+/.exec(headers.range ?? '0'));
    if (from >= content.length) return { status: 416 };
    const range = { 'Content-Range': `bytes ${from}-${content.length - 1}/${content.length}` };
    return from === 0 ? { body: content } : { status: 206, headers: range, body: content.subarray(from) };
  });
  process.env.LATTICEWORK_MIRROR = `${service.address}/`;
  return service;
}
