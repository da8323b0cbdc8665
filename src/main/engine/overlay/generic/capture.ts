// Captures through an overlay for any FPGA: sets up its instrument over the serial line, starts it, and reads it out.
import { acquire, awaitIdentity, type Acquired } from '../../link/acquire.ts';
import { STAMP_BITS } from '../../link/controller.ts';
import { Link } from '../../link/link.ts';
import type { Port } from '../../link/port.ts';
import { openPort } from '../../link/serial.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import type { CaptureRun } from '../run.ts';
import { setUpVirtually } from './board.ts';
import type { GenericRecord } from './record.ts';
import type { GenericTurn } from './turn.ts';

type Run = Omit<CaptureRun, 'onTurn' | 'plan'>;

/** As in overscope_instrument.v. */
const LATENCY = 3;

async function setUp(
  port: Port,
  { identity }: GenericRecord,
  { settings }: GenericTurn,
  run: Run,
): Promise<void> {
  const link = new Link(port, run.signal);
  await awaitIdentity(link, identity, run);
  await link.write(settings, (fraction) => run.onProgress?.('Setting up the instrument', fraction));
  await link.run(true);
}

function readOut(
  port: Port,
  { identity, summary: { pins, samples } }: GenericRecord,
  { window }: GenericTurn,
  { signal, seconds, onProgress }: Run,
): Promise<Acquired> {
  const shape = { width: pins, addressBits: Math.log2(samples), stampBits: STAMP_BITS, latency: LATENCY };
  return acquire(new Link(port, signal), { ...window, ...shape, identity }, { seconds, onProgress });
}

export async function acquireFromPort(
  path: string,
  record: GenericRecord,
  turn: GenericTurn,
  run: Run,
): Promise<Acquired> {
  const port = await openPort(path, run.baud ?? record.summary.baud);
  try {
    await setUp(port, record, turn, run);
    return await readOut(port, record, turn, run);
  } finally {
    await port.close();
  }
}

/** `plan` is from `planInstrumented`. */
export async function acquireVirtually(
  plan: RunPlan,
  record: GenericRecord,
  turn: GenericTurn,
  run: Run,
): Promise<Acquired> {
  const port = await setUpVirtually(plan, run.settings, run.cycles, (first) =>
    setUp(first, record, turn, run),
  );
  return readOut(port, record, turn, run);
}
