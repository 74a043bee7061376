import { CHANNEL_STEP } from '../nqx.ts';

/** Each entry of one of a model's arrays, times `factor`, goes to the float at its row's place plus its column's. */
export interface Placement {
  /** In the order of `arraysOf`. */
  readonly array: number;
  readonly factor: number;
  readonly rowPlaces: Int32Array;
  readonly columnPlaces: Int32Array;
  /** A transposed copy has no gradient of its own. */
  readonly isCopy: boolean;
}

/** A panel at a time, which keeps both sides in the cache. */
export function pack(
  { factor, rowPlaces, columnPlaces }: Placement,
  values: Float32Array,
  floats: Float32Array,
): void {
  const [rows, columns] = [rowPlaces.length, columnPlaces.length];
  for (let first = 0; first < columns; first += CHANNEL_STEP) {
    const end = Math.min(columns, first + CHANNEL_STEP);
    for (let row = 0; row < rows; row++)
      for (let column = first, place = rowPlaces[row]; column < end; column++)
        floats[place + columnPlaces[column]] = factor * values[row * columns + column];
  }
}

/** The transpose of `pack`, for gradients. */
export function unpack(
  { factor, rowPlaces, columnPlaces }: Placement,
  values: Float32Array,
  floats: Float32Array,
): void {
  const [rows, columns] = [rowPlaces.length, columnPlaces.length];
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0, place = rowPlaces[row]; column < columns; column++)
      values[at++] = factor * floats[place + columnPlaces[column]];
}
