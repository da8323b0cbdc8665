// The object that a testbench is given.
import { format } from 'node:util';
import { formatQuantity } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { describeSignal } from '../../netlist/names.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import { inputChanges, unsignedValue } from '../values.ts';
import type { Testbench, Value } from './api.ts';
import type { Driver } from './driver.ts';
import { SETTLED, type Scheduler } from './scheduler.ts';

export function createBench(
  design: CompiledDesign,
  driver: Driver,
  scheduler: Scheduler,
  seed: number,
  print: (text: string) => void,
): Testbench {
  const { netlist, clocks } = design;
  const widths = new Map<string, number>();

  /** The tick of a clock's `count`th rising or falling edge from now. */
  const edge = (count: number, name: string | undefined, rising: boolean): number => {
    const clock = name === undefined ? clocks[0] : clocks.find((each) => each.name === name);
    if (!clock) {
      const names = clocks.map((each) => each.name).join(', ') || 'none';
      throw new InputError(
        `"${name}" is not one of the clocks (${names}); for any signal, use until('rose(${name})')`,
      );
    }
    if (!Number.isSafeInteger(count) || count < 0) throw new InputError(`cannot wait for ${count} cycles`);
    const [period, phase] = [2 * clock.halfPeriod, rising ? 0 : clock.halfPeriod];
    return (Math.max(0, Math.floor((driver.now - phase) / period)) + count) * period + phase;
  };
  const wait = (time: number): Promise<void> => scheduler.wait(time).then(() => undefined);

  return {
    get cycle() {
      return driver.machine.cycle;
    },
    seed,
    rising: (clock) => wait(edge(1, clock, true)),
    falling: (clock) => wait(edge(1, clock, false)),
    cycles: (count, clock) => (count === 0 ? Promise.resolve() : wait(edge(count, clock, true))),
    settle: () => wait(SETTLED),
    until(text, { timeout = Infinity } = {}) {
      driver.conditions.check(text);
      if (timeout === Infinity) return scheduler.wait(Infinity, { text }).then(() => undefined);
      // Made now, so that its stack has the testbench's line.
      const late = new Error(`"${text}" did not come true within ${formatQuantity(timeout, 'cycle')}`);
      if (timeout < 1) throw late;
      return scheduler.wait(edge(timeout, undefined, true), { text }).then((holds) => {
        if (!holds) throw late;
      });
    },

    set(inputs: string | Record<string, Value>, value?: Value) {
      const values = typeof inputs === 'string' ? { [inputs]: value as Value } : inputs;
      for (const change of inputChanges(design, values)) driver.set(change);
    },
    get: (signal) => driver.get(signal),
    expect(signal, value, message) {
      const actual = driver.get(signal);
      const width = widths.get(signal) ?? describeSignal(netlist, signal).width;
      widths.set(signal, width);
      const expected = unsignedValue(value, width, `signal "${signal}"`);
      if (actual === expected) return;
      const difference = `"${signal}" is 0x${actual.toString(16)}, but 0x${expected.toString(16)} was expected`;
      throw new Error(message === undefined ? difference : `${message}: ${difference}`);
    },
    log: (...parts) => print(`${format(...parts)}\n`),
    start: (task) => scheduler.start(task),
  };
}
