// The process behind the prediction service, so that no file, however large or odd, holds up a request. Argument: the model.
import { UserError } from '../base/errors.ts';
import { formulaOf } from '../chem/composition.ts';
import type { StructureRecord } from '../formats/records.ts';
import { predictionFields } from '../learn/model/prediction-fields.ts';
import { openPredictor, withStability } from './predict-records.ts';
import { MOST_SITES, type Outcome, type PredictionService } from './prediction-queue.ts';
import { readBody, serveRequests } from './service-process.ts';

async function open(): Promise<PredictionService> {
  const predictor = await openPredictor(process.argv[2]);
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
        return {
          id: record.id,
          formula: formulaOf(record.structure),
          ...predictionFields(
            withStability(prediction, targets, () => record.structure),
            record.warnings,
          ),
        };
      };
      return requests.map((records) => records.map(outcomeOf));
    },
  };
}

serveRequests(open());
