// The grammar and help of the commands that take a trigger.
import { Option, type Command } from 'commander';
import { formatCount } from '../../shared/format.ts';
import { FAULT_OPTION, withDesignOptions } from './design-options.ts';
import {
  DEFAULT_CAPTURE_CYCLES,
  DEFAULT_RUN_CYCLES,
  parseList,
  parseText,
  repeated,
  wholeNumber,
  type ExportTriggerOptions,
  type SearchOptions,
} from './options.ts';
import { withBoardOptions, withTurnOptions } from './overlay-commands.ts';
import type { TurnOptions } from './overlay-options.ts';

const CAPTURE_HELP = `
With no --cycles and no limit in the project, it gives up after ${formatCount(DEFAULT_CAPTURE_CYCLES)} cycles.

Example:
  overscope capture fifo.v --stimulus random --trigger 'rose(full) && push' --signals 'count,p*' --depth 16`;

const SEARCH_HELP = `
DESIGN may also be a waveform file. A design runs as for "run": by default for ${formatCount(DEFAULT_RUN_CYCLES)} cycles.

Example:
  overscope search dump.fst --sample-on tb.clk --trigger 'rose(tb.req) then no tb.ack within 20'`;

const SAMPLE_ON = [
  '--sample-on <[negedge ]SIG>',
  'sample at the edges of this signal (default: the first clock)',
  parseText,
] as const;

function withTrigger(command: Command): Command {
  return command
    .option(
      '--trigger <EXPR>',
      "an expression, or a trigger's name in the project (default: its first)",
      parseText,
    )
    .addOption(
      new Option('--trigger-file <F>', 'a trigger with states, or a Vivado .tsm file')
        .argParser(parseText)
        .conflicts('trigger'),
    );
}

/** The options that describe a trigger and its trace buffer. */
export function withCaptureOptions(command: Command): Command {
  return withTrigger(command)
    .option('--signals <GLOB,...>', "the signals to trace (default: the project's wave rows)", parseList)
    .option('--depth <D>', "samples in a segment (default: the project's, or 1024)", wholeNumber(1))
    .option('--pre <P>', "samples before the trigger (default: the project's, or half)", wholeNumber())
    .option('--segments <K>', "how many times to trigger (default: the project's, or 1)", wholeNumber(1))
    .option(...SAMPLE_ON)
    .option('--store-if <EXPR>', 'store only the samples in which this holds', parseText)
    .option('--store-start <EXPR>', 'start storing where this holds', parseText)
    .option('--store-stop <EXPR>', 'stop storing after this holds', parseText)
    .option('--store-every <N>', 'store one sample in N', wholeNumber(1));
}

export function addTriggerCommands(program: Command): void {
  const capture = withCaptureOptions(program.command('capture'))
    .description('run until a trigger fires, and show the cycles around it')
    .option('--store-on-change', 'store a sample only if it differs from the last one stored')
    .option('--with <NAME>', "arm another of the project's triggers too; repeatable", repeated(parseText))
    .option('--vcd <OUT>', 'write the capture to a waveform file instead of a table', parseText)
    .option(...FAULT_OPTION)
    .addOption(
      new Option('--overlay <DIR>', 'capture through this overlay').argParser(parseText).conflicts('fault'),
    )
    .addHelpText('after', CAPTURE_HELP);
  withDesignOptions(withBoardOptions(withTurnOptions(capture))).action(
    async (files: string[], options: TurnOptions) => (await import('./capture.ts')).capture(files, options),
  );

  const search = withTrigger(program.command('search'))
    .description('list every hit of a trigger, in a run or in a waveform file')
    .option(...SAMPLE_ON)
    .option('--limit <N>', 'the most hits to list; all are counted', wholeNumber(), 1000)
    .option('--terms', 'say how often each term was true, even if the trigger fired')
    .option(...FAULT_OPTION)
    .addHelpText('after', SEARCH_HELP);
  withDesignOptions(search).action(async (files: string[], options: SearchOptions) =>
    (await import('./search.ts')).search(files, options),
  );

  const exporting = withTrigger(program.command('export-trigger'))
    .description('write a trigger as a synthesizable Verilog module')
    .requiredOption(
      '-o, --output <OUT.v>',
      'the file, which also names the module; or .trigger for its text',
      parseText,
    );
  withDesignOptions(exporting).action(async (files: string[], options: ExportTriggerOptions) =>
    (await import('./export-trigger.ts')).exportTrigger(files, options),
  );
}
