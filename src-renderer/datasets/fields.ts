import type { Field } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { showHeading } from '../shared/format.ts';

export interface NamedField {
  readonly field: Field;
  readonly heading: string;
  readonly isNumber: boolean;
}

/** The labels, then the number of sites. */
export function fieldsOf({ labels }: DatasetView): NamedField[] {
  return [
    ...labels.map(({ id, name, unit, numbers, count }) => ({
      field: id,
      heading: showHeading(name, unit),
      isNumber: 2 * numbers > count,
    })),
    { field: 'sites', heading: 'sites in the cell', isNumber: true },
  ];
}

export function headingOf(dataset: DatasetView, field: Field | undefined): string {
  return fieldsOf(dataset).find((other) => other.field === field)?.heading ?? '';
}
