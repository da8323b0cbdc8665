// The command line's grammar and help. A command's code is loaded only when it runs, to start quickly.
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { formatCount } from '../../shared/format.ts';
import { didYouMean } from '../../shared/suggest.ts';
import { packageVersion } from '../workbench/version.ts';
import { addCoverage } from './coverage-command.ts';
import { FAULT_OPTION, withDesignOptions } from './design-options.ts';
import { addFaultCommands } from './fault-commands.ts';
import {
  DEFAULT_PORT,
  DEFAULT_RUN_CYCLES,
  parseList,
  parseText,
  wholeNumber,
  type CheckResetsOptions,
  type ConvertOptions,
  type DiffOptions,
  type InitOptions,
  type OutputOptions,
  type RunOptions,
  type ServeOptions,
  type WhyOptions,
} from './options.ts';
import { addOverlayCommands } from './overlay-commands.ts';
import { addTriggerCommands, withCaptureOptions } from './trigger-commands.ts';

const DESCRIPTION = `Simulate Verilog, trigger on the rare event, and see any signal at any cycle.
With no command, it opens the desktop app.`;

const EXIT_HELP = `
Exit codes: 0 done, 1 a check failed or a trigger never fired, 2 bad input or usage.`;

const RUN_HELP = `
With no --cycles, the run stops at the project's limit, or else at the later
of --to and the last cycle of its stimulus file, or else after ${formatCount(DEFAULT_RUN_CYCLES)} cycles.
$finish stops it sooner.

Example:
  overscope run cpu.v ram.v --reset rst_n:low:4 --cycles 1000 --print cpu.pc --vcd cpu.vcd`;

function withServeOptions(command: Command): Command {
  return command
    .argument('[FILE...]', 'a project, sources, or a waveform file')
    .option(
      '--port <N>',
      `the port to serve on (default: ${DEFAULT_PORT}, or a free one)`,
      wholeNumber(0, 65_535),
    )
    .option('--no-open', 'do not start a browser')
    .option('--json', 'print the address as JSON');
}

function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('check a design and write its project file')
    .requiredOption('-o, --output <P.overscope>', 'the project file', parseText)
    .option('--force', 'replace another project of that name');
  withDesignOptions(command).action(async (files: string[], options: InitOptions) =>
    (await import('./init.ts')).init(files, options),
  );
}

function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('simulate, print values and export a VCD')
    .option(
      '--print <SIG,...>',
      "signals to print at the last cycle (default: the top module's outputs)",
      parseList,
    )
    .option('--vcd <OUT>', 'write a waveform file: .vcd, .vcd.gz, .fst or .csv', parseText)
    .option('--signals <GLOB,...>', 'the signals in it (default: every wire and register)', parseList)
    .option('--from <A>', 'its first cycle', wholeNumber())
    .option('--to <B>', 'its last cycle', wholeNumber())
    .option(...FAULT_OPTION)
    .addHelpText('after', RUN_HELP);
  withDesignOptions(command).action(async (files: string[], options: RunOptions) =>
    (await import('./run.ts')).run(files, options),
  );
}

function addCheckResets(program: Command): void {
  const command = program
    .command('check-resets')
    .description('name the registers that lack a reset and that the outputs depend on')
    .option('--trials <N>', 'pairs of power-up states to compare (default: 16)', wholeNumber(1))
    .option('--distrust-initial', 'treat declared initial values as unknown too, as in an ASIC');
  withDesignOptions(command).action(async (files: string[], options: CheckResetsOptions) =>
    (await import('./check-resets.ts')).checkResetsCommand(files, options),
  );
}

function addConvert(program: Command): void {
  program
    .command('convert')
    .description('copy a waveform file, or a part of it, into another format')
    .argument('<IN>', 'a VCD, gzipped VCD or FST file')
    .argument('<OUT>', 'the file to write: .vcd, .vcd.gz, .fst or .csv')
    .option('--signals <GLOB,...>', 'the variables to keep, by their whole paths (default: all)', parseList)
    .option('--from <A>', "the first time: a count of the file's units, or such as 1.5us", parseText)
    .option('--to <B>', 'the last time', parseText)
    .option('--json', 'print one JSON document')
    .action(async (input: string, output: string, options: ConvertOptions) =>
      (await import('./convert.ts')).convert(input, output, options),
    );
}

function addDiff(program: Command): void {
  program
    .command('diff')
    .description('show the first difference between two waveform files')
    .argument('<A>')
    .argument('<B>')
    .option('--signals <GLOB,...>', "the first file's signals to compare (default: all)", parseList)
    .option('--common', 'disregard the signals and the times that only one file has')
    .option('--ignore-unknown', 'let a bit that is neither 0 nor 1 match anything')
    .option('--json', 'print one JSON document')
    .action(async (first: string, second: string, options: DiffOptions) =>
      (await import('./diff.ts')).diff([first, second], options),
    );
}

function addWhy(program: Command): void {
  const command = program
    .command('why')
    .description('trace a value back to the signals, writes and source lines that decided it')
    .requiredOption('--signal <SIG>', "a signal, a slice or a memory's word", parseText)
    .requiredOption('--cycle <N>', 'the cycle in which it has the value', wholeNumber())
    .option('--depth <D>', 'how many steps to go back', wholeNumber(), 3);
  withDesignOptions(command).action(async (files: string[], options: WhyOptions) =>
    (await import('./why.ts')).why(files, options),
  );
}

export function createProgram(): Command {
  const program = new Command('overscope')
    .description(DESCRIPTION)
    .usage('[FILE...] | COMMAND [options]')
    .version(packageVersion())
    .helpCommand(true)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help for usage.')
    .addHelpText('after', EXIT_HELP)
    .exitOverride();

  withServeOptions(program).action(async (files: string[], options: ServeOptions) => {
    const [first] = files;
    if (first !== undefined && /^[\w-]+$/.test(first) && !existsSync(first)) {
      const names = program.commands.map((command) => command.name());
      program.error(`error: "${first}" is neither a command nor a file${didYouMean(first, names)}`);
    }
    await (await import('./desktop.ts')).desktop(files, options);
  });
  withServeOptions(program.command('serve'))
    .description('open the same workbench in a browser, on loopback')
    .action(async (files: string[], options: ServeOptions) =>
      (await import('./serve.ts')).serve(files, options),
    );

  addInit(program);
  addRun(program);
  addTriggerCommands(program);
  addOverlayCommands(program, withCaptureOptions);
  addFaultCommands(program);
  addWhy(program);
  addCheckResets(program);
  addCoverage(program);
  addDiff(program);
  addConvert(program);
  program
    .command('example')
    .description('list the examples, or run one with its self-check')
    .argument('[NAME]')
    .option('--json', 'print one JSON document')
    .action(async (name: string | undefined, options: OutputOptions) =>
      (await import('./example.ts')).example(name, options),
    );
  return program;
}
