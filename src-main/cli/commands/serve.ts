import type { Command } from 'commander';
import { startServer } from '../../api/server.ts';
import { numberArgument, onInterrupt, terminalOf, withWorkbench } from '../session.ts';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the app to a browser on this machine')
    .option('--port <number>', 'by default any free one', numberArgument, 0)
    .action(({ port }: { port: number }, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const interrupted = new Promise<void>(onInterrupt);
        const server = await startServer(workbench, port);
        workbench.predicting.warmUp();
        const { url, token } = server;
        terminalOf(command).result({ url, token }, `Latticework is running. Open ${url}\nCtrl-C stops it.`);
        await interrupted;
        await server.close();
      }),
    );
}
