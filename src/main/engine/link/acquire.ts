// Takes one capture from a board: waits for its configuration and for its trigger, and reads it out.
import type { Status } from './frames.ts';
import { silence, type Link } from './link.ts';
import { segmentsOf, startedSegments, upTo, type Layout, type RawSegment } from './rows.ts';

export interface Waiting {
  /** How long to wait. A simulated board has its last cycle instead. */
  seconds?: number;
  onProgress?: (stage: string, fraction?: number) => void;
}

export interface Acquired {
  /** Those that have triggered. The last is short if the wait ended before it was full. */
  segments: RawSegment[];
  complete: boolean;
}

const hex = (identity: number): string => identity.toString(16).padStart(4, '0');

/** The result lets the board run for a moment, and says whether there is time for more. */
function patience(
  { port }: Link,
  { seconds = Infinity, onProgress }: Waiting,
): (stage: string) => Promise<boolean> {
  const deadline = port.lastCycle === undefined ? performance.now() + seconds * 1000 : Infinity;
  return async (stage) => {
    const fraction = await port.idle();
    onProgress?.(stage, fraction);
    return (fraction ?? 0) < 1 && performance.now() < deadline;
  };
}

/** The user may still be configuring the board, so neither silence nor another identity is an error at first. */
export async function awaitIdentity(link: Link, identity: number, waiting: Waiting = {}): Promise<Status> {
  const wait = patience(link, waiting);
  for (let other: Status | undefined; ;) {
    const status = await link.probe();
    if (status?.identity === identity) return status;
    other = status ?? other;
    const held = other && `holds configuration ${hex(other.identity)}, and not ${hex(identity)}`;
    if (!(await wait(held ? `Waiting for the board, which ${held}` : 'Waiting for the board to answer')))
      throw link.fault(held ? `the board ${held}` : silence(link.heard > 0));
  }
}

/**
 * Reads the capture that the board has finished or is taking, or with `again` a new one. One that was stopped
 * unfinished is begun again too.
 */
export async function acquire(
  link: Link,
  layout: Layout & { identity: number },
  options: Waiting & { again?: boolean } = {},
): Promise<Acquired> {
  const { identity, depth, pre, segments: wanted, width, stampBits } = layout;
  const same = (status: Status): Status => {
    if (status.identity !== identity) throw link.fault('the board was configured anew during the capture');
    return status;
  };
  let status = await awaitIdentity(link, identity, options);
  if (options.again) await link.run(false);
  if (options.again || !(status.running || status.full)) status = same(await link.run(true));

  const wait = patience(link, options);
  for (let hasTime = true; hasTime && !status.full; status = same(await link.status())) {
    if (!status.running) throw link.fault('the board was reset during the capture');
    const done = startedSegments(status, layout);
    const which = wanted > 1 ? `trigger ${done + 1} of ${wanted}` : 'the trigger';
    hasTime = await wait(
      status.triggered || done === wanted ? 'Triggered, and filling' : `Waiting for ${which}`,
    );
  }
  if (!status.full) status = same(await link.run(false));

  const count = startedSegments(status, layout) * depth;
  const rows: bigint[] = [];
  for await (const chunk of link.read(count, (width + stampBits) / 8)) {
    if (same(chunk.status).full !== status.full)
      throw link.fault('the board was reset while it was being read');
    rows.push(...chunk.rows);
    options.onProgress?.('Reading the trace', rows.length / count);
  }
  const all = segmentsOf(rows, status, layout);
  if (!all) throw link.fault("the board's trace has no trigger where its status says that there is one");
  const segments = upTo(all, link.port.lastCycle ?? Infinity);
  const last = segments.at(wanted - 1);
  return { segments, complete: last !== undefined && last.cycles.length - last.position === depth - pre };
}
