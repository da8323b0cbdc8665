// The benchmark's command line, and the designs that it knows by name.
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { packageRoot } from '../../src/main/engine/system/locations.ts';
import { PEERS, type Peer } from './peers/build.ts';

const ownDesign = (name: string): [string, string] => [
  name,
  join(import.meta.dirname, 'designs', name, `${name}.overscope`),
];

export const DESIGNS: Record<string, string> = Object.fromEntries([
  ['soc', join(packageRoot(), 'resources/examples/soc/soc.overscope')],
  ...['aes', 'downconverter', 'peripherals', 's38417', 'mesh'].map(ownDesign),
]);

const SECTIONS = [
  'speed',
  'turnaround',
  'history',
  'scaling',
  'triggers',
  'waves',
  'faults',
  'turns',
  'networks',
  'mapping',
  'ice40',
] as const;

export interface Options {
  /** Absolute paths. */
  projects: string[];
  sections: (typeof SECTIONS)[number][];
  peers: Peer[];
  seconds: number;
  rounds: number;
  buildLimit: number;
  historyCycles: number;
  keep?: string;
  json?: boolean;
}

/** The result is in the order of `choices`. */
function someOf(choices: readonly string[]): (text: string) => string[] {
  return (text) => {
    const chosen = text === 'none' ? [] : text.split(',');
    if (chosen.every((name) => choices.includes(name)))
      return choices.filter((name) => chosen.includes(name));
    throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
  };
}

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const count = (text: string): number => Math.ceil(positive(text));

export function parseOptions(): Options {
  const peers = Object.keys(PEERS);
  const program = new Command('npm run bench --')
    .description('Measures Overscope against Verilator, CXXRTL and Icarus. See docs/benchmarks.md.')
    .argument('[designs...]', `project files, or any of ${Object.keys(DESIGNS).join(', ')} (default: those)`)
    .option(
      '--sections <list>',
      `of ${SECTIONS.join(', ')} (default: all, or two for named designs)`,
      someOf(SECTIONS),
    )
    .option('--peers <list>', 'the simulators to compare speed with, or none', someOf(peers), peers)
    .option('--seconds <s>', 'the length of a timed lap', positive, 1.5)
    .option('--rounds <n>', 'laps for each simulator, and edits', count, 5)
    .option('--build-limit <s>', 'the longest build for CXXRTL or Icarus', positive, 240)
    .option('--history-cycles <n>', 'the length of the long run', count, 100e6)
    .option('--keep <folder>', "keep the peers' builds there, and reuse them for speed")
    .option('--json', 'print one JSON document in place of the tables')
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
    .parse();
  // npm runs a script in the package's folder.
  const typedIn = process.env.INIT_CWD ?? '.';
  const { sections, keep, ...options } = program.opts<Partial<Options>>();
  const named = program.args.map((design) => DESIGNS[design] ?? resolve(typedIn, design));
  return {
    ...(options as Options),
    projects: named.length > 0 ? named : Object.values(DESIGNS),
    sections: sections ?? (named.length > 0 ? ['speed', 'turnaround'] : [...SECTIONS]),
    keep: keep && resolve(typedIn, keep),
  };
}
