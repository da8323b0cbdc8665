// An iCE40 as a device, with a capture controller compiled into it. The controller's inputs are LUTs of their own:
// a turn routes a trigger to one of them, and sets the others to constants.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { ICE40_PARTS } from '../../../../shared/overlay.ts';
import { controllerInputs, IDENTITY_BITS, type ControllerPort } from '../../link/controller.ts';
import { bitAt, type Bits } from '../bits.ts';
import type { Clocking, Device } from '../device.ts';
import { NONE } from '../graph.ts';
import type { DelayGraph } from '../paths.ts';
import { RAM_WIDTH } from './bitstream.ts';
import { Die, LUT_SIZE, RAM_DEPTH } from './die.ts';
import { PARTS } from './parts.ts';
import { TRACKS } from './routing.ts';

const index = z.number().int().nonnegative();

/** Sites are indices into the device's elements, memories or pads. */
export const ice40Schema = z.strictObject({
  part: z.enum(ICE40_PARTS),
  package: z.string(),
  /** Of the clock, in nanoseconds. */
  period: z.number().positive(),
  controller: z.strictObject({
    /** From the least significant bits of a sample. */
    buffers: z.array(index),
    trigger: index,
    store: index,
    armed: index,
    settings: z.record(z.string(), z.array(index)),
    rx: index,
    tx: index,
  }),
});

export type Ice40 = z.infer<typeof ice40Schema>;

export interface Ice40Device extends Device {
  die: Die;
  /** What the controller of a configuration tells the host that it is. */
  identityOf(bits: Bits): number;
}

/** Pins that nothing drives read 0, so with `ANY` a signal may arrive on whichever it can reach. */
const [ALWAYS, ANY] = [0xffffn, 0xfffen];
/** In picoseconds, as nextpnr has them: after the LUT, and for every other clocked pin. */
const [LUT_SETUP, PIN_SETUP] = [20, 100];

function blockTimer(die: Die): Device['timeBlocks'] {
  const { database, elements, memories, pads } = die;
  const through = (['in0', 'in1', 'in2', 'in3'] as const).map((pin) => database.cellDelay('lc0', pin, 'out'));
  const carries = (['in1', 'in2', 'carryIn'] as const).map((pin) =>
    database.cellDelay('lc0', pin, 'carryOut'),
  );
  const [clockToOutput, read] = [database.cellDelay('lc0', 'clock', 'out'), database.cellDelay('ram')];
  const ramControls = memories.flatMap(({ pin }) => ['WE', 'WCLKE', 'RE', 'RCLKE'].map(pin));
  return (bits: Bits, isDriven: Uint8Array, paths: DelayGraph) => {
    elements.forEach(({ inputs, output, carryIn, carryOut, enable, set }, element) => {
      const stores = die.flag(bits, element, 'stores');
      if (stores)
        [paths.launch[output], paths.setup[enable], paths.setup[set]] = [clockToOutput, PIN_SETUP, PIN_SETUP];
      const used = inputs.some((pin) => isDriven[pin]) ? die.lutPins(bits, element) : [];
      inputs.forEach((pin, input) => {
        if (stores) paths.setup[pin] = through[input] + LUT_SETUP;
        else if (isDriven[pin] && used.includes(pin)) paths.arc(pin, output, through[input]);
      });
      if (die.flag(bits, element, 'carries'))
        [inputs[1], inputs[2], carryIn].forEach((pin, input) => paths.arc(pin, carryOut, carries[input]));
    });
    for (const { data, enables, writeAddress, readAddress, outputs } of memories) {
      for (const pin of [...data, ...enables, ...writeAddress, ...readAddress]) paths.setup[pin] = PIN_SETUP;
      for (const output of outputs) paths.launch[output] = read;
    }
    for (const pin of ramControls) paths.setup[pin] = PIN_SETUP;
    for (const { toOutside } of pads) paths.setup[toOutside] = 0;
  };
}

export function ice40Device(
  { part, controller }: Ice40,
  configuration: Bits,
  die = new Die(PARTS[part], configuration),
): Ice40Device {
  const { database, routing, clusters, elements, memories, pads, globals } = die;
  const { target } = routing.graph;
  const drivers = new Map(routing.switchesOn(configuration).map((id) => [target[id], id]));
  const clockSwitch = (element: number, { line }: Clocking): number =>
    die.switchBetween(globals[line].line, elements[element].clock);
  const writeSetting = (bits: Bits, port: string, value: number): void =>
    controller.settings[port].forEach((element, bit) =>
      die.writeCell(bits, element, (value >> bit) & 1 ? ALWAYS : 0n),
    );

  return {
    ...{ die, clusters, elements, memories, pads, graph: routing.graph },
    ...{ width: database.width, height: database.height, channelWidth: TRACKS, lutSize: LUT_SIZE },
    memoryShape: { width: RAM_WIDTH, depth: RAM_DEPTH, laneWidth: 1 },
    delays: { lut: database.cellDelay('lc0', 'in0', 'out'), memorySetup: PIN_SETUP },
    clocks: globals.map(({ line }) => line),
    bitCount: 32 * configuration.length,
    connect: (bits, id) => die.connect(bits, id),
    switchesOn: routing.switchesOn,
    switchDelay: (id) => routing.switchDelays[id],
    timeBlocks: blockTimer(die),
    hasElement: (bits, element) => elements[element].bits.some((bit) => bitAt(bits, bit)),
    hasMemory: (_, memory) =>
      !controller.buffers.includes(memory) && drivers.has(memories[memory].pin('RCLK')),
    // A tile's flip-flops share their clock, their enable and their reset.
    canStore(cluster, clock) {
      const {
        x,
        y,
        elements: [first],
      } = clusters[cluster];
      const { enable, set, clock: pin } = elements[first];
      const isAlike =
        drivers.get(pin) === clockSwitch(first, clock) && !die.isSet(configuration, x, y, 'NegClk');
      return clock.rising && !drivers.has(enable) && !drivers.has(set) && (isAlike || !drivers.has(pin));
    },
    writeElement(bits, element, { table, storage }) {
      const id = storage?.clock ? clockSwitch(element, storage.clock) : NONE;
      if (storage && (storage.initial || id === NONE))
        throw new Error('a flip-flop needs a clock, and starts at 0');
      die.writeCell(bits, element, table, storage !== undefined);
      if (storage) die.connect(bits, id);
    },
    traceControls: () => ({
      trigger: [elements[controller.trigger].inputs],
      store: [elements[controller.store].inputs],
      armed: elements[controller.armed].output,
    }),
    writeTrace(bits, _, { depth, pre, segments, qualified, clocksPerBit }) {
      die.writeCell(bits, controller.trigger, ANY);
      die.writeCell(bits, controller.store, qualified ? ANY : ALWAYS);
      const ports = controllerInputs(
        { depth, pre, segments, clocksPerBit: clocksPerBit as number, identity: 0 },
        Math.log2(RAM_DEPTH),
      );
      for (const port in ports) writeSetting(bits, port, ports[port as ControllerPort].value);
      writeSetting(
        bits,
        'identity',
        createHash('sha256')
          .update(bits)
          .digest()
          .readUIntLE(0, IDENTITY_BITS / 8),
      );
    },
    identityOf: (bits) =>
      controller.settings.identity.reduce(
        (sum, element, bit) => sum | (Number(die.table(bits, element) !== 0n) << bit),
        0,
      ),
  };
}
