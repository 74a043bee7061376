import { type Listening, startService } from '../server.ts';

export type ServiceView = Omit<Listening, 'close'> | null;

/** The service that the app's settings turn on: a port and a token of its own, which give access to nothing else. */
export class ServiceSwitch {
  private running: Listening | undefined;

  view(): ServiceView {
    if (this.running === undefined) return null;
    const { address, token, docs } = this.running;
    return { address, token, docs };
  }

  async turnOn(modelPath: string, port: number): Promise<void> {
    await this.turnOff();
    this.running = await startService({ modelPath, port });
  }

  async turnOff(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.close();
  }
}
