// The grammar and help of `overscope overlay`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { GENERIC_DEFAULTS, GENERIC_LIMITS } from '../../shared/generic-overlay.ts';
import {
  DEVICES,
  KEPT_NAMES,
  OVERLAY_DEFAULTS,
  OVERLAY_LIMITS,
  TRIGGER_METHODS,
} from '../../shared/overlay.ts';
import { InputError } from '../../shared/problem.ts';
import { withDesignOptions } from './design-options.ts';
import { parseList, parseText, repeated, wholeNumber, type OutputOptions } from './options.ts';
import type { OverlayBuildOptions, OverlayReportOptions, TurnOptions } from './overlay-options.ts';

const BUILD_HELP = `
Example:
  overscope overlay build cpu.v -o cpu.overlay
  overscope capture cpu.v --overlay cpu.overlay --trigger 'trap' --signals 'pc,state'`;

function parsePriority(text: string): [string, number] {
  const [, glob, priority] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (!glob) throw new InvalidArgumentError("Expected GLOB=N, such as 'cpu.pc=10'.");
  return [glob.trim(), wholeNumber(1, 1_000_000)(priority.trim())];
}

function parseFrequency(text: string): number {
  if (!(Number(text) > 0 && Number(text) < Infinity))
    throw new InvalidArgumentError('Expected megahertz, such as 12 or 33.33.');
  return Number(text);
}

function genericOptions(): Option[] {
  const sized = (flag: string, name: keyof typeof GENERIC_LIMITS, help: string): Option =>
    new Option(`--${flag} <N>`, `generic: ${help} (default: ${GENERIC_DEFAULTS[name]})`).argParser(
      wholeNumber(GENERIC_LIMITS[name][0], GENERIC_LIMITS[name][1]),
    );
  return [
    new Option('--signals <GLOB,...>', 'generic: what to probe (default: every register and port)').argParser(
      parseList,
    ),
    sized('width', 'width', 'bits traced at once, a power of two'),
    sized('samples', 'samples', 'rows of the trace RAM, a power of two'),
    sized('trigger-scale', 'triggerScale', 'the size of the trigger engine'),
    new Option(
      '--frequency <MHZ>',
      "generic: the first clock's on the board (default: from its period)",
    ).argParser(parseFrequency),
    new Option('--baud <N>', 'generic: the rate of the UART (default: 115200)').argParser(wholeNumber(1)),
  ];
}

/** `others` are the options of other devices. */
function refuseStray(options: OverlayBuildOptions, others: readonly Option[]): void {
  const stray = others.find((option) => option.attributeName() in options);
  if (stray) throw new InputError(`${stray.long} does not go with --device ${options.device}`);
}

export function withBoardOptions(command: Command): Command {
  return command
    .option('--port <PATH>', 'the serial port of a real board (default: simulate one)', parseText)
    .option(
      '--wait <SECONDS>',
      'how long to wait for that board and its trigger (default: for ever)',
      wholeNumber(1),
    )
    .option('--again', 'have that board drop the capture that it holds, and take another');
}

export function withTurnOptions(command: Command): Command {
  return command
    .option('--baud <N>', "the rate of a real board's UART (default: 115200)", wholeNumber(1))
    .option(
      '--priority <GLOB=N>',
      'trace these before any of lower priority (default: 1); repeatable',
      repeated(parsePriority),
    )
    .addOption(
      new Option(
        '--method <HOW>',
        "how to map the trigger (default: the overlay's cells, then incremental)",
      ).choices(TRIGGER_METHODS),
    );
}

/** `withCapture` adds the options that describe a trigger and its buffer. */
export function addOverlayCommands(program: Command, withCapture: (command: Command) => Command): void {
  const overlay = program
    .command('overlay')
    .description('trace and trigger on an FPGA without recompiling the design');
  const sized = (flag: string, name: keyof typeof OVERLAY_LIMITS, help: string, least = 1): Option =>
    new Option(`--${flag} <N>`, `${help} (default: ${OVERLAY_DEFAULTS[name]})`).argParser(
      wholeNumber(least, OVERLAY_LIMITS[name]),
    );

  const build = overlay
    .command('build')
    .description('compile the design, freeze it, and lay instruments in what is left')
    .requiredOption('-o, --output <DIR>', "the overlay's folder", parseText)
    .addOption(new Option('--device <NAME>', 'the FPGA').choices([...DEVICES, 'generic']).default('island'))
    .option('--package <NAME>', 'of an iCE40 (default: tq144, ct256 or sg48)', parseText)
    .option(
      '--pcf <FILE>',
      'the pins of an iCE40, with overscope_rx and overscope_tx for its UART',
      parseText,
    )
    .addOption(
      new Option(
        '--keep <NAMES>',
        'which names synthesis must leave a wire for (default: all; on an iCE40, registers)',
      ).choices(KEPT_NAMES),
    )
    .addOption(
      new Option(
        '--triggers <HOW>',
        'the cells to lay for triggers (default: incremental, which is none)',
      ).choices(TRIGGER_METHODS),
    )
    .option('--coverage', 'keep the condition of every branch, for coverage --overlay')
    .option('--tight', 'use the smallest device, at 1.3 times the least channel width')
    .addOption(sized('spare-clusters', 'spareClusters', 'the least to have beyond the design', 0))
    .addOption(sized('buffers', 'buffers', 'the least number of trace buffers'))
    .addOption(
      sized('channel-width', 'channelWidth', 'tracks in a channel; more if the design needs them', 2),
    )
    .addOption(sized('connectivity', 'connectivity', 'how many trees each signal should join'))
    .addOption(sized('flip-flops', 'flipFlops', "of the triangular overlay's bank"))
    .addHelpText('after', BUILD_HELP);
  const inFabric = build.options.filter(({ long }) => long !== '--output' && long !== '--device');
  const generic = genericOptions();
  for (const option of generic) build.addOption(option);
  withDesignOptions(build).action(async (files: string[], options: OverlayBuildOptions) => {
    refuseStray(options, options.device === 'generic' ? inFabric : generic);
    await (await import('./overlay-build.ts')).buildCommand(files, options);
  });

  const select = overlay
    .command('select')
    .description('take a debug turn: choose signals and a trigger, and write their configuration')
    .argument('<DIR>');
  withTurnOptions(withCapture(select))
    .option('--json', 'print one JSON document')
    .action(async (folder: string, options: TurnOptions) =>
      (await import('./overlay-turn.ts')).select(folder, options),
    );

  overlay
    .command('ports')
    .description('list the serial ports that a board may be on')
    .option('--json', 'print one JSON document')
    .action(async (options: OutputOptions) => (await import('./overlay-ports.ts')).portsCommand(options));

  overlay
    .command('report')
    .description('describe an overlay, and how much of a random selection its network carries')
    .argument('<DIR>')
    .option('--trials <N>', 'selections of each size', wholeNumber(1), 100)
    .option('--json', 'print one JSON document')
    .action(async (folder: string, options: OverlayReportOptions) =>
      (await import('./overlay-build.ts')).reportCommand(folder, options),
    );
}
