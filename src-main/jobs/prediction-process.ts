// The process behind the prediction service, so that no file, however large or odd, holds up a request. Argument: the model.
import { describeError, UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { formulaOf } from '../chem/composition.ts';
import { siteCount } from '../chem/structure.ts';
import { openDevice } from '../compute/devices.ts';
import { isFailure, readStructures } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { loadModel } from '../learn/model/model.ts';
import { predictionFields } from '../learn/model/prediction-fields.ts';
import { Predictor } from '../learn/model/predictor.ts';
import { stabilityOf } from '../learn/model/stability.ts';
import { MOST_SITES, MOST_STRUCTURES, type Outcome, type PredictionService } from './prediction-queue.ts';
import { answerCalls } from './remote-calls.ts';

/** A file's content, bare or as {"cif": text}. Each failure stands in its structure's place. */
function readBody(body: Uint8Array): (StructureRecord | string)[] {
  try {
    const text = Buffer.from(body).toString();
    const cif = /^\s*\{\s*"cif"\s*:/.test(text) ? (JSON.parse(text) as { cif: unknown }).cif : undefined;
    const records = Iterator.from(
      readStructures('structure', typeof cif === 'string' ? Buffer.from(cif) : body),
    )
      .take(MOST_STRUCTURES + 1)
      .toArray();
    if (records.length > MOST_STRUCTURES)
      return [`a request may hold at most ${counted(MOST_STRUCTURES, 'structure')}`];
    return records.map((record) => {
      if (isFailure(record)) return record.reason;
      return siteCount(record.structure) > MOST_SITES
        ? `a structure may have at most ${counted(MOST_SITES, 'site')}`
        : record;
    });
  } catch (error) {
    return [describeError(error)];
  }
}

async function open(): Promise<PredictionService> {
  const predictor = new Predictor(loadModel(process.argv[2]), (await openDevice('cpu')).ops);
  const { targets } = predictor.model.description;
  return {
    async predict(bodies) {
      const requests = bodies.map(readBody);
      const usable = requests.flat().filter((record) => typeof record !== 'string');
      const predictions = await predictor.predictAll(usable.map(({ structure }) => structure));
      const outcomeOf = (record: StructureRecord | string): Outcome => {
        if (typeof record === 'string') return { error: record };
        const prediction = predictions[usable.indexOf(record)];
        if (prediction instanceof UserError) return { id: record.id, error: prediction.message };
        const warnings = [...record.warnings, ...prediction.warnings];
        return {
          id: record.id,
          formula: formulaOf(record.structure),
          ...predictionFields({ ...prediction, warnings }, stabilityOf(targets, prediction.targets)),
        };
      };
      return requests.map((records) => records.map(outcomeOf));
    },
  };
}

answerCalls(process, (reply) => process.send?.(reply), open());
// Ctrl-C reaches every process of the terminal; the server decides when this one ends.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit());
