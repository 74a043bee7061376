// Which structures a model trained on. Ids differ from one dataset to the next, so it goes by the model's own features.
import type { Composition } from '../../chem/composition.ts';
import { type Atlas, formulaTag, nearestPoints, project } from './atlas.ts';

/** Of a place's distance from the atlas's centre. It allows for points and weights that are stored in 16 bits. */
const SAME_PLACE = 0.005;

const CANDIDATES = 5;

/** `embeddings` are the model's, [structures, features]. */
export function areInAtlas(
  atlas: Atlas,
  structures: readonly { readonly id: string; readonly composition: Composition }[],
  embeddings: Float32Array,
): boolean[] {
  return structures.map(({ id, composition }, row) => {
    const [place, tag] = [project(atlas, embeddings, row), formulaTag(composition)];
    const nearest = nearestPoints(atlas, place, CANDIDATES).find(
      ({ point }) => atlas.formulaTags[point] === tag,
    );
    // The same id also finds a crystal whose geometry its database has revised since.
    return (
      nearest !== undefined &&
      (nearest.distance <= SAME_PLACE * Math.hypot(...place) || atlas.ids[nearest.point] === id)
    );
  });
}
