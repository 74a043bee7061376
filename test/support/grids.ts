// A ball of charge around each atom of caesium chloride, as VASP and as Gaussian would write it.
const EDGE = 4;
const BOHR = 0.529177210903;

/** e/Å³, at fractions of the cell. The ball around the corner is longer along x. */
export function densityAt(fractions) {
  const squared = (centre, stretch) =>
    fractions.reduce(
      (total, part, axis) =>
        total + ((EDGE * (part - centre - Math.round(part - centre))) / (axis === 0 ? stretch : 1)) ** 2,
      0,
    );
  return 3 * Math.exp(-squared(0.5, 1)) + Math.exp(-squared(0, 1.3));
}

function rowsOf(values, width) {
  return Array.from({ length: Math.ceil(values.length / width) }, (_, row) =>
    values
      .slice(row * width, (row + 1) * width)
      .map((value) => ` ${value.toExponential(7).toUpperCase()}`)
      .join(''),
  );
}

function points(shape, order) {
  const [fast, middle, slow] = order;
  return Array.from({ length: shape[0] * shape[1] * shape[2] }, (_, at) => {
    const index = {
      [fast]: at % shape[fast],
      [middle]: Math.floor(at / shape[fast]) % shape[middle],
      [slow]: Math.floor(at / (shape[fast] * shape[middle])),
    };
    return densityAt(shape.map((count, axis) => index[axis] / count));
  });
}

export function chgcar(shape = [12, 14, 16], hasSpin = true) {
  const values = points(shape, [0, 1, 2]).map((value) => value * EDGE ** 3);
  const augmentation = ['augmentation occupancies   1   3', ' 0.1E+00 0.2E+00 -0.3E-01'];
  const spin = [
    ' 0.1E+01 0.1E+01',
    ` ${shape.join('  ')}`,
    ...rowsOf(
      values.map((value) => -value / 2),
      5,
    ),
    ...augmentation,
  ];
  const head = [
    'CsCl',
    '1.0',
    '4 0 0',
    '0 4 0',
    '0 0 4',
    'Cs Cl',
    '1 1',
    'Direct',
    '0 0 0',
    '0.5 0.5 0.5',
    ' ',
  ];
  return [
    ...head,
    ` ${shape.join('  ')}`,
    ...rowsOf(values, 5),
    ...augmentation,
    ...(hasSpin ? spin : []),
    '',
  ].join('\n');
}

export function cube(shape = [12, 14, 16], origin = 0) {
  const axes = shape.map((count, axis) =>
    [count, ...[0, 1, 2].map((other) => (other === axis ? EDGE / count / BOHR : 0))].join(' '),
  );
  const atoms = ['55 55.0 0 0 0', `17 17.0 ${new Array(3).fill(EDGE / 2 / BOHR).join(' ')}`];
  return [
    'CsCl',
    'density',
    `2 ${origin} 0.0 0.0`,
    ...axes,
    ...atoms,
    ...rowsOf(points(shape, [2, 1, 0]), 6),
    '',
  ].join('\n');
}
