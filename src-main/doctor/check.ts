import { describeError } from '../base/errors.ts';

/** One line of the doctor's report. What is merely absent, such as a GPU, is `ok`. */
export interface Check {
  readonly name: string;
  readonly ok: boolean;
  readonly detail: string;
}

/** `examine` gives the detail, or throws the fault. */
export async function check(name: string, examine: () => string | Promise<string>): Promise<Check> {
  try {
    return { name, ok: true, detail: await examine() };
  } catch (error) {
    return { name, ok: false, detail: describeError(error).split('\n')[0] };
  }
}

export function checkText({ name, ok, detail }: Check): string {
  return `${ok ? 'ok    ' : 'FAILED'} ${name.padEnd(12)} ${detail}`;
}
