import type { Context } from 'hono';
import { type SSEStreamingApi, streamSSE } from 'hono/streaming';

export interface EventStream<Data> extends Response {
  /** Never set. The interface takes its types from it. */
  readonly data?: Data;
}

/** Server-sent events that hold JSON. They leave in the order of the calls to `send`, awaited or not. */
export function eventStream<Data>(
  context: Context,
  produce: (send: (data: Data, event?: string) => Promise<void>, stream: SSEStreamingApi) => Promise<void>,
): EventStream<Data> {
  return streamSSE(context, (stream) => {
    let sending = Promise.resolve();
    const send = (data: Data, event?: string): Promise<void> =>
      (sending = sending.then(() => stream.writeSSE({ event, data: JSON.stringify(data) })));
    return produce(send, stream);
  });
}
