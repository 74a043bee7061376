import { formatDuration } from '../base/text.ts';
import type { Progress } from '../store/jobs.ts';

/** Seconds between progress lines when standard error is a file or a pipe. */
const LOG_EVERY = 10;

/** Text from a file must not be able to move the cursor or set colours. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '�');
}

/** Results go to standard output, as JSON Lines or for people; everything else goes to standard error. */
export class Terminal {
  private readonly json: boolean;
  private isProgressShown = false;
  private loggedAt = performance.now();

  constructor(json: boolean) {
    this.json = json;
  }

  result(fields: object, text: string): void {
    this.clearProgress();
    process.stdout.write(`${this.json ? JSON.stringify(fields) : printable(text)}\n`);
  }

  /** Resolves when a pipe has taken the results so far, which wait in memory until then. */
  async drained(): Promise<void> {
    if (process.stdout.writableNeedDrain) await new Promise((resolve) => process.stdout.write('', resolve));
  }

  note(text: string): void {
    this.clearProgress();
    process.stderr.write(`${printable(text)}\n`);
  }

  progress({ phase, share, secondsLeft }: Progress): void {
    const text = `${phase}: ${(100 * share).toFixed(0)}%${secondsLeft === null ? '' : `, ${formatDuration(secondsLeft)} left`}`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r\x1b[K${text}`);
      this.isProgressShown = true;
    } else if (performance.now() - this.loggedAt > 1000 * LOG_EVERY) {
      this.loggedAt = performance.now();
      this.note(text);
    }
  }

  clearProgress(): void {
    if (this.isProgressShown) process.stderr.write('\r\x1b[K');
    this.isProgressShown = false;
  }
}
