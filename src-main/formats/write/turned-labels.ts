import { fromVoigt, toVoigt } from '../../chem/calculation.ts';
import { cellParameters, type Lattice, latticeFromParameters, reciprocal } from '../../chem/lattice.ts';
import { combineRows, dotRows, mapRows, type Vec3, vectorAt } from '../../chem/vector.ts';
import { groupLabels } from '../array-labels.ts';
import { type Labelled, tensorLabels, vectorLabels } from '../calculation-labels.ts';
import type { Labels, SiteLabels } from '../records.ts';
import { transpose } from '../../chem/matrix.ts';

/** A CIF keeps only the lengths and angles of its right-handed `cell`, so vectors and tensors must turn with that cell. */
export function inStandardOrientation(
  record: Labelled,
  cell: Lattice,
): { labels: Labels; siteLabels: SiteLabels } {
  const { scalars, tensors, siteScalars, siteVectors } = groupLabels(record);
  const [standard, inverse] = [latticeFromParameters(cellParameters(cell)) ?? cell, reciprocal(cell)];
  const turn = (vector: Vec3): Vec3 => combineRows(standard, dotRows(inverse, vector));
  for (const [name, tensor] of tensors) {
    const turned = mapRows(transpose(mapRows(fromVoigt(tensor), turn)), turn);
    for (const pair of tensorLabels(name, toVoigt(turned))) scalars.set(...pair);
  }
  for (const [name, rows] of siteVectors) {
    const turned = Array.from({ length: rows.length / 3 }, (_, site) => turn(vectorAt(rows, site))).flat();
    for (const pair of vectorLabels(name, turned)) siteScalars.set(...pair);
  }
  return { labels: scalars, siteLabels: siteScalars };
}
