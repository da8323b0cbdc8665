// The arguments and options of every command that takes a design.
import { Option, type Command } from 'commander';
import {
  parseClock,
  parseDefine,
  parseParameter,
  parseReset,
  parseText,
  repeated,
  wholeNumber,
} from './options.ts';

export const FAULT_OPTION = [
  '--fault <FAULT>',
  'inject one, such as flip:SIG@C or stuck0:SIG@A-B; repeatable',
  repeated(parseText),
] as const;

export function withDesignOptions(command: Command): Command {
  return command
    .argument('<DESIGN...>', 'a project, or sources')
    .option('--json', 'print one JSON document; all other text goes to standard error')
    .optionsGroup('Design options, which override the project:')
    .option('--top <M>', 'the top module, if there are several', parseText)
    .option('-I, --include <DIR>', 'a folder of `include files; repeatable', repeated(parseText))
    .option('-D, --define <NAME[=V]>', 'a macro; repeatable', repeated(parseDefine))
    .option(
      '-G, --parameter <PARAM=V>',
      'a parameter of the top module; repeatable',
      repeated(parseParameter),
    )
    .option(
      '--clock <NAME[:PERIOD]>',
      'a clock, in nanoseconds; repeatable, and the first counts cycles',
      repeated(parseClock),
    )
    .option(
      '--reset <NAME[:low][:CYCLES]>',
      'a reset, asserted at the start; repeatable',
      repeated(parseReset),
    )
    .option(
      '--stimulus <FILE|random>',
      'a CSV table, a VCD, a testbench (.ts .js .v .sv), or random inputs',
      parseText,
    )
    .option(
      '--instance <PATH>',
      "the design's path in that VCD or Verilog testbench, if it is ambiguous",
      parseText,
    )
    .addOption(
      new Option(
        '--edge-sees <VALUE>',
        'of an input that a VCD changes with a clock edge (default: found)',
      ).choices(['old', 'new']),
    )
    .option('--trust', 'run the testbench that a project names')
    .option('--seed <N>', 'the seed of random inputs', wholeNumber())
    .option('--cycles <N>', 'stop after N rising edges of the first clock', wholeNumber());
}
