import type { RelaxedView, RelaxEvent } from '../../src-main/api/relax-routes.ts';
import { type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { RelaxRequest } from '../../src-main/jobs/potential/relaxer.ts';
import type { Assessment } from '../../src-main/stability/assessment.ts';
import { events, send } from '../shared/http.ts';

export type RelaxChoices = Partial<RelaxRequest> & { readonly potential?: string };

/** Given a ticket to be stopped by, it starts the work and gives its events. */
export type Stream<Result> = (ticket: string) => AsyncGenerator<RelaxEvent<Result>>;

function stream<Result>(path: string, structure: Structure, choices: object): Stream<Result> {
  return (ticket) => {
    const body = JSON.stringify({ ...choices, ticket, structure: toPlainStructure(structure) });
    return events(path, { method: 'POST', body }) as AsyncGenerator<RelaxEvent<Result>>;
  };
}

export const relaxApi = {
  relax: (structure: Structure, choices: RelaxChoices): Stream<RelaxedView> =>
    stream('/structures/relaxation', structure, choices),
  assess: (structure: Structure, choices: { potential?: string; reference?: string }): Stream<Assessment> =>
    stream('/structures/verdict', structure, choices),
  stop: (ticket: string): Promise<unknown> => send('DELETE', `/relaxations/${ticket}`),
};
