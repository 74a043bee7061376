import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../base/errors.ts';
import { isList, isRecord } from '../formats/data/decode.ts';
import { askWeb, type WebResponse } from './web.ts';

export interface ServiceOptions {
  /** For messages, as the subject of a sentence. */
  readonly name: string;
  /** The least time between two requests. */
  readonly intervalMs: number;
  /** Sent as X-API-KEY, struck out of every message, and never sent on through a redirect. */
  readonly key?: string;
  readonly signal?: AbortSignal;
}

/** An answer that asking again would not change. */
export class ServiceError extends UserError {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

const RETRIES = 4;
const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 120_000;

/** Longer than the 30 s after which the Materials Project gives up, and than OQMD's slow minute. */
const TIMEOUT_MS = 90_000;

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

/** What each service calls its message. */
function messageIn(body: unknown): string {
  if (typeof body === 'string') return body;
  if (isList(body)) return body.map(messageIn).join('; ');
  if (!isRecord(body)) return '';
  return messageIn(
    body.detail ??
      body.msg ??
      body.message ??
      body.error ??
      body.errors ??
      body.Fault ??
      body.Message ??
      body.title ??
      body.Code,
  );
}

function detailOf(text: string): string {
  try {
    return messageIn(JSON.parse(text));
  } catch {
    return /^\s*</.test(text) ? '' : text;
  }
}

export function requestedWait({ headers }: WebResponse): number | undefined {
  const text = headers.get('retry-after') ?? '';
  const wait = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Asks one service, politely: one request at a time, spaced out, and again after faults that may pass. */
export class ServiceClient {
  private readonly options: ServiceOptions;
  private freeAt = 0;

  constructor(options: ServiceOptions) {
    this.options = options;
  }

  /** Holds the next request back. */
  pause(milliseconds: number): void {
    this.freeAt = Math.max(this.freeAt, Date.now() + milliseconds);
  }

  async json(url: string, form?: Record<string, string>): Promise<unknown> {
    const text = await this.text(url, form);
    try {
      return JSON.parse(text);
    } catch {
      throw new UserError(
        `${this.options.name} answered with something other than JSON; a login page or a proxy may be in the way.`,
      );
    }
  }

  /** With a `form` it is a POST. */
  async text(url: string, form?: Record<string, string>): Promise<string> {
    const { name, signal } = this.options;
    for (let attempt = 0; ; attempt++) {
      const { text, fault, waitMs = FIRST_WAIT_MS * 2 ** attempt } = await this.askOnce(url, form);
      if (text !== undefined) return text;
      if (attempt === RETRIES || waitMs > LONGEST_WAIT_MS)
        throw new UserError(`${name} ${fault ?? 'failed'}; try again later.`);
      await sleep(waitMs, undefined, { signal });
    }
  }

  private async askOnce(
    url: string,
    form?: Record<string, string>,
  ): Promise<{ text?: string; fault?: string; waitMs?: number }> {
    const { name, key, intervalMs, signal } = this.options;
    const wait = Math.max(0, this.freeAt - Date.now());
    this.freeAt = Date.now() + wait + intervalMs;
    await sleep(wait, undefined, { signal });
    let response: WebResponse;
    let text: string;
    try {
      response = await askWeb(url, {
        name,
        form,
        headers: key === undefined ? {} : { 'X-API-KEY': key },
        followsRedirects: key === undefined,
        signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
      });
      text = await response.text();
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof UserError) throw error;
      return { fault: 'keeps cutting the connection or not answering' };
    }
    if (key !== undefined) text = text.replaceAll(key, '[key]');
    // PubChem says how near a client is to being blocked.
    if (/Yellow|Red|Black/.test(response.headers.get('x-throttling-control') ?? ''))
      this.pause(4 * intervalMs);
    if (response.ok) return { text };
    const { status } = response;
    const detail = detailOf(text).replace(/\s+/g, ' ').trim().replace(/\.$/, '').slice(0, 300);
    const cause = `status ${String(status)}${detail === '' ? '' : `: ${detail}`}`;
    if (status === 429 && /"blocked"/.test(text))
      throw new ServiceError(`${name} has blocked this address for a while (${cause}).`, status);
    if (!PASSING_STATUSES.includes(status))
      throw new ServiceError(`${name} refused the request (${cause}).`, status);
    return {
      fault: status === 429 ? 'keeps asking us to slow down' : `is failing (${cause})`,
      waitMs: requestedWait(response),
    };
  }
}
