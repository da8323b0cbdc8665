// Module items without state.
import { times } from './dice.ts';
import { Expressions } from './expressions.ts';
import type { Module } from './module.ts';
import { declared, indent, plainShape, randomShape, range } from './signals.ts';
import { assignment, block, branches, table } from './statements.ts';

export function wire(module: Module): void {
  const [source, signal] = [module.continuous(), module.signal('w')];
  module.add(`wire ${declared(signal)} = ${source.any().text};`);
  module.publish(source, signal);
}

/** One assignment that drives a whole wire and a part of another, and one that drives the rest. */
export function splitWires(module: Module): void {
  const { dice } = module;
  const source = module.continuous();
  const [whole, split] = [module.signal('w'), module.signal('w', 0, randomShape(dice, dice.width() + 1))];
  const cut = dice.between(1, split.width - 1);
  module.add(
    `wire ${declared(whole)};`,
    `wire ${declared(split)};`,
    `assign {${whole.name}, ${split.name}${range(split, split.low, cut)}} = ${source.any().text};`,
    `assign ${split.name}${range(split, split.low + cut, split.width - cut)} = ${source.any().text};`,
  );
  module.publish(source, whole, split);
}

export function constant(module: Module): void {
  const source = new Expressions(
    module.dice,
    module.signals.filter(({ name }) => name.startsWith('P')),
    [],
  );
  const signal = module.signal('P');
  module.add(`localparam ${declared(signal)} = ${source.any().text};`);
  module.signals.push(signal);
}

export function combinational(module: Module): void {
  const { dice } = module;
  const source = module.source();
  const targets = dice.some(1, 3, () => module.signal('c'));
  const defaults = targets.map((target) => {
    module.add(`reg ${declared(target)};`);
    const line = `${target.name} = ${source.any(1).text};`;
    source.readable.push(target);
    return line;
  });
  const overrides = dice.chance(0.25)
    ? table(source, targets[0], '=')
    : branches(source, () => assignment(source, targets, '='), dice.between(1, 3));
  // The block is x until something that it reads changes, which the reset does at time 0.
  module.add(...block('always @*', [`${targets[0].name} = reset;`, ...defaults, ...overrides]));
  module.publish(source, ...targets);
}

export function pureFunction(module: Module): void {
  const { dice } = module;
  const result = module.signal('function', 0, { ...plainShape(dice.width()), signed: dice.chance(0.5) });
  const inputs = dice.some(1, 3, () => module.signal('a'));
  const [local, counter] = [module.signal('t'), module.name('k')];
  const source = new Expressions(dice, [...inputs], module.functions.slice(-1));
  const body = [`${local.name} = ${source.any(1).text};`];
  source.readable.push(local);
  const step = () => assignment(source, [local], '=');
  const loop = `for (${counter} = 0; ${counter} < ${dice.between(1, 4)}; ${counter} = ${counter} + 1)`;
  if (dice.chance(0.3)) body.push(...block(loop, [...step(), `${local.name} = ${local.name} + ${counter};`]));
  else body.push(...branches(source, step, 1));
  body.push(`${result.name} = ${source.any(1).text};`);
  module.add(
    `function automatic ${declared(result)}(${inputs.map((input) => `input ${declared(input)}`).join(', ')});`,
    ...indent([`reg ${declared(local)};`, `integer ${counter};`, 'begin', ...indent(body), 'end']),
    'endfunction',
  );
  module.functions.push({ name: result.name, width: result.width, arity: inputs.length });
}

/** A bus that feeds itself, although none of its bits does. */
export function falseLoop(module: Module): void {
  const { dice } = module;
  const source = module.continuous();
  const [step, stages] = [dice.pick([1, 1, 3, 8, 33]), dice.between(2, 6)];
  const bus = module.signal('loop', 0, plainShape(step * stages));
  const [seed, other] = [step, bus.width].map((width) => module.signal('w', 0, plainShape(width)));
  for (const each of [seed, other]) module.add(`wire ${declared(each)} = ${source.any(1).text};`);
  const stage = (index: number) => bus.name + range(bus, index * step, step);
  const chain = (index: number) =>
    index === 0 ? seed.name : `${stage(index - 1)} ${dice.pick(['+', '^', '*', '-', '>>'])} ${other.name}`;
  const bitwise = dice.pick(['&', '|', '^']);
  const drivers = dice.weighted(
    [1, () => times(stages, (index) => `${stage(index)} = ${chain(index)}`)],
    [
      1,
      () => [
        `${bus.name} = {${bus.name}${range(bus, 0, bus.width - step)}, ${seed.name}} ${bitwise} ${other.name}`,
      ],
    ],
    [1, () => [`${bus.name} = (${bus.name} >> ${step}) ${bitwise} ${other.name}`]],
  );
  module.add(`wire ${declared(bus)};`, ...drivers.map((driver) => `assign ${driver};`));
  module.publish(source, bus);
}
