// The printed output of a DFT code is read by rules, each of which knows one kind of line or table.
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { attempt } from '../attempt.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { CUT_SHORT, framesOfRun, type RunEnding } from '../runs.ts';
import { LineCursor } from '../text.ts';
import { detached } from '../line-scanner.ts';
import { RunLog } from './run-log.ts';
import { RunState } from './run-state.ts';

/** A pattern for a trimmed line, without flags, and what to do with its groups. The first that matches is used. */
export type Rule = readonly [RegExp, (match: RegExpExecArray) => unknown];

export interface OutputDialect {
  readonly code: string;
  /** Where the code writes the positions that its output lacks. */
  readonly trajectory?: string;
  /** In a line that each run prints once, at its start and at its end. */
  readonly words: { readonly first: RegExp; readonly last: RegExp };
  readonly rules: (log: RunLog, run: RunState) => readonly Rule[];
}

/** A queue's farewell, or the top of the next run's banner, may follow the place where a run broke off. */
const LINES_AFTER_A_BREAK = 60;

const NO_ENERGY = 'The run printed no total energy, so only its structure was read.';

function* stepsOf(log: RunLog, run: RunState, dialect: OutputDialect): Generator<ParsedStructure, RunEnding> {
  const rules = dialect.rules(log, run);
  const anyRule = new RegExp(rules.map(([{ source }]) => source).join('|'));
  const apply = (text: string): void => {
    for (const [pattern, act] of rules) {
      const match = pattern.exec(text);
      if (match === null) continue;
      act(match);
      return;
    }
  };
  let isBroken = false;
  for (let text = log.next(); text !== undefined; text = log.next()) {
    if (!anyRule.test(text)) continue;
    const fault = attempt(log.line, apply.bind(undefined, detached(text)));
    yield* run.ready.splice(0);
    if (!(fault instanceof FileError)) continue;
    const { line } = log;
    while (log.next() !== undefined);
    isBroken = true;
    if (!log.isFinished && log.line - line <= LINES_AFTER_A_BREAK) continue;
    // The fault lies in the move to the next step, and takes nothing from this one.
    if (run.step.isWhole === true) run.endStep();
    yield* run.ready.splice(0);
    throw fault;
  }
  const isCutShort = !log.isFinished || run.isStopped;
  const fault = attempt(undefined, () => {
    if (!isCutShort || (run.isGeometryKnown && (isBroken ? run.step.isWhole : run.isStepWhole())))
      run.endStep();
    if (!isCutShort && run.frameCount + run.stepsWithoutGeometry === 0) run.addFrame([NO_ENERGY]);
  });
  if (fault instanceof FileError) throw fault;
  yield* run.ready.splice(0);
  const lost = `the output does not print the geometry of ${counted(run.stepsWithoutGeometry, 'step')}`;
  if (run.stepsWithoutGeometry === 0) return { isCutShort, isRelaxed: run.isRelaxed };
  // Otherwise an early step would pass for the result.
  const advice = dialect.trajectory === undefined ? '' : `; the positions are in ${dialect.trajectory}`;
  if (!run.isGeometryKnown) throw new FileError(`${lost}, among them the last${advice}`);
  return { isCutShort, isRelaxed: run.isRelaxed, warnings: [`Not every step was read, because ${lost}.`] };
}

/** Every step of every run in the file. */
export function* readOutput(text: Iterable<string>, dialect: OutputDialect): Parsed {
  const { code, words } = dialect;
  const lines = new LineCursor(text);
  // Held back, because a later run that broke off at once has no frame of its own to carry the warning.
  let held: ParsedStructure | FileError | undefined;
  let falseStart: FileError | undefined;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (!words.first.test(line)) continue;
    const [log, run] = [new RunLog(lines, words), new RunState(code)];
    const frames = framesOfRun(stepsOf(log, run, dialect))[Symbol.iterator]();
    for (;;) {
      const next = attempt(undefined, () => frames.next());
      const isFault = next instanceof FileError;
      if (!isFault && next.done === true) break;
      falseStart = isFault && run.frameCount === 0 && !log.isFinished ? next : undefined;
      if (falseStart !== undefined) break;
      if (held !== undefined) yield held;
      held = isFault ? next : next.value;
    }
  }
  if (held === undefined) throw falseStart ?? new FileError(`this is not an output of ${code}`);
  if (falseStart === undefined || held instanceof FileError) yield held;
  else yield { ...held, warnings: [...new Set([...held.warnings, CUT_SHORT])] };
}
