// Captures through an iCE40 overlay: from a real board on a serial port, or from a simulation of the same bitstream.
import type { Bits } from '../../fabric/bits.ts';
import { decodeIce40 } from '../../fabric/ice40/decode.ts';
import type { Ice40, Ice40Device } from '../../fabric/ice40/device.ts';
import { acquire } from '../../link/acquire.ts';
import {
  DEFAULT_BAUD,
  LEAST_CLOCKS_PER_BIT,
  STAMP_BITS,
  UART_PORTS,
  type Window,
} from '../../link/controller.ts';
import { Link } from '../../link/link.ts';
import type { Port } from '../../link/port.ts';
import { captureOf, type Probes } from '../../link/rows.ts';
import { openPort } from '../../link/serial.ts';
import { virtualBoard } from '../../link/virtual-board.ts';
import { Simulation } from '../../sim/simulation.ts';
import type { Overlay } from '../overlay.ts';
import { recomputer } from '../recompute.ts';
import { planFor, type CaptureRun, type OverlayCapture } from '../run.ts';
import type { Readout, Turn } from '../turn.ts';

/** Reads the signals out of a sample, and recomputes those that are not in it. */
export function probesOf(
  { names: { gates }, domains: [{ pinNodes }] }: Overlay,
  { pins, signals }: Readout,
): Probes {
  const places = new Map([...pins].map(([gate, node]) => [gate, pinNodes.indexOf(node)]));
  return recomputer(gates, places, signals);
}

/** It runs what the bits describe, the controller and its UART too. */
function virtualIce40(
  { record: { pinout, ice40 }, frozen }: Overlay,
  bits: Bits,
  { plan, settings, cycles }: CaptureRun,
): Port {
  const [rx, tx] = (['rx', 'tx'] as const).map((end) => ({
    name: UART_PORTS[end],
    range: { left: 0, right: 0 },
    pads: [(ice40 as Ice40).controller[end]],
  }));
  const { netlist } = decodeIce40(frozen.device as Ice40Device, bits, {
    ...pinout,
    inputs: [...pinout.inputs, rx],
    outputs: [tx],
  });
  const simulation = new Simulation(netlist, settings, { plan: planFor(netlist, plan) });
  return virtualBoard(simulation, {
    rx: rx.name,
    tx: tx.name,
    clocksPerBit: LEAST_CLOCKS_PER_BIT,
    lastCycle: cycles,
  });
}

/** For the virtual board, the turn must have been taken at the highest rate. */
export async function captureOnIce40(
  overlay: Overlay,
  turn: Turn,
  window: Window & { name: string },
  run: CaptureRun,
): Promise<OverlayCapture> {
  const device = overlay.frozen.device as Ice40Device;
  const port =
    run.port === undefined
      ? virtualIce40(overlay, turn.bits, run)
      : await openPort(run.port, run.baud ?? DEFAULT_BAUD);
  const shape = {
    width: overlay.domains[0].pinNodes.length,
    addressBits: Math.log2(device.memoryShape.depth),
    stampBits: STAMP_BITS,
  };
  try {
    const { segments, complete } = await acquire(
      new Link(port, run.signal),
      { ...window, ...shape, identity: device.identityOf(turn.bits) },
      run,
    );
    const { timebase } = run.plan;
    const capture = captureOf(window.name, segments, probesOf(overlay, turn.readout), timebase);
    return {
      report: turn.report,
      capture,
      complete,
      cycle: port.lastCycle,
      netlist: overlay.names.netlist,
      timebase,
    };
  } finally {
    await port.close();
  }
}
