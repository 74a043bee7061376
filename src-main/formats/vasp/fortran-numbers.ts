// Fortran writes numbers into fields of a fixed width. One that fills its field touches the one before it, and one
// that does not fit becomes asterisks.

const [SPACE, MINUS, POINT, ZERO] = [' ', '-', '.', '0'].map((letter) => letter.charCodeAt(0));

/** Up to here, the digits and the power of ten are exact, so that their quotient is rounded correctly. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, power) =>
  Number(`1e${String(power)}`),
);

/** Several times as fast as splitting. Undefined unless the text is only plain decimals and spaces. */
function plainNumbers(text: string): number[] | undefined {
  const numbers: number[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) === SPACE) continue;
    const isNegative = text.charCodeAt(at) === MINUS;
    let value = 0;
    let digits = 0;
    let point = -1;
    for (at += Number(isNegative); at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        value = 10 * value + (code - ZERO);
        digits++;
      } else if (code === POINT && point < 0) point = digits;
      else if (code === SPACE) break;
      else return undefined;
    }
    if (digits === 0 || digits > MOST_DIGITS) return undefined;
    numbers.push((isNegative ? 0 - value : value) / POWERS_OF_TEN[point < 0 ? 0 : digits - point]);
  }
  return numbers;
}

/** "0.500100.250" is 0.500 and 100.250: neighbours have as many decimals as the last of them. */
function splitTouching(field: string): string[] {
  const parts = field.split('.');
  if (parts.length < 3) return [field];
  const decimals = parts[parts.length - 1].length;
  return parts
    .slice(1)
    .map(
      (part, index) => `${index === 0 ? parts[0] : parts[index].slice(decimals)}.${part.slice(0, decimals)}`,
    );
}

/** A word, or a run of asterisks, which may stand for several numbers, is one NaN. */
export function fortranNumbers(text: string): number[] {
  return (
    plainNumbers(text) ??
    (text.match(/\*+|[+-]?[\d.]+(?:[ED][+-]?\d+)?|[+-]?[^\s\d*+-]+/gi) ?? [])
      .flatMap(splitTouching)
      .map((field) => Number(field.replace(/d/i, 'e')))
  );
}
