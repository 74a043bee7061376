import { ref, shallowRef } from 'vue';
import type { RelaxEvent, StepView } from '../../src-main/api/relax-routes.ts';
import { describeError } from '../../src-main/base/errors.ts';
import { type PlainStructure, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import { api } from '../shared/api.ts';

/** Starts the work on a structure, under a ticket to be stopped by, and gives its events. */
type Stream<Result> = (subject: {
  structure: PlainStructure;
  ticket: string;
}) => AsyncGenerator<RelaxEvent<Result>>;

/** One relaxation of one structure, whose steps arrive as they are made. */
export class WatchedRun<Result> {
  readonly start: Structure;
  readonly steps = shallowRef<readonly StepView[]>([]);
  readonly result = shallowRef<Result>();
  readonly error = ref<string>();
  readonly isRunning = ref(true);
  private readonly ticket = crypto.randomUUID();

  constructor(start: Structure, stream: Stream<Result>) {
    this.start = start;
    void this.follow(stream);
  }

  /** Its result still comes, and says that it was stopped. */
  stop(): void {
    // If the server does not hear this, the stream says so.
    if (this.isRunning.value)
      api('DELETE /relaxations/:ticket', { ticket: this.ticket }).catch(() => undefined);
  }

  private async follow(stream: Stream<Result>): Promise<void> {
    try {
      for await (const event of stream({ structure: toPlainStructure(this.start), ticket: this.ticket })) {
        if ('step' in event) this.steps.value = [...this.steps.value, event.step];
        else if ('result' in event) this.result.value = event.result;
        else this.error.value = event.error;
      }
      if (this.result.value === undefined) this.error.value ??= 'The connection was cut.';
    } catch (error) {
      this.error.value = describeError(error);
    } finally {
      this.isRunning.value = false;
    }
  }
}
