import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { type BackupSummary, writeBackup } from '../store/backup.ts';
import { type Fault, findFaults } from '../store/inspection.ts';
import { dropIndex, isIndexDamaged } from '../store/packed-values.ts';
import { CATALOGUE_FILE } from '../store/workspace.ts';
import { Part } from './part.ts';

export interface Finding extends Omit<Fault, 'repair'> {
  readonly state: 'repairable' | 'repaired' | 'not repairable';
}

/** Else the command would make an empty workspace of a mistyped name, and find nothing wrong with it. */
export function requireWorkspace(folder: string): void {
  if (!existsSync(join(folder, CATALOGUE_FILE))) throw new UserError(`There is no workspace in ${folder}.`);
}

/** The one repair that must come before the workspace can open. */
export function repairIndexes(folder: string): Finding[] {
  return ['structures', 'graph-cache']
    .filter((name) => isIndexDamaged(join(folder, name)))
    .map((name) => {
      dropIndex(join(folder, name));
      return { problem: `The index in ${name}/ is damaged.`, remedy: 'It is rebuilt.', state: 'repaired' };
    });
}

/** Keeping a workspace whole. */
export class Upkeep extends Part {
  backUp(path: string, overwrite = false): Promise<BackupSummary> {
    if (!overwrite && existsSync(path)) throw new UserError(`${path} exists already; choose another name.`);
    return writeBackup(this.workspace, resolve(path));
  }

  check(repairs = false): Finding[] {
    if (repairs && this.workspace.jobs.active().length > 0)
      throw new UserError('Jobs are running in this workspace; repair it when they have ended.');
    return findFaults(this.workspace).map(({ repair, ...fault }) => {
      if (repairs) repair?.();
      return {
        ...fault,
        state: repair === undefined ? 'not repairable' : repairs ? 'repaired' : 'repairable',
      };
    });
  }
}
