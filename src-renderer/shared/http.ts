const TOKEN_KEY = 'latticework-token';

/** Moves the token from the address, where it would be copied and bookmarked, to storage that only this origin reads. */
export function adoptToken(): void {
  const token = new URLSearchParams(location.search).get('token');
  if (token === null) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.hash);
}

type Fields = Readonly<Record<string, unknown>>;

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Fields that the path does not name go in a JSON body, or in the query of a GET or of a `body` of files. */
export async function request(route: string, { body: files, ...fields }: Fields): Promise<Response> {
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(textOf(fields[name])));
  const others = Object.entries(fields).filter(
    ([name, value]) => value !== undefined && !pattern.split('/').includes(`:${name}`),
  );
  const hasFiles = files instanceof Blob || files instanceof FormData;
  const hasJson = method !== 'GET' && !hasFiles;
  const query = new URLSearchParams(hasJson ? [] : others.map(([name, value]) => [name, textOf(value)]));
  const response = await fetch(`/api/v1${path}?${String(query)}`, {
    method,
    headers: { Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY) ?? ''}` },
    body: hasFiles ? files : hasJson ? JSON.stringify(Object.fromEntries(others)) : undefined,
  }).catch(() => {
    throw new Error(
      'Latticework does not answer. If it was stopped, start it again and open the address that it prints.',
    );
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export function saveBlob(blob: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(URL.revokeObjectURL.bind(URL), 60_000, link.href);
}
