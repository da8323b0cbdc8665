// Cycles a second in Overscope and in its peers, with equal outputs.
import { simulate, type Run } from '../../../src/main/library.ts';
import {
  checksum,
  firstDifference,
  overscopeLap,
  peerLap,
  SAMPLES,
  TIMED_SAMPLES,
  type Lap,
} from '../laps.ts';
import { keptPeer, PEERS, type Command, type Peer } from '../peers/build.ts';
import { NotMeasured } from '../processes.ts';
import { figure, paragraphs, progress, table, verdict, whole } from '../report.ts';
import type { Subject } from '../subject.ts';

const MEAN_TARGET = 1;
const MINIMUM_TARGET = 0.6;
/** Samples come after the resets, before which a four-state simulator knows little. */
const CYCLES_AFTER_RESET = 2;

export interface SpeedOptions {
  peers: Peer[];
  /** Where peers are built, or found built. */
  builds: string;
  /** Seconds for the build of a peer other than Verilator. */
  buildLimit: number;
  seconds: number;
  rounds: number;
}

interface Score {
  /** Timed in each lap. */
  cycles: number;
  /** The best of `laps`. */
  cyclesPerSecond: number;
  laps: number[];
  checksum: string;
}

export interface Speed {
  design: string;
  scores: { overscope: Score } & Partial<Record<Peer, Score>>;
  notMeasured: Partial<Record<Peer, string>>;
  /** Overscope's speed over Verilator's. */
  ratio?: number;
  mismatches: string[];
}

interface Contestant {
  name: Peer | 'overscope';
  stride: number;
  lap: (stride: number) => Promise<Lap>;
  laps: Lap[];
}

/** The stride that fills `seconds`. This run also gives V8 time to optimise the design's code. */
function overscopeStride(simulation: Run, seconds: number): number {
  const runFor = (duration: number): number => {
    const [from, started] = [simulation.cycle, performance.now()];
    while (!simulation.ending && performance.now() < started + 1000 * duration) {
      simulation.step(1 + Math.floor(simulation.cycle / 8));
    }
    return (1000 * (simulation.cycle - from)) / (performance.now() - started);
  };
  runFor(seconds);
  const stride = Math.ceil((runFor(seconds / 2) * seconds) / TIMED_SAMPLES);
  return simulation.ending ? Math.floor((simulation.ending.cycle - 1) / SAMPLES) : stride;
}

async function peerStride(
  command: Command,
  subject: Subject,
  seconds: number,
  longest: number,
): Promise<number> {
  const resets = subject.project.run.resets.map(({ cycles }) => cycles);
  const shortest = Math.min(longest, Math.max(0, ...resets) + CYCLES_AFTER_RESET);
  for (let stride = shortest; ; stride = Math.min(longest, 8 * stride)) {
    const lap = await peerLap(command, subject, stride);
    if (lap.seconds < seconds / 8 && stride < longest) continue;
    return Math.max(shortest, Math.min(longest, Math.ceil((stride * seconds) / lap.seconds)));
  }
}

function score({ stride, laps }: Contestant): Score {
  const cycles = stride * TIMED_SAMPLES;
  const speeds = laps.map(({ seconds }) => cycles / seconds);
  return { cycles, cyclesPerSecond: Math.max(...speeds), laps: speeds, checksum: checksum(laps[0]) };
}

export async function measureSpeed(subject: Subject, options: SpeedOptions): Promise<Speed> {
  const { name: design, project } = subject;
  const { seconds, rounds, builds, buildLimit } = options;
  const reference = await simulate(project);
  const ours: Contestant = {
    name: 'overscope',
    stride: overscopeStride(reference, seconds),
    // Only a new run takes checkpoints.
    lap: async (stride) => overscopeLap(await simulate(project), subject, stride),
    laps: [],
  };
  if (ours.stride < 1) throw new NotMeasured(`it ends at cycle ${reference.cycle}`);

  const contestants = [ours];
  const notMeasured: Speed['notMeasured'] = {};
  for (const peer of options.peers) {
    progress(`${design}: preparing ${PEERS[peer]}`);
    try {
      const command = await keptPeer(peer, subject, builds, peer === 'verilator' ? Infinity : buildLimit);
      const stride = await peerStride(command, subject, seconds, ours.stride);
      if (peer === 'verilator') ours.stride = stride;
      contestants.push({ name: peer, stride, lap: (each) => peerLap(command, subject, each), laps: [] });
    } catch (error) {
      const { message } = error as Error;
      if (!(error instanceof NotMeasured)) progress(message);
      notMeasured[peer] = message.split('\n')[0];
    }
  }

  for (let round = 1; round <= rounds; round++) {
    progress(`${design}: round ${round} of ${rounds}`);
    for (const { lap, laps, stride } of contestants) laps.push(await lap(stride));
  }

  const mismatches = contestants.flatMap(({ name, stride, laps }) => {
    const expected = stride === ours.stride ? ours.laps[0] : overscopeLap(reference, subject, stride);
    const difference = laps.map((lap) => firstDifference(subject, stride, expected, lap)).find(Boolean);
    return difference ? [`${design} in ${name}: ${difference}`] : [];
  });
  const scores = Object.fromEntries(contestants.map((each) => [each.name, score(each)])) as Speed['scores'];
  const ratio = scores.verilator && scores.overscope.cyclesPerSecond / scores.verilator.cyclesPerSecond;
  return { design, scores, notMeasured, ratio, mismatches };
}

export function summariseRatios(speeds: Speed[]): { geometricMean: number; minimum: number } | undefined {
  const ratios = speeds.flatMap(({ ratio }) => ratio ?? []);
  if (ratios.length === 0) return undefined;
  const geometricMean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  return { geometricMean, minimum: Math.min(...ratios) };
}

export function describeSpeeds(speeds: Speed[], peers: Peer[]): string {
  const rows = speeds.map(({ design, scores, ratio, mismatches }) => [
    design,
    whole(scores.overscope.cycles),
    ...[scores.overscope, ...peers.map((peer) => scores[peer])].map((each) =>
      each ? figure(each.cyclesPerSecond) : 'not measured',
    ),
    ratio === undefined ? '' : `${ratio.toFixed(2)}x`,
    mismatches.length > 0 ? '**differs**' : scores.overscope.checksum,
  ]);
  const headings = [
    'Design',
    'Cycles',
    'Overscope',
    ...peers.map((peer) => PEERS[peer]),
    'To Verilator',
    'Checksum',
  ];
  const summary = summariseRatios(speeds);
  const notes = speeds.flatMap(({ design, notMeasured, mismatches }) => [
    ...peers.flatMap((peer) =>
      notMeasured[peer] ? `- ${design} in ${PEERS[peer]}: ${notMeasured[peer]}.` : [],
    ),
    ...mismatches.map((mismatch) => `- **Mismatch.** ${mismatch}.`),
  ]);
  return paragraphs(
    '### Cycles a second',
    table(headings, rows),
    summary
      ? `Geometric mean of ${speeds.filter(({ ratio }) => ratio).length}: ${summary.geometricMean.toFixed(2)}x (at least ${MEAN_TARGET}x: ${verdict(summary.geometricMean >= MEAN_TARGET)}). ` +
          `Minimum: ${summary.minimum.toFixed(2)}x (at least ${MINIMUM_TARGET}x: ${verdict(summary.minimum >= MINIMUM_TARGET)}).`
      : '',
    notes.join('\n'),
  );
}
