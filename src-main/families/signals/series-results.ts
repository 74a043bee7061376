import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ModelReading } from '../../learn/model/ensemble.ts';
import { decodeTensorFile, encodeTensorFile } from '../../learn/model/safetensors.ts';
import { decodeOutputs } from '../../learn/model/targets.ts';
import { inSplit, rowsOf } from '../../learn/training/examples.ts';
import type { SizedExample, SizedTask } from '../../learn/training/team.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { type SignalPlan, windowOf } from './signal-plan.ts';

/** What a run on a signal leaves besides its scores. */
export interface SeriesResults {
  /** [targets, test steps, nodes]: what was predicted for each step of the test split; NaN where nothing was. */
  readonly test: Float32Array;
  /** Of a forecaster, [targets, nodes] past the signal's end. Of an imputer, all of [steps, nodes], with the gaps filled. */
  readonly final: Float32Array;
}

const FILE = 'series.safetensors';

export function readSeriesResults(folder: string): SeriesResults {
  const { arrays } = decodeTensorFile(readFileSync(join(folder, FILE)));
  const [test, final] = ['test', 'final'].map((name) => arrays.get(name)?.values ?? new Float32Array());
  return { test, final };
}

export async function storeSeriesResults(
  folder: string,
  plan: SignalPlan,
  { examples, targets }: SizedTask,
  read: (examples: readonly SizedExample[]) => Promise<ModelReading>,
): Promise<void> {
  const { series, bounds, layout, fills } = plan;
  const width = series.nodes.length;
  const visit = async (
    chosen: readonly SizedExample[],
    take: (cell: number, target: number, value: number) => void,
  ): Promise<void> => {
    const { outputs } = await read(chosen);
    const cells = chosen.flatMap(({ id }) => plan.cells(windowOf(id)));
    for (const [row, cell] of cells.entries())
      for (const [target, [value]] of decodeOutputs(
        targets,
        outputs.subarray(row * targets.length),
      ).entries())
        take(cell, target, value);
  };
  const size = (bounds[3] - bounds[2]) * width;
  const test = new Float32Array(targets.length * size).fill(NaN);
  await visit(inSplit(examples, 'test'), (cell, target, value) => {
    test[target * size + cell + ((layout.aheads.at(target) ?? 1) - 1 - bounds[2]) * width] = value;
  });
  const [like] = examples;
  const entry = { entry: like.entry, structure: like.structure.split(' ')[0] };
  const last = plan.windows('final').map((window) => ({ ...like, ...plan.example(window, entry) }));
  const final = fills ? series.values.slice() : new Float32Array(targets.length * width);
  await visit(
    last.filter((example) => rowsOf(example).length > 0),
    (cell, target, value) => {
      final[fills ? cell : target * width + (cell % width)] = value;
    },
  );
  const arrays = new Map(
    Object.entries({ test, final }).map(([name, values]) => [name, { shape: [values.length], values }]),
  );
  writeFileAtomically(join(folder, FILE), encodeTensorFile({ description: {}, arrays }));
}
