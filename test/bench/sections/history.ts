// What a long run costs in memory, and how soon any signal of its past appears.
import type { LongRunRequest, LongRunResult } from '../fresh/long-run.ts';
import { inFreshProcess } from '../processes.ts';
import { figure, median, megabytes, paragraphs, progress, table, verdict, whole } from '../report.ts';
import type { Subject } from '../subject.ts';

const WINDOW_CYCLES = 10_000;
const VIEWS = 100;
const BYTES_TARGET = 500e6;
const MILLISECONDS_TARGET = 100;

export interface History {
  design: string;
  cycles: number;
  peakBytes: number;
  views: number;
  medianMilliseconds: number;
  worst: LongRunResult['views'][number];
}

export async function measureHistory({ name, project }: Subject, cycles: number): Promise<History> {
  progress(`${name}: running ${whole(cycles)} cycles`);
  const request: LongRunRequest = { project, cycles, windowCycles: WINDOW_CYCLES, views: VIEWS };
  const { views, ...run } = await inFreshProcess<LongRunResult>('long-run.ts', request);
  return {
    design: name,
    ...run,
    views: views.length,
    medianMilliseconds: median(views.map(({ milliseconds }) => milliseconds)),
    worst: views.reduce((worst, view) => (view.milliseconds > worst.milliseconds ? view : worst)),
  };
}

export function describeHistory({
  design,
  cycles,
  peakBytes,
  views,
  medianMilliseconds,
  worst,
}: History): string {
  const view = `A new signal over ${whole(WINDOW_CYCLES)} cycles`;
  return paragraphs(
    '### A long run',
    table(
      [`${design} after ${whole(cycles)} cycles`, 'Measured', 'Target'],
      [
        [
          'Peak resident memory',
          megabytes(peakBytes),
          `${megabytes(BYTES_TARGET)}: ${verdict(peakBytes < BYTES_TARGET)}`,
        ],
        [`${view}, median of ${views}`, `${figure(medianMilliseconds)} ms`, ''],
        [
          `${view}, worst`,
          `${figure(worst.milliseconds)} ms`,
          `${MILLISECONDS_TARGET} ms: ${verdict(worst.milliseconds <= MILLISECONDS_TARGET)}`,
        ],
      ],
    ),
  );
}
