// A large table as one line of text for each chemical system, so that only the systems that are asked for are parsed.
import { elementsOf, type Phase, type PhaseGroup } from './hull.ts';

type Row = [amounts: number[], phase: Omit<Phase, 'composition'>];

export function packPhases(phases: readonly Phase[]): string {
  return [...Map.groupBy(phases, ({ composition }) => elementsOf(composition).join())]
    .map(([system, members]) => {
      const rows = members.map(({ composition, ...rest }): Row => [
        elementsOf(composition).map((number) => composition.get(number) ?? 0),
        rest,
      ]);
      return `${system}\t${String(rows.length)}\t${JSON.stringify(rows)}`;
    })
    .join('\n');
}

export function unpackPhases(text: string): PhaseGroup[] {
  return text.split('\n').map((line) => {
    const [system, count, rows] = line.split('\t');
    const elements = system.split(',').map(Number);
    return {
      elements,
      count: Number(count),
      load: () =>
        (JSON.parse(rows) as Row[]).map(([amounts, rest]) => ({
          ...rest,
          composition: new Map(elements.map((number, place) => [number, amounts[place]])),
        })),
    };
  });
}
