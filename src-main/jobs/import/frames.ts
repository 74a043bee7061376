import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { NOT_CONVERGED } from '../../formats/calculation-labels.ts';
import { stemOf } from '../../formats/file-names.ts';
import { isFailure, type Sequence } from '../../formats/read-structures.ts';
import type { EntryRecord, FileFailure, StructureRecord } from '../../formats/records.ts';
import {
  hasSameAtoms,
  LEAST_LOOSE_FRAMES,
  looksLikeMotion,
  mayBeMoment,
  TrajectoryBuilder,
} from '../../formats/trajectory.ts';
import type { ImportSpec } from '../../store/jobs.ts';
import type { Workspace } from '../../store/workspace.ts';
import type { Frame } from '../../subjects/subjects.ts';

type Results = Iterable<StructureRecord | FileFailure, void>;

interface FramesOfFile {
  readonly name: string;
  readonly records: Results;
  readonly sequence?: Sequence;
  /** Reads it from the start, if it turns out late to be no trajectory. */
  readonly again: () => Results;
}

/** A number is how many frames have been read, now and then, so that the job can show progress and stop. */
type Joined = Generator<EntryRecord | FileFailure | number, void>;

const FRAMES_BETWEEN_REPORTS = 64;

function entryOf(
  builder: TrajectoryBuilder,
  file: string,
  isRun: boolean,
  notes: readonly string[] = [],
): EntryRecord {
  const { first, last, count } = builder;
  if (count === 1) return first;
  const id = first.id.endsWith('#1') || isRun ? first.id.replace(/#1$/, '') : stemOf(file);
  const structure = builder.finish(isRun);
  const unconverged = structure.unconverged?.length ?? 0;
  const warnings = [
    ...new Set([...first.warnings, ...last.warnings].filter((warning) => warning !== NOT_CONVERGED)),
    ...(unconverged > 0
      ? [
          `The electrons did not converge in ${String(unconverged)} of its ${counted(count, 'step')}${last.warnings.includes(NOT_CONVERGED) ? ', the last among them' : ''}.`,
        ]
      : []),
    ...notes,
  ];
  const labels = new Map([...(isRun ? last.labels : []), ['frames', count]]);
  return { ...(isRun && last), id, structure, labels, warnings };
}

/** One entry for the run, or one for each stretch of it that has the same atoms. */
function* joinRun(
  { name, records }: FramesOfFile,
  store: (frames: readonly Frame[]) => string[],
  limit: number,
): Joined {
  let builder: TrajectoryBuilder | undefined;
  for (const result of records) {
    if (isFailure(result)) {
      yield result;
      continue;
    }
    if (builder !== undefined && !hasSameAtoms(builder.first.structure, result.structure)) {
      yield entryOf(builder, name, true);
      builder = undefined;
    }
    builder ??= new TrajectoryBuilder(result, store);
    builder.add(result);
    if (builder.count >= limit) break;
    if (builder.count % FRAMES_BETWEEN_REPORTS === 0) yield builder.count;
  }
  if (builder !== undefined) yield entryOf(builder, name, true);
}

/** A file's structures as they are, or as one entry if they are the frames of a trajectory. */
export function* joinFrames(
  { structures }: Workspace,
  { as, preview, limit = Infinity }: ImportSpec,
  file: FramesOfFile,
): Joined {
  const { name, records, sequence } = file;
  if (as !== 'trajectory' && (as !== undefined || sequence === undefined)) {
    yield* records;
    return;
  }
  const store = (frames: readonly Frame[]): string[] => (preview === true ? [] : structures.add(frames));
  if (sequence === 'run') {
    yield* joinRun(file, store, limit);
    return;
  }
  const isGuess = as === undefined && sequence === 'frames';
  const [start, failures]: [StructureRecord[], FileFailure[]] = [[], []];
  let builder: TrajectoryBuilder | undefined;
  for (const result of records) {
    if (isFailure(result)) {
      failures.push(result);
      continue;
    }
    builder ??= new TrajectoryBuilder(result, store);
    const isAlike = hasSameAtoms(builder.first.structure, result.structure);
    if (!isAlike && as === 'trajectory')
      throw new UserError(
        `${name} is no trajectory: frame ${builder.count + 1} has other atoms than the first.`,
      );
    if (builder.count < LEAST_LOOSE_FRAMES) start.push(result);
    const stands =
      builder.count + 1 === LEAST_LOOSE_FRAMES && !looksLikeMotion(start.map(({ structure }) => structure));
    if (!isAlike || (isGuess && (stands || (builder.count > 0 && !mayBeMoment(result))))) {
      yield* file.again();
      return;
    }
    builder.add(result);
    if (builder.count >= limit) break;
    if (builder.count % FRAMES_BETWEEN_REPORTS === 0) yield builder.count;
  }
  yield* failures;
  if (builder === undefined || (isGuess && builder.count < LEAST_LOOSE_FRAMES)) {
    yield* start;
    return;
  }
  const note = `Its ${counted(builder.count, 'frame')} are one entry; to train on them, import the file as structures.`;
  yield entryOf(builder, name, false, isGuess ? [note] : []);
}
