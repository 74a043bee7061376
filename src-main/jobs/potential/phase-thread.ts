// Parses a large table of phases, which takes seconds, and sends it back packed.
import { parentPort } from 'node:worker_threads';
import { readPhases } from '../../formats/read-phases.ts';
import { packPhases } from '../../stability/packed-phases.ts';
import { answerCalls } from '../../system/remote-calls.ts';

const service = {
  pack: async (path: string): Promise<string> => packPhases((await readPhases(path)).phases),
};
export type PhaseService = typeof service;

if (parentPort !== null) answerCalls(parentPort, parentPort.postMessage.bind(parentPort), service);
