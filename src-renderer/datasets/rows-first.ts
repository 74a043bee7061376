import { promiseTimeout } from '@vueuse/core';
import { type Answer, api, type Sent } from '../shared/api.ts';

let latestRows: Promise<unknown> = Promise.resolve();

export function loadRows(
  query: Sent<'GET /datasets/:id/entries'>,
): Promise<Answer<'GET /datasets/:id/entries'>> {
  const answer = api('GET /datasets/:id/entries', query);
  latestRows = answer.catch(() => undefined);
  return answer;
}

/** The server answers in turn, so a new filter's plots let its table go first. */
export const afterRows: typeof api = async (...call) => {
  await promiseTimeout(0);
  await latestRows;
  await promiseTimeout(60);
  return api(...call);
};
