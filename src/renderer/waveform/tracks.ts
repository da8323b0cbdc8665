// Fetches the tracks in sight, one query at a time, and keeps the last answers to draw in the meantime.
import type { Request } from '../../shared/api.ts';
import { Stretch, type Track } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { useSession } from '../store/session.ts';
import { reportQueryError, requestKey } from '../store/useQuery.ts';
import { endOfWaves } from '../store/view.ts';
import { endOf, panned, type Viewport } from '../store/viewport.ts';
import type { PlacedTrack } from './segments.ts';

/** The share of the viewport that is also fetched on each side, so that panning uncovers no gap. */
const MARGIN = 0.25;
const MOST_PIXELS = 32_768;

export interface TrackCache {
  /** Newest first. Null for a signal that the design lacks, and empty until the first answer. */
  layers(signal: string): PlacedTrack[] | null;
  /** Asks for what is missing, unless a query is under way. Returns whether all of it is here. */
  want(signals: string[], viewport: Viewport, width: number): boolean;
  /** Whether the last answer was for this viewport, with nothing pending. */
  hasAnswered(viewport: Viewport): boolean;
}

function hasPending({ stretches }: Track): boolean {
  return stretches.includes(Stretch.pending);
}

function requestFor(signals: string[], viewport: Viewport, width: number): Request<'waves'> | undefined {
  const before = panned(viewport, -MARGIN * viewport.span).origin;
  const after = endOf(panned(viewport, MARGIN * viewport.span));
  const from = before < 0n ? 0n : before;
  const to = after < endOfWaves() ? after : endOfWaves();
  if (signals.length === 0 || to <= from) return undefined;
  const pixels = Math.min(MOST_PIXELS, Math.ceil((Number(to - from) / viewport.span) * width));
  return { signals, from, to, pixels };
}

/** `onAnswer` is the cue to draw, and to call `want` again. */
export function createTrackCache(onAnswer: () => void): TrackCache {
  let tracks = new Map<string, PlacedTrack[] | null>();
  let asked: string | undefined;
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
    layers: (signal) => (tracks.has(signal) ? (tracks.get(signal) ?? null) : []),
    hasAnswered: (viewport) => viewport === answered && !isPartial,
    want(signals, viewport, width) {
      if (isAsking) return false;
      const request = requestFor(signals, viewport, width);
      if (!request) return true;
      const { buildRevision, wavesRevision } = useSession.getState();
      const key = requestKey([request, buildRevision, wavesRevision]);
      if (key === asked) return !isPartial;
      asked = key;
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
