import type { Context } from 'hono';
import { z } from 'zod';
import { describeError } from '../base/errors.ts';
import { type PlainStructure, toPlainStructure } from '../chem/structure.ts';
import type { Watch } from '../jobs/potential/relaxer-pool.ts';
import { type Relaxed, relaxRequestSchema } from '../jobs/potential/relaxer.ts';
import type { RelaxStep } from '../simulate/relax.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { type EventStream, eventStream } from './event-stream.ts';
import { potentialName } from './fields.ts';
import { plainStructure } from './plain-structure.ts';
import { route } from './route.ts';

/** The structure is left out of steps that follow each other faster than they could be drawn. */
export interface StepView extends Omit<RelaxStep, 'structure'> {
  readonly structure?: PlainStructure;
}

export interface RelaxedView extends Pick<Relaxed, 'outcome' | 'steps' | 'spaceGroup'> {
  readonly structure: PlainStructure;
  /** Only one of these is there. */
  readonly energy?: number;
  readonly reason?: string;
}

/** Sent one after the other as server-sent events. The last has the result or an error. */
export type RelaxEvent<Result> =
  { readonly step: StepView } | { readonly result: Result } | { readonly error: string };

/** Every step of a small structure is sent, to be played back. Of a large one, this many sites a millisecond. */
const [ALWAYS_SENT_SITES, SITES_PER_MS] = [200, 5];

function relaxedView(relaxed: Relaxed): RelaxedView {
  const { outcome, steps, spaceGroup, structure } = relaxed;
  const ending =
    relaxed.outcome === 'converged' ? { energy: relaxed.evaluation.energy } : { reason: relaxed.reason };
  return { outcome, steps, spaceGroup, structure: toPlainStructure(structure), ...ending };
}

/** Relaxations that the window watches. It names each with a ticket, by which it can stop it and still get its end. */
export function relaxRoutes({ assessing }: Workbench) {
  const running = new Map<string, AbortController>();
  const common = {
    structure: plainStructure,
    ticket: z.string().max(100),
    potential: potentialName,
  };

  const watched = <Result>(
    context: Context,
    ticket: string,
    work: (watch: Watch) => Promise<Result>,
  ): EventStream<RelaxEvent<Result>> =>
    eventStream(context, async (send, stream) => {
      const controller = new AbortController();
      running.set(ticket, controller);
      stream.onAbort(controller.abort.bind(controller));
      let drawnAt = -Infinity;
      const onStep = ({ structure, ...step }: RelaxStep): void => {
        const sites = structure.speciesOfSite.length;
        const isDrawn = sites <= ALWAYS_SENT_SITES || performance.now() - drawnAt > sites / SITES_PER_MS;
        if (isDrawn) drawnAt = performance.now();
        void send({ step: { ...step, structure: isDrawn ? toPlainStructure(structure) : undefined } });
      };
      try {
        await send({ result: await work({ onStep, signal: controller.signal }) });
      } catch (error) {
        await send({ error: describeError(error) });
      } finally {
        running.delete(ticket);
      }
    });

  return {
    'GET /potentials': route({}, () => assessing.potentials()),
    'POST /structures/relaxation': route(
      { ...common, ...relaxRequestSchema.shape },
      ({ structure, ticket, potential, ...request }, context) =>
        watched(context, ticket, async (watch) =>
          relaxedView(await assessing.relax(structure, request, potential, watch)),
        ),
    ),
    'POST /structures/verdict': route(
      { ...common, reference: z.string().optional() },
      ({ structure, ticket, ...choices }, context) =>
        watched(context, ticket, (watch) => assessing.assess(structure, choices, watch)),
    ),
    'DELETE /relaxations/:ticket': route({ ticket: z.string() }, ({ ticket }) =>
      running.get(ticket)?.abort(),
    ),
  };
}
