// Gives one file to every reader, and judges how each ends.
import { describeError, UserError } from '../../src-main/base/errors.ts';
import { walkBytes } from '../../src-main/formats/containers/walk-inputs.ts';
import { graphRole, readGraphFiles } from '../../src-main/formats/graphs/read-graph-files.ts';
import { readPhases } from '../../src-main/formats/read-phases.ts';
import { isFailure, readFile, structuresIn } from '../../src-main/formats/read-structures.ts';

const LONGEST_SENTENCE = 1000;

/** What JavaScript says about a mistake in a program, or makes of a value that is missing. NaN is also a formula. */
const OF_THE_PROGRAM =
  /\bundefined\b|(?<!as |formula is )\bNaN\b|\bInfinity\b|\[object|\[native|Cannot read propert|is not a function|not iterable|Invalid (?:typed )?array|call stack/;

function checkSentence(sentence) {
  // What it quotes from the file may be anything.
  const own = sentence.replace(/".*"/, '');
  if (
    sentence === '' ||
    sentence.length > LONGEST_SENTENCE ||
    /\p{Cc}/u.test(sentence) ||
    OF_THE_PROGRAM.test(own)
  )
    throw new Error(`This is no clear sentence: ${sentence.slice(0, 200)}`);
}

function checkNumbers(what, numbers) {
  if (!numbers.every(Number.isFinite)) throw new Error(`${what} came out as something other than numbers.`);
}

async function orSentence(read) {
  try {
    await read();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    checkSentence(error.message);
  }
}

function checkStructures(input) {
  for (const record of structuresIn(input.name, readFile(input))) {
    if (isFailure(record)) {
      checkSentence(record.reason);
      continue;
    }
    const { positions, lattice, speciesOfSite, species } = record.structure;
    checkNumbers('The positions', positions);
    checkNumbers('The cell', lattice?.flat() ?? []);
    if (positions.length !== 3 * speciesOfSite.length || !speciesOfSite.every((kind) => kind in species))
      throw new Error('The sites and their species do not agree.');
    record.warnings.forEach(checkSentence);
  }
}

async function checkPhases(name, bytes) {
  const { phases, errors } = await readPhases(name, bytes);
  checkNumbers(
    'The energies',
    phases.map(({ energy }) => energy),
  );
  for (const { message } of errors) checkSentence(message);
}

/** What went wrong, unless each reader ended in a sound result or in one clear sentence. */
export async function faultIn({ name, bytes }) {
  try {
    for await (const input of walkBytes(name, bytes)) {
      if (input.kind === 'unreadable') checkSentence(describeError(input.error));
      if (input.kind !== 'file') continue;
      checkStructures(input);
      if (graphRole(input) !== undefined) await orSentence(() => readGraphFiles([input], 'graph'));
    }
    if (/\.(?:csv|xlsx|dat|json)$/.test(name)) await orSentence(() => checkPhases(name, bytes));
    return undefined;
  } catch (error) {
    return error.stack.split('\n').slice(0, 3).join(' ').replace(/\s+/g, ' ');
  }
}
