import { writeFileSync } from 'node:fs';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { inputSizeOf } from '../../src-main/families/molecules/skeleton.ts';
import { buildWholeGraph } from '../../src-main/families/molecules/whole-graph.ts';

/** For the peer: each molecule's label, and its plain and lifted graphs as lists. */
export async function writeMoleculeGraphs(table: string, label: string, path: string): Promise<void> {
  const molecules: object[] = [];
  for await (const record of readFiles([table])) {
    if (isFailure(record)) continue;
    const input = { ...inputSizeOf('molecules', record.structure), subjects: 'molecules' } as const;
    const [plain, lifted] = [{}, { lifting: 'cycles' }].map(
      (options) => buildWholeGraph(record.structure, input, options).graph,
    );
    molecules.push({ label: record.labels.get(label), plain, lifted });
  }
  writeFileSync(
    path,
    JSON.stringify(molecules, (_, value: unknown) =>
      ArrayBuffer.isView(value) ? [...(value as Float32Array)] : value,
    ),
  );
}
