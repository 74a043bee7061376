import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { stemOf, kindOfName } from '../../formats/file-names.ts';
import { isFailure } from '../../formats/read-structures.ts';
import type { EntryRecord, FileFailure, StructureRecord } from '../../formats/records.ts';
import { framesOf, hasSameAtoms, looksLikeMotion, trajectoryOf } from '../../formats/trajectory.ts';
import { inChunks } from '../../learn/training/step-plan.ts';
import type { ImportSpec } from '../../store/jobs.ts';
import type { Workspace } from '../../store/workspace.ts';

/** A file's structures as they are, or as one entry if they are the frames of a trajectory. */
export function* joinFrames(
  { structures }: Workspace,
  { as, preview, limit = Infinity }: ImportSpec,
  file: string,
  results: Iterable<StructureRecord | FileFailure>,
): Generator<EntryRecord | FileFailure> {
  const held: StructureRecord[] = [];
  let isOpen = as === 'trajectory' || (as === undefined && ['vasp', 'xyz'].includes(kindOfName(file) ?? ''));
  for (const result of results) {
    if (isOpen && !isFailure(result)) {
      isOpen = held.length === 0 || hasSameAtoms(held[0].structure, result.structure);
      if (!isOpen && as === 'trajectory')
        throw new UserError(
          `${file} is no trajectory: frame ${held.length + 1} has other atoms than the first.`,
        );
      if (isOpen && held.push(result) >= limit) break;
      if (isOpen) continue;
      yield* held.splice(0);
    }
    yield result;
  }
  if (held.length < 2 || (as === undefined && !looksLikeMotion(file, held))) {
    yield* held;
    return;
  }
  const keys =
    preview === true ? [] : inChunks(framesOf(held), 500).flatMap((chunk) => structures.add(chunk));
  const warnings =
    as === undefined && kindOfName(file) === 'xyz'
      ? [
          `Its ${counted(held.length, 'frame')} are one entry; to train on them, import the file as structures.`,
        ]
      : [];
  const id = held[0].id.endsWith('#1') ? held[0].id.slice(0, -2) : stemOf(file);
  yield { id, structure: trajectoryOf(held, keys), labels: new Map([['frames', held.length]]), warnings };
}
