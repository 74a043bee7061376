import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeFileAtomically } from '../system/atomic-write.ts';

const schema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  isMaximized: z.boolean().default(false),
  /** The latest first. */
  recentFiles: z.array(z.string()).default([]),
});

type Values = z.output<typeof schema>;

/** What the desktop app remembers from one start to the next. Losing it is no reason to fail. */
export class Preferences {
  values: Values;
  private readonly path: string;

  constructor(folder: string) {
    this.path = join(folder, 'preferences.json');
    try {
      this.values = schema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      this.values = schema.parse({});
    }
  }

  update(changes: Partial<Values>): void {
    this.values = { ...this.values, ...changes };
    try {
      writeFileAtomically(this.path, Buffer.from(JSON.stringify(this.values)));
    } catch {
      // They still hold until the app ends.
    }
  }
}
