// A whole random design, from a seed. It has no races and no x, so every simulator must agree on it.
import type { ClockSettings } from '../../../src/shared/project.ts';
import { Dice, times } from './dice.ts';
import { combinational, constant, falseLoop, pureFunction, splitWires, wire } from './logic.ts';
import { Module, type Context, type Edge } from './module.ts';
import { declared, literal, OTHER, plainShape, randomShape, RISE, roundAfter } from './signals.ts';
import { asynchronousRegister, gatedClock, latch, memory, registerClock, registers } from './state.ts';

export interface Design {
  /** Its top module is `top`. */
  text: string;
  /** Its extension decides which of Yosys's readers is tried first. */
  file: string;
  /** Periods are even, so that a tick is 1 ns. */
  clocks: ClockSettings[];
  /** All but the clocks, in the order of the ports. */
  inputs: { name: string; width: number }[];
  words: string[];
}

const PERIODS = [4, 6, 10, 10, 14, 20, 30];

function populate(module: Module, items: number, nesting: number): void {
  const { dice, context } = module;
  const clocking = context.synchronous ? 0 : 2;
  // A parameter is steady at every moment, so there is always something to read.
  const first = module.signal('P');
  module.add(`localparam ${declared(first)} = ${literal(first.width, dice.bits(first.width))};`);
  module.signals.push(first);
  const kinds: [number, (module: Module) => void][] = [
    [10, wire],
    [1, splitWires],
    [1, constant],
    [3, combinational],
    [context.setAndReset ? 0 : 1, pureFunction],
    [1, falseLoop],
    [5, registers],
    [context.setAndReset ? 0 : 3, memory],
    [1 + clocking, asynchronousRegister],
    [clocking, registerClock],
    [clocking, gatedClock],
    [clocking, latch],
    [nesting, () => instance(module, nesting - 1)],
  ];
  const choices = kinds.flatMap(([weight, add]) => times(weight, () => add));
  times(items, () => dice.pick(choices)(module));
}

/** Ports differ in width and signedness from what is connected to them. */
function instance(parent: Module, nesting: number): void {
  const { dice, context } = parent;
  const [type, name] = [parent.name('child'), parent.name('u')];
  const [clock, reset] = [dice.pick(parent.clocks), dice.pick(parent.resets)];
  const connections = [clock, reset].map((edge) => `.${edge.name}(${edge.name})`);
  const inputs = dice.some(1, 3, () => {
    const source = parent.continuous();
    const { text, width } = source.any(dice.between(0, 1));
    const shape = randomShape(dice);
    // Icarus 11 does not widen an expression to its port first: `-one` arrives as 1, and in Verilator as all ones.
    const connected = width >= shape.width && !context.setAndReset ? text : source.whole(0).name;
    const port = parent.signal('i', source.moments, shape);
    connections.push(`.${port.name}(${connected})`);
    return port;
  });
  const parameter = parent.signal('P');
  const child = new Module(context, [...inputs, parameter], [clock], [reset]);
  populate(child, dice.between(2, 4), nesting);

  const [source, output, result] = [child.continuous(), child.signal('o'), parent.signal('w')];
  child.add(`assign ${output.name} = ${source.any().text};`);
  child.finish(`${type} #(parameter ${declared(parameter)} = 1)`, [
    ...[clock, reset].map((edge) => `input ${edge.name}`),
    ...inputs.map((input) => `input ${declared(input)}`),
    `output ${declared(output)}`,
  ]);
  parent.add(
    `wire ${declared(result)};`,
    `${type} #(${source.constant().text}) ${name} (${connections.join(', ')}, .${output.name}(${result.name}));`,
  );
  parent.publish(source, result);
  parent.words.push(...child.words.map((word) => `${name}.${word}`));
}

export function randomDesign(seed: number): Design {
  const dice = new Dice(`design ${seed}`);
  const context: Context = {
    dice,
    synchronous: dice.chance(0.5),
    setAndReset: dice.chance(0.15),
    names: 0,
    texts: [],
  };
  const clocks = dice.some(1, context.synchronous ? 1 : 3, (index) => ({
    name: `clock${'ABC'[index]}`,
    period: dice.pick(PERIODS),
  }));
  const edges = clocks.flatMap(({ name }, index): Edge[] => {
    const [rise, fall] = index === 0 ? [RISE, OTHER] : [RISE | OTHER, RISE | OTHER];
    const rising = { name, rising: true, moments: rise, oppositeMoments: fall };
    return context.synchronous
      ? [rising]
      : [rising, { name, rising: false, moments: fall, oppositeMoments: rise }];
  });

  const moments = roundAfter(RISE);
  const reset = { name: 'reset', rising: dice.chance(0.5), moments, oppositeMoments: moments };
  const top = new Module(context, [], edges, [reset]);
  const inputs = [
    { ...plainShape(1), name: reset.name, moments },
    ...dice.some(3, 5, () => top.signal('i', moments, randomShape(dice))),
  ];
  top.signals.push(...inputs);
  if (!context.synchronous && dice.chance(0.3)) {
    top.signals.push({ ...plainShape(1), name: dice.pick(clocks).name, moments: RISE | OTHER });
  }
  populate(top, dice.between(6, 16), 2);
  top.finish('top', [
    ...clocks.map(({ name }) => `input [0:0] ${name}`),
    ...inputs.map((input) => `input ${declared(input)}`),
  ]);
  const file = dice.pick(['design.v', 'design.v', 'design.sv']);
  return { file, text: context.texts.join('\n'), clocks, inputs, words: top.words };
}
