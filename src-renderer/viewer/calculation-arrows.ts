import { type ArrowSet, longestOf } from './arrows.ts';

/** Smaller forces (eV/Å) and moments (µB) never get a long arrow, or the noise of a relaxed cell would look large. */
const [LEAST_FULL_FORCE, LEAST_FULL_MOMENT] = [0.5, 1];

/** `largest` is that of the whole run, if this is one frame of it. */
export function forceArrows(vectors: Float64Array, largest = longestOf(vectors)): ArrowSet {
  return {
    name: 'force',
    unit: 'eV/Å',
    vectors,
    fullSize: Math.max(LEAST_FULL_FORCE, largest),
    color: '#f59e0b',
  };
}

/** `moments` are [sites] if collinear, else [sites, 3]. Nothing, if the structure is not magnetic. */
export function momentArrows(
  moments: ArrayLike<number>,
  sites: number,
  { largest, isInitial = false }: { largest?: number; isInitial?: boolean } = {},
): ArrowSet[] {
  const isCollinear = moments.length === sites;
  const vectors = isCollinear
    ? new Float64Array(3 * sites).map((_, cell) => (cell % 3 === 2 ? moments[(cell - 2) / 3] : 0))
    : Float64Array.from(moments);
  const size = largest ?? longestOf(vectors);
  if (!(size > 0)) return [];
  return [
    {
      name: isInitial ? 'initial magnetic moment' : 'magnetic moment',
      unit: 'µB',
      vectors,
      fullSize: Math.max(LEAST_FULL_MOMENT, size),
      color: '#2f74ff',
      downColor: isCollinear ? '#ff6fd8' : undefined,
      isCentred: true,
    },
  ];
}
