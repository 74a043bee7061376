/** A typed value as a cell. A fraction gets an exponent, which no guess at a column's decimal mark can misread. */
export function cellText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number')
    return !Number.isFinite(value) ? '' : Number.isInteger(value) ? String(value) : value.toExponential();
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace('T00:00:00.000Z', '');
  return value === null || value === undefined
    ? ''
    : JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? Number(part) : part));
}
