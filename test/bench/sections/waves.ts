// Opening large waveform files, against GTKWave's vcd2fst, and panning and zooming in them.
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportRun } from '../../../src/main/engine/sim/export.ts';
import { startRun } from '../../../src/main/engine/stimulus/start.ts';
import { measureFrames } from '../frames.ts';
import type { ViewRequest, ViewResult } from '../fresh/view-file.ts';
import { inFreshProcess, run, secondsFor } from '../processes.ts';
import { figure, median, megabytes, paragraphs, progress, table, verdict, whole } from '../report.ts';
import type { Subject } from '../subject.ts';

const SIZES = { compared: 500e6, panned: 2.2e9, huge: 5e9 };
const [SPEED_TARGET, MEMORY_TARGET, FRAME_TARGET] = [3, 0.5, 16];
const ROWS = 100;
const [SCOPES, SIGNALS_A_SCOPE] = [5000, 100];
const SAMPLE_CYCLES = 100_000;
const ROUNDS = 2;

type Viewed = ViewResult & { bytes: number };

export interface Waves {
  compared: Viewed;
  vcd2fstSeconds: number;
  panned: Viewed;
  frames: Awaited<ReturnType<typeof measureFrames>>;
  huge: Viewed;
  wide: Viewed;
}

function wideDump(): string {
  const lines = ['$timescale 1ns $end'];
  for (let scope = 0; scope < SCOPES; scope++) {
    lines.push(`$scope module lane${scope} $end`);
    for (let signal = 0; signal < SIGNALS_A_SCOPE; signal++)
      lines.push(`$var wire 8 ${scope}_${signal} data${signal} [7:0] $end`);
    lines.push('$upscope $end');
  }
  return `${lines.join('\n')}\n$enddefinitions $end\n#0\n`;
}

/** The files are dumps of every signal of the design. */
export async function measureWaves({ name, project }: Subject, scratch: string): Promise<Waves> {
  const file = join(scratch, 'waves.vcd');
  const simulation = await startRun(project);
  const write = async (cycles: number): Promise<number> => {
    rmSync(file, { force: true });
    simulation.seek(Math.ceil(cycles));
    return (await exportRun(simulation, file, { to: simulation.cycle })).bytes;
  };
  const cyclesAByte = SAMPLE_CYCLES / (await write(SAMPLE_CYCLES));
  const writeBytes = (bytes: number): Promise<number> => {
    progress(`${name}: writing and opening ${megabytes(bytes)} of VCD`);
    return write(bytes * cyclesAByte);
  };
  const view = async (rows = 0): Promise<Viewed> => ({
    ...(await inFreshProcess<ViewResult>('view-file.ts', { file, rows } satisfies ViewRequest)),
    bytes: statSync(file).size,
  });

  await writeBytes(SIZES.compared);
  const [views, conversions]: [Viewed[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    conversions.push(await secondsFor(() => run('vcd2fst', [file, join(scratch, 'waves.fst')])));
    views.push(await view());
  }
  await writeBytes(SIZES.panned);
  const panned = await view(ROWS);
  const frames = await measureFrames(file, panned.signals);
  await writeBytes(SIZES.huge);
  const huge = await view();
  writeFileSync(file, wideDump());
  const [compared] = views.sort((one, other) => one.readySeconds - other.readySeconds);
  return { compared, vcd2fstSeconds: Math.min(...conversions), panned, frames, huge, wide: await view() };
}

export function describeWaves({ compared, vcd2fstSeconds, panned, frames, huge, wide }: Waves): string {
  const [ratio, share] = [vcd2fstSeconds / compared.readySeconds, compared.peakBytes / compared.bytes];
  const query = Math.max(...panned.queries.map(median));
  const frame = Math.max(...frames.map(({ medianMs }) => medianMs));
  const rows = `${panned.signals.length} signals with ${whole(panned.changes / 1e6)} million changes`;
  const frameTarget = (milliseconds: number): string =>
    `${FRAME_TARGET} ms: ${verdict(milliseconds < FRAME_TARGET)}`;
  return paragraphs(
    '### Waveform files',
    table(
      ['What', 'Measured', 'Target'],
      [
        [
          `${megabytes(compared.bytes)} of VCD, ready to view`,
          `${figure(compared.readySeconds)} s; vcd2fst ${figure(vcd2fstSeconds)} s (${ratio.toFixed(1)}x)`,
          `${SPEED_TARGET}x: ${verdict(ratio >= SPEED_TARGET)}`,
        ],
        [
          'Its peak memory',
          `${megabytes(compared.peakBytes)} (${share.toFixed(2)} of the file)`,
          `${MEMORY_TARGET}: ${verdict(share < MEMORY_TARGET)}`,
        ],
        [
          `${megabytes(huge.bytes)} of VCD, ready to view`,
          `${figure(huge.readySeconds)} s, in ${megabytes(huge.peakBytes)}`,
          '',
        ],
        [`${rows}: first shown`, `${figure(panned.unpackSeconds)} s`, ''],
        ['Fetching all of them, at the slowest zoom', `${figure(query)} ms`, frameTarget(query)],
        [
          'Painting a frame, at the slowest zoom',
          `${figure(frame)} ms; the worst frame ${figure(Math.max(...frames.map(({ worstMs }) => worstMs)))} ms`,
          frameTarget(frame),
        ],
        [
          `${whole(SCOPES * SIGNALS_A_SCOPE)} signals: ready, and the slowest search`,
          `${figure(wide.readySeconds)} s, and ${figure(wide.searchMilliseconds)} ms`,
          '',
        ],
      ],
    ),
  );
}
