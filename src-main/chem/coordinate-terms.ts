const TERM = /^([+-]*)(?:(\d+(?:\.\d*)?|\.\d+)(?:\/(\d+))?\*?)?([xyz])?(?:\/(\d+))?$/;

/** "1/2-x+y" to its factors of x, y, z and 1. */
export function parseCoordinate(text: string): number[] | undefined {
  const factors = [0, 0, 0, 0];
  for (const term of text.split(/(?<![+-])(?=[+-])/)) {
    const match = TERM.exec(term);
    if (match === null || (match.at(2) ?? match.at(4)) === undefined) return undefined;
    const sign = match[1].split('-').length % 2 === 0 ? -1 : 1;
    const size = Number(match.at(2) ?? 1) / Number(match.at(3) ?? 1) / Number(match.at(5) ?? 1);
    factors['xyz1'.indexOf(match.at(4) ?? '1')] += sign * size;
  }
  return factors.every(Number.isFinite) ? factors : undefined;
}
