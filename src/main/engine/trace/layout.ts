// Where in time a capture's samples, gaps, triggers and marks lie.
import type { CaptureLayout } from '../../../shared/capture.ts';
import type { Time } from '../../../shared/wave.ts';
import type { Capture } from './analyser.ts';
import type { Stamp } from './sampling.ts';

/** The start and the end of each run of neighbouring samples, in turn. */
export function edgesOf(stamps: Stamp[]): Time[] {
  const edges: Time[] = [];
  for (const { from, to } of stamps) {
    if (edges.at(-1) === from) edges.pop();
    else edges.push(from);
    edges.push(to);
  }
  return edges;
}

export const triggersOf = ({ segments }: Capture): Stamp[] =>
  segments.map(({ stamps, position }) => stamps[position]);

export function layoutOf(capture: Capture): CaptureLayout {
  return {
    name: capture.name,
    triggers: triggersOf(capture).map(({ from }) => from),
    marks: capture.marks.map(({ from }) => from),
    stored: edgesOf(capture.segments.flatMap(({ stamps }) => stamps)),
  };
}
