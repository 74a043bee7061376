import { parseField } from '../numbers.ts';

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|\*\*|sqrt|./g;

/** Also keeps the recursion shallow. */
const LONGEST_EXPRESSION = 80;

/** A number as DFT codes take it in their inputs: 0.5, 5d-1, 1/2 or 1/2*3^(-1/2). Undefined for anything else. */
export function parseArithmetic(text: string): number | undefined {
  const plain = parseField(text);
  if (plain !== undefined || text.length > LONGEST_EXPRESSION) return plain;
  const tokens: string[] = text.toLowerCase().match(TOKEN) ?? [];
  const takes = (token: string): boolean => tokens[0] === token && tokens.shift() === token;
  function operand(): number {
    if (takes('sqrt')) return Math.sqrt(operand());
    if (!takes('(')) return Number(tokens.shift()?.replace('d', 'e'));
    const value = sum();
    return takes(')') ? value : NaN;
  }
  function power(): number {
    if (takes('-')) return -power();
    if (takes('+')) return power();
    const base = operand();
    return takes('^') || takes('**') ? base ** power() : base;
  }
  function product(): number {
    let value = power();
    while (tokens[0] === '*' || tokens[0] === '/')
      value = tokens.shift() === '*' ? value * power() : value / power();
    return value;
  }
  function sum(): number {
    let value = product();
    while (tokens[0] === '+' || tokens[0] === '-') value += product();
    return value;
  }
  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? value : undefined;
}
