import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { ParamKeys } from 'hono/types';
import type { AppRoutes } from '../../src-main/api/app.ts';
import type { EventStream } from '../../src-main/api/event-stream.ts';
import { request, saveBlob } from './http.ts';

/** The number of a run, or the bundled model. */
export type ModelName = number | 'bundled';

export type RouteName = keyof AppRoutes;

/** The fields of a route's path, query and body, in one object. */
export type Sent<Name extends RouteName> = Exclude<AppRoutes[Name]['sent'], undefined> &
  Record<ParamKeys<Name>, string | number>;
export type Answer<Name extends RouteName> = Awaited<ReturnType<AppRoutes[Name]['answer']>>;

/** The fields may be left out if the route needs none. */
type Call<Name extends RouteName> =
  [Name, Sent<Name>] | (Record<string, never> extends Sent<Name> ? [Name] : never);

type EventOf<Name extends RouteName> = Answer<Name> extends EventStream<infer Data> ? Data : never;

/** For an answer that is not JSON. */
export function responseTo<Name extends RouteName>(...[name, fields]: Call<Name>): Promise<Response> {
  return request(name, { ...fields });
}

/** Calls a route of the app. If the server refuses, the error holds its sentence. */
export async function api<Name extends RouteName>(
  ...call: Call<Name>
): Promise<Exclude<Answer<Name>, Response>> {
  return (await responseTo<Name>(...call)).json() as Promise<Exclude<Answer<Name>, Response>>;
}

/** The data of each server-sent event. The browser's own EventSource cannot send the token. */
export async function* events<Name extends RouteName>(...call: Call<Name>): AsyncGenerator<EventOf<Name>> {
  const text = (await responseTo<Name>(...call)).body?.pipeThrough(new TextDecoderStream());
  for await (const { data } of text?.pipeThrough(new EventSourceParserStream()) ?? [])
    yield JSON.parse(data) as EventOf<Name>;
}

export async function download<Name extends RouteName>(fileName: string, ...call: Call<Name>): Promise<void> {
  saveBlob(await (await responseTo<Name>(...call)).blob(), fileName);
}

/** Returns how many structures the format could not hold. */
export async function saveExport(
  sent: Sent<'POST /exports'> | Sent<'POST /structures/export'>,
): Promise<number> {
  const response = await ('structure' in sent
    ? responseTo('POST /structures/export', sent)
    : responseTo('POST /exports', sent));
  const fileName = /filename\*=UTF-8''(.*)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  saveBlob(await response.blob(), decodeURIComponent(fileName ?? 'export'));
  return Number(response.headers.get('latticework-skipped'));
}
