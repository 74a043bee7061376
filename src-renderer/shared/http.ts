const TOKEN_KEY = 'latticework-token';

/** Moves the token from the address, where it would be copied and bookmarked, to storage that only this origin reads. */
export function adoptToken(): void {
  const token = new URLSearchParams(location.search).get('token');
  if (token === null) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.hash);
}

/** An object goes as JSON. */
type Query = Record<string, string | number | boolean | object | undefined>;

export async function request(path: string, init: RequestInit = {}, query: Query = {}): Promise<Response> {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, typeof value === 'object' ? JSON.stringify(value) : String(value)]],
  );
  const headers = { Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY) ?? ''}` };
  const response = await fetch(`/api/v1${path}?${String(new URLSearchParams(pairs))}`, {
    ...init,
    headers,
  }).catch(() => {
    throw new Error(
      'Latticework does not answer. If it was stopped, start it again and open the address that it prints.',
    );
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export async function get<T>(path: string, query?: Query): Promise<T> {
  return (await request(path, {}, query)).json() as Promise<T>;
}

export async function send<T>(
  method: 'POST' | 'PATCH' | 'DELETE',
  path: string,
  body: object = {},
): Promise<T> {
  return (
    await request(path, { method, body: body instanceof FormData ? body : JSON.stringify(body) })
  ).json() as Promise<T>;
}

/** The data of each server-sent event. The browser's own EventSource cannot send the token. */
export async function* events(path: string, init?: RequestInit): AsyncGenerator {
  const { body } = await request(path, init);
  let unfinished = '';
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice(5));
  }
}

export function saveBlob(blob: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(URL.revokeObjectURL.bind(URL), 60_000, link.href);
}

export async function download(path: string, name: string): Promise<void> {
  saveBlob(await (await request(path)).blob(), name);
}
