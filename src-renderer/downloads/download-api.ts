import type { PublishedStatus } from '../../src-main/sources/published-files.ts';
import type { TakenFile } from '../../src-main/workbench/downloads.ts';
import type { NewJob } from '../shared/api.ts';
import { get, request, send } from '../shared/http.ts';

export const downloadApi = {
  list: (): Promise<PublishedStatus[]> => get('/downloads'),
  start: (name: string): Promise<NewJob> => send('POST', `/downloads/${name}`),
  take: async (name: string, file: File): Promise<TakenFile> =>
    (
      await request(`/downloads/${name}/file`, { method: 'POST', body: file }, { file: file.name })
    ).json() as Promise<TakenFile>,
  discard: (name: string): Promise<unknown> => send('DELETE', `/downloads/${name}/part`),
  remove: (name: string): Promise<unknown> => send('DELETE', `/downloads/${name}`),
};
