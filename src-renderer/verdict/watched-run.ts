import { ref, shallowRef } from 'vue';
import type { StepView } from '../../src-main/api/relax-routes.ts';
import { describeError } from '../../src-main/base/errors.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { relaxApi, type Stream } from './relax-api.ts';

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
    if (this.isRunning.value) relaxApi.stop(this.ticket).catch(() => undefined);
  }

  private async follow(stream: Stream<Result>): Promise<void> {
    try {
      for await (const event of stream(this.ticket)) {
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
