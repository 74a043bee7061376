/** The usual name of each functional, with what the codes call it, in capitals and without punctuation. */
const SPELLINGS = {
  LDA: 'LDA PZ PADE SLAPZ SLAPZNOGXNOGC SLAPW SLAPWNOGXNOGC PWLDA PZLDA LOCALDENSITYAPPROXIMATION',
  PBE: 'PBE SLAPWPBXPBC SLAPWPBEPBE PERDEWBURKEERNZERHOF',
  PBEsol: 'PBESOL SLAPWPSXPSC PBEFORSOLIDS2008',
  RPBE: 'RPBE REVISEDPERDEWBURKEERNZERHOF',
  revPBE: 'REVPBE SLAPWREVXPBC',
  PW91: 'PW91 SLAPWGGXGGC PERDEWWANG1991 PW91GGA',
  BLYP: 'BLYP SLALYPB88BLYP BECKE88LYP',
  TPSS: 'TPSS SLAPWTPSSTPSS',
  SCAN: 'SCAN MGGAXSCANMGGACSCAN',
  rSCAN: 'RSCAN',
  r2SCAN: 'R2SCAN MGGAXR2SCANMGGACR2SCAN',
  HSE06: 'HSE HSE06 HYBRIDHSE06',
  PBE0: 'PBE0 HYBRIDPBE0',
  B3LYP: 'B3LYP HYBRIDB3LYP',
};

const USUAL_NAMES = new Map(
  Object.entries(SPELLINGS).flatMap(([usual, names]) => names.split(' ').map((name) => [name, usual])),
);

/** In the field's usual spelling, or else in the code's own. */
export function functionalName(name: string): string {
  return (
    USUAL_NAMES.get(name.toUpperCase().replace(/NONE|[^A-Z\d]/g, '')) ?? name.trim().replace(/\s+/g, ' ')
  );
}
