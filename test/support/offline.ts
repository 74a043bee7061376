import { folderWith } from './files.ts';

// No test may reach a real service. `fetch` refuses this port without opening a connection.
process.env.MP_API_ENDPOINT =
  process.env.LATTICEWORK_PUBCHEM =
  process.env.LATTICEWORK_MIRROR =
    'http://127.0.0.1:9';
delete process.env.MP_API_KEY;
for (const name of Object.keys(process.env))
  if (/^(?:https?|all|no)_proxy$/i.test(name)) Reflect.deleteProperty(process.env, name);

/** No test may see the user's downloads. This process, and those that it starts from now on, get a new folder. */
export function useEmptyDownloads() {
  return (process.env.LATTICEWORK_DOWNLOADS = folderWith());
}

useEmptyDownloads();
