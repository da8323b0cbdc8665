// `npm run bench`: measures Overscope against other simulators, and prints Markdown or JSON.
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join, parse } from 'node:path';
import { readProject } from '../../src/main/project/file.ts';
import { InputError } from '../../src/shared/problem.ts';
import { MCNC } from './circuits.ts';
import { DESIGNS, parseOptions } from './options.ts';
import { NotMeasured, versionOf } from './processes.ts';
import { paragraphs, progress } from './report.ts';
import { describeFaults, measureFaults } from './sections/faults.ts';
import { describeHistory, measureHistory } from './sections/history.ts';
import { describeIce40, measureIce40 } from './sections/ice40.ts';
import { describeMapping, measureMapping } from './sections/mapping.ts';
import { describeNetworks, measureNetwork, measureWidth } from './sections/networks.ts';
import { describeScaling, measureScaling } from './sections/scaling.ts';
import { describeSpeeds, measureSpeed, summariseRatios } from './sections/speed.ts';
import { describeTriggers, measureTriggers } from './sections/triggers.ts';
import { describeTurnarounds, measureTurnaround } from './sections/turnaround.ts';
import { describeTurns, measureTurns } from './sections/turns.ts';
import { describeWaves, measureWaves } from './sections/waves.ts';
import { openSubject, type Subject } from './subject.ts';

const options = parseOptions();
const scratch = mkdtempSync(join(tmpdir(), 'overscope-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));
const builds = options.keep ?? scratch;
mkdirSync(builds, { recursive: true });
// The user's own cache neither helps nor suffers.
process.env.OVERSCOPE_CACHE = builds;

const results: Record<string, unknown> = {};
const skipped: string[] = [];

function publish(name: string, result: unknown, markdown: string): void {
  results[name] = result;
  if (!options.json) console.log(`${markdown}\n`);
}

function describeMachine(): void {
  const tools = [
    `Node ${process.versions.node}`,
    versionOf('verilator', '--version'),
    versionOf('yosys', '-V'),
  ];
  tools.push(versionOf('iverilog', '-V'), versionOf('g++', '--version'));
  const machine = {
    processor: cpus()[0]?.model,
    cores: availableParallelism(),
    gigabytes: Math.round(totalmem() / 2 ** 30),
    load: loadavg()[0],
    tools: tools.filter(Boolean),
  };
  const { processor, cores, gigabytes, load } = machine;
  const hardware = `${processor}, ${cores} cores, ${gigabytes} GB, load ${load.toFixed(1)} at the start.`;
  publish('machine', machine, paragraphs('### Machine', `${hardware}\n${machine.tools.join('; ')}.`));
}

/** What cannot be measured for want of data or a tool is listed, and left out. */
async function attempt<Result>(what: string, measure: () => Promise<Result>): Promise<Result[]> {
  try {
    return [await measure()];
  } catch (error) {
    if (!(error instanceof NotMeasured)) throw error;
    skipped.push(`${what}: ${error.message}`);
    return [];
  }
}

function open(path: string): Promise<Subject> {
  if (path === DESIGNS.s38417 && !readProject(path).design.sources.every(existsSync)) {
    throw new NotMeasured('its netlist is not in ../shared/data/iscas');
  }
  progress(`${parse(path).name}: opening`);
  return openSubject(path);
}

async function forEachDesign<Result>(
  section: string,
  measure: (subject: Subject) => Promise<Result>,
): Promise<Result[]> {
  const measured: Result[] = [];
  for (const path of options.projects) {
    measured.push(
      ...(await attempt(`${section} of ${parse(path).name}`, async () => measure(await open(path)))),
    );
  }
  return measured;
}

const SECTIONS = {
  async speed(): Promise<void> {
    const designs = await forEachDesign('speed', (subject) => measureSpeed(subject, { ...options, builds }));
    if (designs.some(({ mismatches }) => mismatches.length > 0)) process.exitCode = 1;
    if (designs.length > 0)
      publish('speed', { designs, ...summariseRatios(designs) }, describeSpeeds(designs, options.peers));
  },
  async turnaround(): Promise<void> {
    const designs = await forEachDesign('turnaround', (subject) =>
      measureTurnaround(subject, scratch, options.rounds),
    );
    if (designs.length > 0) publish('turnaround', designs, describeTurnarounds(designs));
  },
  async history(): Promise<void> {
    const history = await measureHistory(await openSubject(options.projects[0]), options.historyCycles);
    publish('history', history, describeHistory(history));
  },
  async triggers(): Promise<void> {
    const triggers = await measureTriggers(await openSubject(DESIGNS.soc), options.rounds);
    publish('triggers', triggers, describeTriggers(triggers));
  },
  async waves(): Promise<void> {
    const waves = await measureWaves(await openSubject(options.projects[0]), scratch);
    publish('waves', waves, describeWaves(waves));
  },
  async faults(): Promise<void> {
    const [gates] = await attempt('faults of s38417', () => open(DESIGNS.s38417));
    const faults = await measureFaults(await open(DESIGNS.soc), gates, builds, scratch);
    if (faults.mismatches.length > 0) process.exitCode = 1;
    publish('faults', faults, describeFaults(faults));
  },
  async turns(): Promise<void> {
    const turns = await measureTurns();
    publish('turns', turns, describeTurns(turns));
  },
  async networks(): Promise<void> {
    const [networks, widths] = [[await measureNetwork('soc')], []];
    for (const name of MCNC) {
      networks.push(...(await attempt(`the network of ${name}`, () => measureNetwork(name))));
      widths.push(...(await attempt(`the width of ${name}`, () => measureWidth(name))));
    }
    publish('networks', { networks, widths }, describeNetworks(networks, widths));
  },
  async mapping(): Promise<void> {
    const mapping = await measureMapping();
    publish('mapping', mapping, describeMapping(mapping));
  },
  async ice40(): Promise<void> {
    const ice40 = await measureIce40(scratch);
    publish('ice40', ice40, describeIce40(ice40));
  },
  async scaling(): Promise<void> {
    const sizes = await measureScaling(readProject(DESIGNS.mesh), scratch);
    publish('scaling', sizes, describeScaling(sizes));
  },
};

try {
  describeMachine();
  for (const section of options.sections) await attempt(section, SECTIONS[section]);
  if (skipped.length > 0)
    publish('skipped', skipped, paragraphs('### Skipped', skipped.map((each) => `- ${each}.`).join('\n')));
  if (options.json) console.log(JSON.stringify(results, undefined, 2));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  progress(error.message);
  process.exitCode = 2;
}
