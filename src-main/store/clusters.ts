import { z } from 'zod';

const slurmName = z.string().regex(/^\w[\w.,-]*$/);

/** What a user asks of Slurm, for each task. Whatever is absent is left to the cluster. */
export const clusterRequestSchema = z.strictObject({
  partition: slurmName.optional(),
  account: slurmName.optional(),
  /** As sbatch takes it: minutes, or [days-]hours:minutes:seconds. */
  time: z
    .string()
    .regex(/^(?:\d+-)?\d+(?::\d+){0,2}$/)
    .optional(),
  gpus: z.int().min(0).max(64).default(0),
  cpus: z.int().min(1).max(256).default(2),
  /** How many tasks share a screening. */
  tasks: z.int().min(1).max(1000).optional(),
  /** One that the nodes see under the same path. */
  folder: z.string().min(1).optional(),
});

export type ClusterRequest = z.input<typeof clusterRequestSchema>;

/** An experiment or a screening on a cluster. `folder` is its own. */
export type ClusterWork = z.output<typeof clusterRequestSchema> & { readonly folder: string };
