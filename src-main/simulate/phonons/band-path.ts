// The standard path through the Brillouin zone: that of Setyawan and Curtarolo (Comput. Mater. Sci. 49, 299, 2010), and
// for monoclinic and triclinic crystals that of Hinuma et al. (Comput. Mater. Sci. 128, 140, 2017).
import { cellParameters, type Lattice, reciprocal, reduceLattice } from '../../chem/lattice.ts';
import { product } from '../../chem/matrix.ts';
import { PERIODIC } from '../../chem/structure.ts';
import { combineRows, type Mat3, norm, UNIT_VECTORS, type Vec3 } from '../../chem/vector.ts';

/** The conventional cell of the International Tables, and its Bravais lattice, such as "cF". */
export interface BravaisCell {
  readonly type: string;
  readonly conventional: Lattice;
}

export interface SpecialPoint {
  readonly name: string;
  readonly waveVector: Vec3;
}

/** The names along the path with a bar at each jump, and the points in the primitive cell's reciprocal basis. */
type Path = readonly [names: string, points: Readonly<Partial<Record<string, Vec3>>>];

const [H, Q, T] = [1 / 2, 1 / 4, 1 / 3];

/** The primitive cell in terms of the conventional one. */
// prettier-ignore
const CENTRINGS: Partial<Record<string, Mat3>> = {
  F: [[0, H, H], [H, 0, H], [H, H, 0]],
  I: [[-H, H, H], [H, -H, H], [H, H, -H]],
  R: [[2 * T, T, T], [-T, T, T], [-T, -2 * T, T]],
  oS: [[H, -H, 0], [H, H, 0], [0, 0, 1]],
  mS: [[H, H, 0], [-H, H, 0], [0, 0, 1]],
};

/** From the squares of the conventional cell's edges, and the cosine of the one angle that is free. */
// prettier-ignore
const PATHS: Record<string, (a: number, b: number, c: number, cosine: number) => Path> = {
  cP: () => ['Γ X M Γ R X|M R', { X: [0, H, 0], M: [H, H, 0], R: [H, H, H] }],
  cF: () => ['Γ X W K Γ L U W L K|U X',
    { K: [3 / 8, 3 / 8, 3 / 4], L: [H, H, H], U: [5 / 8, Q, 5 / 8], W: [H, Q, 3 / 4], X: [H, 0, H] }],
  cI: () => ['Γ H N Γ P H|P N', { H: [H, -H, H], P: [Q, Q, Q], N: [0, 0, H] }],
  tP: () => ['Γ X M Γ Z R A Z|X R|M A', { A: [H, H, H], M: [H, H, 0], R: [0, H, H], X: [0, H, 0], Z: [0, 0, H] }],
  tI(a, _, c) {
    const [eta, zeta] = [(1 + Math.min(c / a, a / c)) / 4, a / (2 * c)];
    const common = { N: [0, H, 0], P: [Q, Q, Q], X: [0, 0, H] } as const;
    return c < a
      ? ['Γ X M Γ Z P N Z₁ M|X P', { ...common, M: [-H, H, H], Z: [eta, eta, -eta], 'Z₁': [-eta, 1 - eta, eta] }]
      : ['Γ X Y Σ Γ Z Σ₁ N P Y₁ Z|X P', { ...common, Σ: [-eta, eta, eta], 'Σ₁': [eta, 1 - eta, -eta],
          Y: [-zeta, zeta, H], 'Y₁': [H, H, -zeta], Z: [H, H, -H] }];
  },
  oP: () => ['Γ X S Y Γ Z U R T Z|Y T|U X|S R',
    { R: [H, H, H], S: [H, H, 0], T: [0, H, H], U: [H, 0, H], X: [H, 0, 0], Y: [0, H, 0], Z: [0, 0, H] }],
  oF(a, b, c) {
    const [zeta, eta] = [(1 + a / b - a / c) / 4, (1 + a / b + a / c) / 4];
    const [phi, delta] = [(1 + c / b - c / a) / 4, (1 + b / a - b / c) / 4];
    const common = { L: [H, H, H], Y: [H, 0, H], Z: [H, H, 0] } as const;
    return 1 / a >= 1 / b + 1 / c
      ? ['Γ Y T Z Γ X A₁ Y|T X₁|X A Z|L Γ', { ...common, A: [H, H + zeta, zeta], 'A₁': [H, H - zeta, 1 - zeta],
          T: [1, H, H], X: [0, eta, eta], 'X₁': [1, 1 - eta, 1 - eta] }]
      : ['Γ Y C D X Γ Z D₁ H C|C₁ Z|X H₁|H Y|L Γ', { ...common, C: [H, H - zeta, 1 - zeta], 'C₁': [H, H + zeta, zeta],
          D: [H - delta, H, 1 - delta], 'D₁': [H + delta, H, delta], H: [1 - phi, H - phi, H],
          'H₁': [phi, H + phi, H], X: [0, H, H] }];
  },
  oI(a, b, c) {
    const [zeta, eta, delta, mu] = [(1 + a / c) / 4, (1 + b / c) / 4, (b - a) / (4 * c), (a + b) / (4 * c)];
    return ['Γ X L T W R X₁ Z Γ Y S W|L₁ Y|Y₁ Z', { L: [-mu, mu, H - delta], 'L₁': [mu, -mu, H + delta],
      R: [0, H, 0], S: [H, 0, 0], T: [0, 0, H], W: [Q, Q, Q], X: [-zeta, zeta, zeta], 'X₁': [zeta, 1 - zeta, -zeta],
      Y: [eta, -eta, eta], 'Y₁': [1 - eta, eta, -eta], Z: [H, H, -H] }];
  },
  oS(a, b) {
    const zeta = (1 + a / b) / 4;
    return ['Γ X S R A Z Γ Y X₁ A₁ T Y|Z T', { A: [zeta, zeta, H], 'A₁': [-zeta, 1 - zeta, H], R: [0, H, H],
      S: [0, H, 0], T: [-H, H, H], X: [zeta, zeta, 0], 'X₁': [-zeta, 1 - zeta, 0], Y: [-H, H, 0], Z: [0, 0, H] }];
  },
  hP: () => ['Γ M K Γ A L H A|L M|K H', { A: [0, 0, H], H: [T, T, H], K: [T, T, 0], L: [H, 0, H], M: [H, 0, 0] }],
  hR(a, _, c) {
    const cosine = (2 * c - 3 * a) / (2 * c + 6 * a);
    const eta = cosine > 0 ? (1 + 4 * cosine) / (2 + 4 * cosine) : (1 + cosine) / (2 - 2 * cosine);
    const nu = 3 / 4 - eta / 2;
    return cosine > 0
      ? ['Γ L B₁|B Z Γ X|Q F P₁ Z|L P', { B: [eta, H, 1 - eta], 'B₁': [H, 1 - eta, eta - 1], F: [H, H, 0], L: [H, 0, 0],
          P: [eta, nu, nu], 'P₁': [1 - nu, 1 - nu, 1 - eta], Q: [1 - nu, nu, 0], X: [nu, 0, -nu], Z: [H, H, H] }]
      : ['Γ P Z Q Γ F P₁ Q₁ L Z', { F: [H, -H, 0], L: [H, 0, 0], P: [1 - nu, -nu, 1 - nu], 'P₁': [nu, nu - 1, nu - 1],
          Q: [eta, eta, eta], 'Q₁': [1 - eta, -eta, -eta], Z: [H, -H, H] }];
  },
  mP: () => ['Γ Z D B Γ A E Z C₂ Y₂ Γ',
    { Z: [0, H, 0], D: [0, H, H], B: [0, 0, H], A: [-H, 0, H], E: [-H, H, H], 'C₂': [-H, H, 0], 'Y₂': [-H, 0, 0] }],
  mS(a, b, c, cosine) {
    const [sine2, lean] = [1 - cosine ** 2, Math.sqrt(a / c) * cosine];
    const common = { A: [0, 0, H], 'L₂': [0, H, H], 'M₂': [-H, H, H], 'V₂': [0, H, 0], Y: [H, H, 0] } as const;
    const psi = 3 / 4 - b / (4 * a * sine2);
    const [phi, rho] = [psi - (3 / 4 - psi) * lean, 3 / 4 - (b * (1 + lean)) / (4 * a * sine2)];
    if (b < a * sine2)
      return ['Γ C|C₂ Y₂ Γ M₂ D|D₂ A Γ|L₂ Γ V₂', { ...common, 'Y₂': [-H, H, 0], C: [1 - psi, 1 - psi, 0],
        'C₂': [psi - 1, psi, 0], D: [phi - 1, phi, H], 'D₂': [1 - phi, 1 - phi, H] }];
    return (a * sine2) / b - lean <= 1
      ? ['Γ Y M A Γ|L₂ Γ V₂', { ...common, M: [H, H, H] }]
      : ['Γ A I₂|I M₂ Γ Y|L₂ Γ V₂', { ...common, I: [rho - 1, rho, H], 'I₂': [1 - rho, 1 - rho, H] }];
  },
  aP: () => ['Γ X|Y Γ Z|R Γ T|U Γ V',
    { X: [H, 0, 0], Y: [0, H, 0], Z: [0, 0, H], R: [H, H, H], T: [0, H, H], U: [H, 0, H], V: [H, H, 0] }],
};

/** Orthorhombic paths want the edges by rising length, apart from the one across a centred face. */
function orderedAxes(type: string, [a, b, c]: Lattice): Lattice {
  const byLength = (rows: Vec3[]): Vec3[] => rows.sort((u, v) => norm(u) - norm(v));
  if (!type.startsWith('o')) return [a, b, c];
  const [first, second, third] =
    type === 'oA' ? [...byLength([b, c]), a] : type === 'oC' ? [...byLength([a, b]), c] : byLength([a, b, c]);
  return [first, second, third];
}

/** Its unbroken stretches. */
export function bandPath({ type, conventional }: BravaisCell): SpecialPoint[][] {
  const [cell, kind] = [orderedAxes(type, conventional), type.replace(/[AC]/, 'S')];
  const { lengths, angles } = cellParameters(cell);
  const [a, b, c] = lengths.map((length) => length ** 2);
  const [names, points] = PATHS[kind](a, b, c, Math.cos((angles[1] * Math.PI) / 180));
  const basis = reciprocal(product(CENTRINGS[kind] ?? CENTRINGS[kind[1]] ?? UNIT_VECTORS, cell));
  const axes = kind === 'aP' ? reduceLattice(basis, PERIODIC) : basis;
  return names
    .split('|')
    .map((stretch) =>
      stretch.split(' ').map((name) => ({ name, waveVector: combineRows(axes, points[name] ?? [0, 0, 0]) })),
    );
}
