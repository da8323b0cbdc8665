// Fetches the tracks in sight, one query at a time, and keeps the last answers to draw in the meantime.
import type { Request } from '../../shared/api.ts';
import { radixOf } from '../../shared/format.ts';
import { DIFFERENCE, Stretch, type Ordering, type Track } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { isComparing } from '../store/compare.ts';
import type { Line } from '../store/lines.ts';
import { useSession } from '../store/session.ts';
import { reportQueryError } from '../store/useQuery.ts';
import { endOfWaves, startOfWaves } from '../store/view.ts';
import { endOf, panned, type Viewport } from '../store/viewport.ts';
import type { DrawnLine } from './paintView.ts';
import type { PlacedTrack } from './segments.ts';

/** The share of the viewport that is also fetched on each side, so that panning uncovers no gap. */
const MARGIN = 0.25;
const MOST_PIXELS = 32_768;

export interface TrackCache {
  /** The line with whatever has arrived for it. */
  drawn(line: Line): DrawnLine;
  /** Asks for what is missing, unless a query is under way. Returns whether all of it is here. */
  want(lines: Line[], viewport: Viewport, width: number): boolean;
  /** Whether the last answer was for this viewport, with nothing pending. */
  hasAnswered(viewport: Viewport): boolean;
}

function hasPending({ stretches }: Track): boolean {
  return stretches.includes(Stretch.pending);
}

function requestFor(
  lines: Line[],
  viewport: Viewport,
  width: number,
  margin: number,
): Request<'waves'> | undefined {
  const before = panned(viewport, -margin * viewport.span).origin;
  const after = endOf(panned(viewport, margin * viewport.span));
  const from = before < startOfWaves() ? startOfWaves() : before;
  const to = after < endOfWaves() ? after : endOfWaves();
  const own = [...new Set(lines.flatMap(({ signal }) => signal ?? []))];
  if (own.length === 0 || to <= from) return undefined;
  const plotted: Record<string, Ordering> = {};
  for (const { row, format } of lines) {
    if (!('signal' in row) || !row.plot || !format) continue;
    const radix = radixOf(format);
    plotted[row.signal] = radix === 'float' ? radix : radix.startsWith('signed') ? 'signed' : 'unsigned';
  }
  const signals = isComparing() ? [...own, ...own.map((signal) => DIFFERENCE + signal)] : own;
  const pixels = Math.min(MOST_PIXELS, Math.ceil((Number(to - from) / viewport.span) * width));
  return { signals, from, to, pixels, plotted };
}

/** `onAnswer` is the cue to draw, and to call `want` again. */
export function createTrackCache(onAnswer: () => void): TrackCache {
  let tracks = new Map<string, PlacedTrack[] | null>();
  let asked: { key: string; from: bigint; to: bigint } | undefined;
  let answered: Viewport | undefined;
  let isAsking = false;
  let isPartial = false;

  function store({ signals, from, to }: Request<'waves'>, answers: (Track | null)[]): void {
    isPartial = answers.some((track) => track && hasPending(track));
    tracks = new Map(
      signals.map((signal, index) => {
        const track = answers[index];
        const whole = track && hasPending(track) ? (tracks.get(signal) ?? []).slice(-1) : [];
        return [signal, track && [{ track, from, to }, ...whole]];
      }),
    );
  }

  return {
    drawn(line) {
      const { signal = '' } = line;
      const difference = isComparing() ? tracks.get(DIFFERENCE + signal)?.[0] : undefined;
      return { ...line, difference, tracks: tracks.has(signal) ? (tracks.get(signal) ?? null) : [] };
    },
    hasAnswered: (viewport) => viewport === answered && !isPartial,
    want(lines, viewport, width) {
      if (isAsking) return false;
      // A pan asks again only once it has used up half of the margin.
      const needed = requestFor(lines, viewport, width, MARGIN / 2);
      const request = requestFor(lines, viewport, width, MARGIN);
      if (!needed || !request) return true;
      const { buildRevision, wavesRevision } = useSession.getState();
      const key = JSON.stringify([
        needed.signals,
        needed.plotted,
        viewport.span / width,
        buildRevision,
        wavesRevision,
      ]);
      if (key === asked?.key && asked.from <= needed.from && needed.to <= asked.to) return !isPartial;
      asked = { key, from: request.from, to: request.to };
      isAsking = true;
      void call('waves', request)
        .then((answers) => store(request, answers), reportQueryError)
        .finally(() => {
          isAsking = false;
          answered = viewport;
          onAnswer();
        });
      return false;
    },
  };
}
