import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { BUNDLED } from '../../base/bundled.ts';
import { startServer } from '../../api/app-server.ts';
import { type Listening, startService } from '../../api/server.ts';
import { DEFAULT_LIMITS } from '../../api/service/service-routes.ts';
import { UserError } from '../../base/errors.ts';
import { terminalOf } from '../global-options.ts';
import {
  addReferenceFlags,
  phaseSources,
  potentialOf,
  potentialOption,
  type ReferenceFlags,
  USUAL_REFERENCE,
} from '../reference-flags.ts';
import { modelArgument, numberArgument, onInterrupt, pathOfModel, withWorkbench } from '../session.ts';

interface ServeFlags extends ReferenceFlags {
  readonly potential?: string;
  readonly port: number;
  readonly host?: string;
  readonly serviceOnly?: boolean;
  readonly model: string | number;
  readonly maxBody: number;
  readonly maxQueue: number;
}

async function serveUntilInterrupted(
  command: Command,
  start: () => Promise<Listening & { url?: string }>,
): Promise<void> {
  // Under a stream of requests V8 would go on for minutes giving itself room for garbage, up to four times what lives.
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=50');
  const interrupted = new Promise<void>(onInterrupt);
  const server = await start();
  const { address, token, docs, url } = server;
  const lines = [
    url && `Latticework is running. Open ${url}`,
    `The prediction service is described at ${docs}`,
    'Ctrl-C stops it.',
  ];
  terminalOf(command).result({ url: url ?? address, address, token, docs }, lines.filter(Boolean).join('\n'));
  await interrupted;
  await server.close();
}

export function addServe(program: Command): void {
  const serve = program
    .command('serve')
    .description('serve the app to a browser on this machine, and verdicts and predictions to programs');
  addReferenceFlags(serve, `the known phases of the service’s verdicts (default: ${USUAL_REFERENCE})`)
    .addOption(potentialOption())
    .option('--port <number>', 'by default any free one', numberArgument, 0)
    .option('--model <file|run>', 'what the service predicts with', modelArgument, BUNDLED)
    .option('--service-only', 'without the app, so that the token opens no workspace')
    .option('--host <address>', 'offer the service, and never the app, on this address instead of loopback')
    .option('--max-body <bytes>', 'a larger request gets 413', numberArgument, DEFAULT_LIMITS.bodyBytes)
    .option(
      '--max-queue <requests>',
      'when this many wait, another gets 429',
      numberArgument,
      DEFAULT_LIMITS.queue,
    )
    .addHelpText('after', '\nThe token is new at each start, unless LATTICEWORK_TOKEN holds one.')
    .action(async (flags: ServeFlags, command: Command) => {
      const {
        port,
        host,
        serviceOnly,
        model,
        maxBody,
        maxQueue,
        potential,
        reference,
        addPhases = [],
      } = flags;
      if (Math.min(maxBody, maxQueue) < 1) throw new UserError('The limits must be at least 1.');
      const options = {
        port,
        token: process.env.LATTICEWORK_TOKEN,
        modelPath: await pathOfModel(command, model),
        assessing: {
          potential: potential === undefined ? undefined : await potentialOf(command, potential),
          reference: reference === undefined ? undefined : await phaseSources(command, [reference]),
          addedPhases: await phaseSources(command, addPhases),
        },
        limits: { bodyBytes: maxBody, queue: maxQueue },
      };
      if (serviceOnly === true || !['127.0.0.1', 'localhost', undefined].includes(host))
        return serveUntilInterrupted(command, () => startService({ ...options, host }));
      return withWorkbench(command, (workbench) =>
        serveUntilInterrupted(command, async () => {
          const server = await startServer(workbench, options);
          workbench.warmUp();
          return server;
        }),
      );
    });
}
