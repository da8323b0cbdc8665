// Static timing of whatever a configuration describes, in picoseconds. All clocks are taken to be one.
import type { Bits } from './bits.ts';
import type { Device } from './device.ts';
import { DelayGraph, type Paths } from './paths.ts';

/** With `base`, the bits are an addition to a circuit that has been timed already. */
export function analyseTiming(device: Device, bits: Bits, base?: Paths): Paths {
  const { graph, delays } = device;
  const paths = new DelayGraph(graph.kind.length);
  const { launch, setup } = paths;
  if (base) launch.set(base.arrival);
  const isDriven = new Uint8Array(graph.kind.length);
  for (const id of device.switchesOn(bits)) {
    paths.arc(graph.source[id], graph.target[id], graph.delay[graph.target[id]]);
    isDriven[graph.target[id]] = 1;
  }

  device.elements.forEach(({ inputs, set, clear, output }, element) => {
    if (!isDriven[set] && !isDriven[clear] && !inputs.some((pin) => isDriven[pin])) return;
    if (!device.readElement(bits, element).storage) {
      for (const pin of inputs) if (isDriven[pin]) paths.arc(pin, output, delays.lut);
      return;
    }
    launch[output] = delays.clockToOutput;
    setup[set] = setup[clear] = delays.setup;
    for (const pin of inputs) setup[pin] = delays.lut + delays.setup;
  });
  device.memories.forEach(({ data, enables, writeAddress, readAddress, outputs, control }, memory) => {
    const setting = device.readMemory(bits, memory);
    if (!setting) return;
    for (const pin of [...data, ...enables, ...writeAddress, control.trigger, control.store])
      setup[pin] = delays.memorySetup;
    for (const output of outputs) {
      launch[output] = setting.mode === 'ram' ? delays.memoryRead : delays.clockToOutput;
      if (setting.mode === 'ram') for (const pin of readAddress) paths.arc(pin, output, delays.memoryRead);
    }
  });
  for (const { toOutside } of device.pads) setup[toOutside] = 0;
  const own = paths.analyse();
  return { ...own, period: Math.max(own.period, base?.period ?? 0) };
}
