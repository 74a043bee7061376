import { z } from 'zod';
import { isList, isRecord } from './decode.ts';

/** ASE has wrapped its arrays in several ways over the years. */
export function flatten(value: unknown): unknown {
  if (isRecord(value)) return flatten(isList(value.__ndarray__) ? value.__ndarray__[2] : value.array);
  if (typeof value === 'boolean') return [Number(value)];
  return isList(value)
    ? value.flat(2).map((item) => (typeof item === 'boolean' ? Number(item) : item))
    : value;
}

export const numberArray = z.preprocess(flatten, z.array(z.number()));
