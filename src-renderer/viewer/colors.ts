import { element } from '../../src-main/chem/elements.ts';

export function elementColor(atomicNumber: number): string {
  return `#${element(atomicNumber).color.toString(16).padStart(6, '0')}`;
}
