// What the processes behind the service share.
import { describeError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { siteCount } from '../chem/structure.ts';
import { isFailure, readStructures } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { answerParent } from '../system/remote-calls.ts';
import { MOST_STRUCTURES, type PredictionService } from './prediction-queue.ts';

/** A file's content, bare or as {"cif": text}. Each failure stands in its structure's place. */
export function readBody(body: Uint8Array, mostSites: number): (StructureRecord | string)[] {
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
      return siteCount(record.structure) > mostSites
        ? `a structure may have at most ${counted(mostSites, 'site')}`
        : record;
    });
  } catch (error) {
    return [describeError(error)];
  }
}

export function serveRequests(service: PredictionService | Promise<PredictionService>): void {
  answerParent(service);
  // Ctrl-C reaches every process of the terminal; the server decides when this one ends.
  process.on('SIGINT', () => undefined);
  process.on('disconnect', () => process.exit());
}
