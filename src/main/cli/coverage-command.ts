// The grammar and help of `overscope coverage`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { GROUPINGS } from '../../shared/coverage.ts';
import { formatCount } from '../../shared/format.ts';
import { withDesignOptions } from './design-options.ts';
import { DEFAULT_RUN_CYCLES, parseText, type CoverageOptions } from './options.ts';

const HELP = `
The design runs as for "run": by default for ${formatCount(DEFAULT_RUN_CYCLES)} cycles.

Example:
  overscope coverage fifo.v --stimulus random --cycles 10000 -o fifo.info --min 95`;

function parsePercent(text: string): number {
  const percent = Number(/^(\d+(?:\.\d+)?)%?$/.exec(text)?.[1]);
  if (!(percent <= 100)) throw new InvalidArgumentError('It must be a number from 0 to 100.');
  return percent;
}

export function addCoverage(program: Command): void {
  const command = program
    .command('coverage')
    .description('run, and list the branches never taken and the bits never toggled')
    .option('-o, --output <OUT.info>', 'write the branches as an LCOV tracefile', parseText)
    .option('--toggles <OUT.info>', 'write the toggles as another', parseText)
    .addOption(new Option('--by <WHAT>', 'the rows of the summary').choices(GROUPINGS).default('module'))
    .option('--all', 'list every miss, however many')
    .option('--min <PERCENT>', 'fail if fewer of the arms were taken', parsePercent)
    .option('--min-toggles <PERCENT>', 'fail if fewer of the bits rose and fell', parsePercent)
    .addOption(
      new Option('--overlay <DIR>', 'measure the branches with the monitors of this overlay')
        .argParser(parseText)
        .conflicts(['toggles', 'minToggles']),
    )
    .addHelpText('after', HELP);
  withDesignOptions(command).action(async (files: string[], options: CoverageOptions) =>
    (await import('./coverage.ts')).coverage(files, options),
  );
}
