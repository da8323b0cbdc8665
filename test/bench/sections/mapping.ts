// The 1,940 synthetic triggers of Eslami's thesis, mapped by each method onto s38417.
import type { Overlay } from '../../../src/main/engine/overlay/overlay.ts';
import { takeTurn } from '../../../src/main/engine/overlay/turn.ts';
import type { TriggerMethod } from '../../../src/shared/overlay.ts';
import { InputError } from '../../../src/shared/problem.ts';
import { syntheticTriggers } from '../../support/synthetic-triggers.ts';
import { namesIn, overlayOf, timed } from '../circuits.ts';
import { median, paragraphs, progress, table, verdict, whole } from '../report.ts';

/** The thesis maps all but 4 of its largest machines, onto a triangle of eight levels with a bank of eight. */
const PUBLISHED_FAILURES = 4;
const CELLS = 2 ** 8 - 1 + 8;
const MILLISECONDS_TARGET = 1000;

export interface Mapping {
  method: TriggerMethod;
  set: string;
  mapped: number;
  milliseconds: number[];
}

function mapAll(overlay: Overlay, method: TriggerMethod): Mapping[] {
  progress(`s38417: mapping triggers, ${method}`);
  const registers = namesIn(overlay, 'register');
  const sets = new Map<string, Mapping>();
  for (const { set, condition } of syntheticTriggers(registers)) {
    const own = sets.get(set) ?? { method, set, mapped: 0, milliseconds: [] };
    sets.set(set, own);
    const [time] = timed(() => {
      try {
        takeTurn(overlay, {
          signals: [registers[0]],
          trigger: { name: set, condition, depth: 16, pre: 0 },
          method,
        });
        own.mapped++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    own.milliseconds.push(time);
  }
  return [...sets.values()];
}

export async function measureMapping(): Promise<Mapping[]> {
  const results: Mapping[] = [];
  for (const triggers of ['triangular', 'torus', 'incremental'] as const)
    results.push(
      ...mapAll(await overlayOf('s38417', { keep: 'registers', spareClusters: CELLS, triggers }), triggers),
    );
  return results;
}

export function describeMapping(results: Mapping[]): string {
  const rows = results.map(({ method, set, mapped, milliseconds }) => [
    `${method}: ${set}`,
    `${mapped} of ${milliseconds.length}`,
    ...[median(milliseconds), Math.max(...milliseconds)].map((time) => `${whole(time)} ms`),
  ]);
  const triangle = results.filter(({ method }) => method === 'triangular');
  const times = triangle.flatMap(({ milliseconds }) => milliseconds);
  const mapped = triangle.reduce((sum, own) => sum + own.mapped, 0);
  return paragraphs(
    '### Synthetic triggers',
    table(['Triggers', 'Mapped', 'Median', 'Slowest'], rows),
    `The triangle maps ${whole(mapped)}, and the thesis ${whole(times.length - PUBLISHED_FAILURES)}: ${verdict(mapped >= times.length - PUBLISHED_FAILURES)}. ` +
      `Each in under a second: ${verdict(Math.max(...times) < MILLISECONDS_TARGET)}.`,
  );
}
