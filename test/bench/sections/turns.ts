// A debug turn beside a recompile, and matching at the largest size in Hung and Wilton's paper.
import { SIX_INPUT } from '../../../src/main/engine/fabric/island/architecture.ts';
import { implement } from '../../../src/main/engine/fabric/island/implement.ts';
import { layOut } from '../../../src/main/engine/fabric/island/layout.ts';
import { matchSignalsToPins } from '../../../src/main/engine/overlay/network/matching.ts';
import { summarise } from '../../../src/main/engine/overlay/summary.ts';
import { synthesise } from '../../../src/main/engine/overlay/island/synthesise.ts';
import { takeTurn } from '../../../src/main/engine/overlay/turn.ts';
import { randomSource, shuffled } from '../../../src/main/engine/system/random.ts';
import { finished } from '../../../src/main/engine/system/steps.ts';
import { namesIn, openCircuit, overlayOf, timed } from '../circuits.ts';
import { figure, median, paragraphs, progress, table, verdict, whole } from '../report.ts';

const [RATIO_TARGET, LAYOUT_SECONDS, MATCHING_MILLISECONDS] = [100, 60, 100];
const TURNS = 21;
const LARGEST = { signals: 106_555, pins: 17_784, connectivity: 25 };

export interface Turns {
  /** In milliseconds. */
  recompile: number;
  placeAndRoute: number;
  turns: number[];
  signals: number;
  matching: { name: string; matched: number; laps: number[] }[];
}

function measureMatching(): Turns['matching'] {
  const { signals, pins, connectivity } = LARGEST;
  const random = randomSource(1);
  const reach = {
    first: Int32Array.from({ length: signals + 1 }, (_, signal) => signal * connectivity),
    pins: Int32Array.from({ length: signals * connectivity }, () => random() * pins),
    pinCount: pins,
  };
  const all = Array.from({ length: signals }, (_, signal) => signal);
  const cases = [
    [`${whole(pins)} signals`, pins, 1],
    [`${whole(pins)} signals, of ten priorities`, pins, 10],
    ['Every signal', signals, 1],
  ] as const;
  return cases.map(([name, count, classes]) => {
    const laps = Array.from({ length: TURNS }, () => {
      const request = shuffled(all, random, count);
      const priorities = request.map(() => 1 + Math.floor(random() * classes));
      return timed(() => matchSignalsToPins(reach, request, { priorities }));
    });
    return {
      name,
      matched: Math.min(...laps.map(([, own]) => own.filter((pin) => pin >= 0).length)),
      laps: laps.map(([time]) => time),
    };
  });
}

export async function measureTurns(): Promise<Turns> {
  const overlay = await overlayOf('clma', { keep: 'all' });
  const { pins, settings, channelWidth, milliseconds } = summarise(overlay);
  const [names, random] = [namesIn(overlay), randomSource(1)];
  const signals = Math.round(0.8 * pins);
  let bits = overlay.frozen.bits;
  const turns = Array.from({ length: TURNS }, () => {
    const [start, ...bus] = shuffled(names, random, 33).map((name) => `\\${name} `);
    const trigger = {
      name: '',
      condition: `rose(${start}) then {${bus.join()}} == 32'hdeadbeef within 20`,
      depth: 1024,
      pre: 512,
    };
    const request = { signals: shuffled(names, random, signals), trigger };
    const [time, turn] = timed(() => takeTurn(overlay, request, bits));
    bits = turn.bits;
    return time;
  });

  progress('clma: placing and routing');
  const { logic } = await synthesise(await openCircuit('clma'), settings, SIX_INPUT.lutSize);
  const [placeAndRoute] = timed(() => {
    const layout = finished(layOut(logic, { architecture: SIX_INPUT, spareElements: 1, seed: 1 }));
    if (!finished(implement(layout, channelWidth))) throw new Error('clma does not route');
  });
  return { recompile: milliseconds.compile, placeAndRoute, turns, signals, matching: measureMatching() };
}

export function describeTurns({ recompile, placeAndRoute, turns, signals, matching }: Turns): string {
  const [typical, slowest] = [median(turns), Math.max(...turns)];
  const rows = matching.map(({ name, matched, laps }) => [
    name,
    whole(matched),
    `${figure(median(laps))} ms`,
    `${figure(Math.max(...laps))} ms`,
    verdict(Math.max(...laps) < MATCHING_MILLISECONDS),
  ]);
  return paragraphs(
    '### Debug turns',
    `clma compiles in ${figure(recompile / 1000)} s. A turn with ${signals} new signals and a new trigger takes ${figure(typical)} ms, ` +
      `and the slowest of ${TURNS} takes ${figure(slowest)} ms: ${whole(recompile / typical)}x and ${whole(recompile / slowest)}x faster ` +
      `(target ${RATIO_TARGET}x: ${verdict(recompile / typical >= RATIO_TARGET)}).`,
    `It is placed and routed in ${figure(placeAndRoute / 1000)} s (target ${LAYOUT_SECONDS} s: ${verdict(placeAndRoute < 1000 * LAYOUT_SECONDS)}).`,
    table(['Request', 'Matched', 'Median', 'Slowest', `Under ${MATCHING_MILLISECONDS} ms`], rows),
  );
}
