// The process behind the prediction service, so that no file, however large or odd, holds up a request. Argument: the model.
import { UserError } from '../base/errors.ts';
import { formulaOf } from '../chem/composition.ts';
import { openDevice } from '../compute/devices.ts';
import type { StructureRecord } from '../formats/records.ts';
import { loadModel } from '../learn/model/model.ts';
import { predictionFields } from '../learn/model/prediction-fields.ts';
import { Predictor } from '../learn/model/predictor.ts';
import { stabilityOf } from '../learn/model/stability.ts';
import { MOST_SITES, type Outcome, type PredictionService } from './prediction-queue.ts';
import { readBody, serveRequests } from './service-process.ts';

async function open(): Promise<PredictionService> {
  const predictor = new Predictor(loadModel(process.argv[2]), (await openDevice('cpu')).ops);
  const { targets } = predictor.model.description;
  return {
    async predict(bodies) {
      const requests = bodies.map((body) => readBody(body, MOST_SITES));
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

serveRequests(open());
