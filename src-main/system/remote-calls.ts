import type { ChildProcess } from 'node:child_process';
import type { Worker } from 'node:worker_threads';
import { describeError, UserError } from '../base/errors.ts';

interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

type Reply = { readonly id: number } & (
  { readonly result: unknown } | { readonly error: string; readonly isUserError: boolean }
);

type Methods<Service> = Record<keyof Service, (...args: never[]) => unknown>;

/**
 * Calls the methods of a service in another thread or process. If that one dies, every open call fails.
 * Both ends of a channel may call and answer, and it may carry other messages too.
 */
export class Remote<Service extends Methods<Service>> {
  private readonly send: (call: Call) => void;
  private readonly open = new Map<number, PromiseWithResolvers<unknown>>();
  private calls = 0;
  private death: Error | undefined;

  /** `process` stands for this process's parent. */
  constructor(peer: Worker | ChildProcess | NodeJS.Process, name: string) {
    this.send = (call) => {
      if ('postMessage' in peer) peer.postMessage(call);
      else peer.send?.(call);
    };
    const events: NodeJS.EventEmitter = peer;
    events.on('message', (reply: Reply | Call) => {
      if ('method' in reply) return;
      const waiting = this.open.get(reply.id);
      this.open.delete(reply.id);
      if ('error' in reply)
        waiting?.reject(reply.isUserError ? new UserError(reply.error) : new Error(reply.error));
      else waiting?.resolve(reply.result);
    });
    const die = (cause: string): void => {
      this.death ??= new Error(`${name} stopped unexpectedly (${cause})`);
      for (const { reject } of this.open.values()) reject(this.death);
    };
    events.on('error', (error: unknown) => {
      die(describeError(error));
    });
    events.on(peer === process ? 'disconnect' : 'exit', (code?: number | null, signal?: string | null) => {
      die(signal ?? (code === undefined ? 'its channel closed' : `exit code ${String(code)}`));
    });
  }

  call<Method extends keyof Service & string>(
    method: Method,
    ...args: Parameters<Service[Method]>
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    if (this.death !== undefined) return Promise.reject(this.death);
    const waiting = Promise.withResolvers<unknown>();
    this.open.set(++this.calls, waiting);
    this.send({ id: this.calls, method, args });
    return waiting.promise as Promise<Awaited<ReturnType<Service[Method]>>>;
  }
}

/** The other end of a `Remote`. A service that fails to start gives that reason to every call. */
export function answerCalls(
  port: { on(event: 'message', listener: (message: Call | Reply) => void): unknown },
  reply: (message: object) => void,
  service: object | Promise<object>,
): void {
  const started = Promise.resolve(service) as Promise<Record<string, (...args: unknown[]) => unknown>>;
  started.catch(() => undefined);
  const answer = async ({ id, method, args }: Call): Promise<Reply> => {
    try {
      return { id, result: await (await started)[method](...args) };
    } catch (error) {
      return { id, error: describeError(error), isUserError: error instanceof UserError };
    }
  };
  port.on('message', (message) => {
    if ('method' in message) void answer(message).then(reply);
  });
}

/** Answers a child's calls. One that has ended needs no answer. */
export function answerChild(child: ChildProcess, service: object): void {
  answerCalls(child, (reply) => child.send(reply, () => undefined), service);
}

/** Answers the calls of this process's parent. */
export function answerParent(service: object | Promise<object>): void {
  answerCalls(process, (reply) => process.send?.(reply, () => undefined), service);
}
