const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** A finite decimal number, also with Fortran's D exponent or a typographic minus. Never NaN, hex or "" as 0. */
export function parseNumber(text: string): number | undefined {
  let plain = text;
  if (!DECIMAL.test(plain)) {
    plain = text.replace(/[−–]/g, '-').replace(/(?<=\.\d*)[dD](?=[+-]?\d+$)|\*\^/, 'e');
    if (!DECIMAL.test(plain)) return undefined;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : undefined;
}

/** For fields that blanks separate, where a comma can only be a decimal comma. */
export function parseField(text: string): number | undefined {
  return parseNumber(text) ?? parseNumber(text.replace(',', '.'));
}
