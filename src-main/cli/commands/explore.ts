import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { isFile } from '../../jobs/potential/known-phases.ts';
import { openRelaxer } from '../../jobs/potential/open-relaxer.ts';
import { recordOfFinding } from '../../jobs/properties/explore-job.ts';
import { elementsOfQuest, explore, exploreSettingsSchema } from '../../jobs/properties/explore.ts';
import { parseOrExplain } from '../../learn/settings/settings.ts';
import { assessmentFields } from '../../stability/assessment.ts';
import { onlyStructure } from '../each-structure.ts';
import { addFormatFlags, type ExportFlags } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { addKnownPhaseFlags, addPotentialFlags, announcedHull, withRelaxer } from '../potential-command.ts';
import { verdictText } from '../prediction-output.ts';
import { numberArgument, onInterrupt } from '../session.ts';
import { structureSaver } from '../structure-output.ts';

export function addExplore(program: Command): void {
  const command = program
    .command('explore')
    .description('search for the stable structures of a formula or a system')
    .argument(
      '<what>',
      'a formula (Li2O), a system (Li-O), or the file of a disordered crystal for its orderings',
    )
    .option('--minutes <m>', 'how long; Ctrl-C ends it sooner and keeps what it found', numberArgument, 2)
    .option('--candidates <count>', 'also end after this many', numberArgument)
    .option('--seed <number>', 'of the random structures', numberArgument)
    .option('--no-prototypes', 'only random structures')
    .option('--out <path>', 'write what was found to this file, folder or .zip');
  addFormatFlags(addKnownPhaseFlags(addPotentialFlags(command))).action(
    async (what: string, flags: ExportFlags) => {
      const [terminal, settings] = [terminalOf(command), parseOrExplain(exploreSettingsSchema, flags)];
      const quest = isFile(what) ? (await onlyStructure(what, terminal)).structure : what;
      elementsOfQuest(quest);
      const save = structureSaver(terminal, flags, 'found');
      await withRelaxer(command, openRelaxer, async (relaxer, potential) => {
        const [{ hull }, stop] = [await announcedHull(command, potential), new AbortController()];
        const onProgress = (share: number): void => {
          terminal.progress({ phase: 'Exploring', share, secondsLeft: 60 * settings.minutes * (1 - share) });
        };
        const { tried, findings } = await explore(quest, settings, {
          relaxer,
          potential,
          hull,
          signal: stop.signal,
          onProgress,
        }).finally(onInterrupt(stop.abort.bind(stop)));
        terminal.note(
          `${counted(tried, 'candidate')} led to ${counted(findings.length, 'distinct structure')}.`,
        );
        if (findings.length === 0)
          throw new UserError('No candidate could be relaxed; give it more --minutes.');
        for (const { assessment, ...finding } of findings) {
          const group = assessment.relaxed.spaceGroup?.symbol ?? null;
          terminal.result(
            {
              ...finding,
              ...assessmentFields(assessment),
              spaceGroupSymbol: group,
              sites: assessment.relaxed.structure.speciesOfSite.length,
            },
            `${finding.id}  ${group ?? ''}  ${assessment.known ? 'known' : 'new'}  ${verdictText(assessment)}`,
          );
        }
        await save(findings.map(recordOfFinding));
      });
    },
  );
}
