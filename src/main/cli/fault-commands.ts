// The grammar and help of the commands that are about faults.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addClusterCommands, withSlurmOptions } from './cluster-commands.ts';
import { withDesignOptions } from './design-options.ts';
import {
  parseList,
  parseText,
  wholeNumber,
  type CampaignOptions,
  type HardenOptions,
  type SlurmOptions,
} from './options.ts';

const CAMPAIGN_HELP = `
Each fault is masked, latent, a failure or detected. If it is stopped, the same command goes on where it was.

Examples:
  overscope campaign soc.overscope --model seu --cycles 20000 --margin 1% -o report.json
  overscope campaign c432.bench --model stuck-at --pins --stimulus random --cycles 500`;

const HARDEN_HELP = `
The module keeps its name and its ports. $display, $finish and assertions are left out.

Examples:
  overscope harden soc.overscope --scheme tmr -o soc_tmr.v
  overscope harden soc.overscope --scheme tmr --vulnerable 8 --report report.json -o soc_tmr.v
  overscope harden c432.bench --scheme mux:5:2 -o c432_mux.v`;

function parseWindow(text: string): [number, number] {
  const [, first, last = first] = /^([^-]+)(?:-([^-]+))?$/.exec(text) ?? [];
  if (first === undefined) throw new InvalidArgumentError('Expected cycles A-B, such as 100-200.');
  return [wholeNumber()(first), wholeNumber()(last)];
}

/** Shard N of N is shard 0, so that counting may start from either. */
function parseShard(text: string): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(count >= 1 && index <= count))
    throw new InvalidArgumentError('Expected I/N with I at most N, such as 3/8.');
  return { index: index % count, count };
}

/** `1%` or `0.01`. */
function parseShare(text: string): number {
  const share = text.endsWith('%') ? Number(`${text.slice(0, -1)}e-2`) : Number(text);
  if (share > 0 && share < 1) return share;
  throw new InvalidArgumentError('Expected a share such as 1% or 0.01.');
}

function parseConfidence(text: string): number {
  const share = parseShare(Number(text) > 1 ? `${text}%` : text);
  if ([0.9, 0.95, 0.99, 0.999].includes(share)) return share;
  throw new InvalidArgumentError('Choose from 90%, 95%, 99% and 99.9%.');
}

function addHarden(program: Command): void {
  const harden = program
    .command('harden')
    .description('write the design as Verilog that masks or detects faults')
    .requiredOption(
      '--scheme <tmr|dwc|mux:N:K>',
      'three copies that vote, two that are compared, or bundles of N restored every K levels',
      parseText,
    )
    .requiredOption('-o, --output <OUT.v>', 'the file to write', parseText)
    .option(
      '--protect <GLOB,...>',
      'for tmr: only these registers and memories (default: everything)',
      parseList,
    )
    .option('--vulnerable <N>', 'for tmr: only the N with the most failures in --report', wholeNumber(1))
    .option('--report <REPORT>', "a campaign's JSON report", parseText)
    .option('--mismatch-port <NAME>', 'for dwc: add an output that is 1 while the copies differ', parseText)
    .addHelpText('after', HARDEN_HELP);
  withDesignOptions(harden).action(async (files: string[], options: HardenOptions) =>
    (await import('./harden.ts')).harden(files, options),
  );
}

export function addFaultCommands(program: Command): void {
  const campaign = program
    .command('campaign')
    .description('inject many faults, one run each, and say what became of them')
    .addOption(
      new Option('--model <MODEL>', 'upsets of state, transients on wires, or stuck nets')
        .choices(['seu', 'set', 'stuck-at'])
        .makeOptionMandatory(),
    )
    .option('--sites <GLOB,...>', 'where to inject (default: everywhere)', parseList)
    .option('--window <A-B>', 'the cycles in which to inject (default: all)', parseWindow)
    .option('--pins', 'for stuck-at: add fan-out branches, and collapse equivalent faults')
    .option('--simultaneous <K>', 'faults at once, up to 3 (default: 1)', wholeNumber(1, 3))
    .option('--sample <N>', 'try this many, chosen with --seed (default: all)', wholeNumber(1))
    .addOption(
      new Option('--margin <SHARE>', 'try enough to know each rate this closely, such as 1%')
        .argParser(parseShare)
        .conflicts('sample'),
    )
    .option('--confidence <SHARE>', 'of the margin and the intervals (default: 95%)', parseConfidence)
    .option(
      '--observe <GLOB,...>',
      "the signals that must be right (default: the top module's outputs)",
      parseList,
    )
    .option('--detect <EXPR>', "the design's own alarm", parseText)
    .option('--jobs <N>', 'threads (default: one for each core)', wholeNumber(1, 1024))
    .addOption(
      new Option('--back-end <NAME>', 'one fault at a time, or 128 (default: the faster)').choices([
        'words',
        'lanes',
      ]),
    )
    .option('--shard <I/N>', 'only every Nth fault, from the Ith', parseShard)
    .option('-o, --output <REPORT>', 'write a report: .json, .csv or .html', parseText)
    .option('--summary', 'leave the list of faults out of the JSON or the HTML')
    .addHelpText('after', CAMPAIGN_HELP);
  withSlurmOptions(withDesignOptions(campaign)).action(async (files: string[], options: CampaignOptions) =>
    'slurm' in options
      ? (await import('./cluster.ts')).campaignOnSlurm(files, options as SlurmOptions)
      : (await import('./campaign.ts')).campaign(files, options),
  );
  addClusterCommands(program);
  addHarden(program);
}
