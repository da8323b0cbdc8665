// Module items with state: registers, memories, latches, and the clocks and resets made from them.
import { times } from './dice.ts';
import { event, level, type Edge, type Module } from './module.ts';
import { declared, literal, plainShape, roundAfter, type Moments } from './signals.ts';
import { assignment, block, branches, display, memoryWrite, table } from './statements.ts';

/** Simulators may differ in whether a latch or a reset acts at once or a round later. */
const nowOrNext = (moments: Moments): Moments => moments | roundAfter(moments);

export function registers(module: Module): void {
  const { dice } = module;
  const clock = dice.pick(module.clocks);
  const targets = dice.some(1, 3, () => module.variable('r', roundAfter(clock.moments)));
  module.signals.push(...targets);
  module.deferred.push(() => {
    const source = module.source(clock.moments);
    const temporaries = dice.chance(0.4) ? dice.some(1, 2, () => module.variable('t', 0)) : [];
    source.readable.push(...temporaries, ...temporaries, ...targets);
    const tag = module.name('line');
    const simple = () =>
      dice.weighted(
        [8, () => assignment(source, targets, '<=')],
        [3 * temporaries.length, () => assignment(source, temporaries, '=')],
        [1, () => display(source, tag)],
      );
    let body = [...simple(), ...branches(source, simple, dice.between(0, 3))];
    if (dice.chance(0.1)) body.push(...table(source, targets[0], '<='));
    if (dice.chance(0.3)) {
      const clear = targets.map(({ name, width }) => `${name} <= ${source.constant(width).text};`);
      body = [...block(`if (&${source.narrow(2).text})`, clear), ...block('else', body)];
    }
    module.add(...block(`always @(${event(clock)})`, body));
  });
}

/** The edge is the one away from its initial value. */
function declareControl(module: Module, clock: Edge): Edge {
  const [name, rising, moments] = [
    module.name('control'),
    module.dice.chance(0.5),
    roundAfter(clock.moments),
  ];
  module.add(`reg ${name} = ${rising ? 0 : 1};`);
  return { name, rising, moments, oppositeMoments: moments };
}

/** A register that is assigned once an edge, and so cannot glitch. */
function control(module: Module): Edge {
  const { dice } = module;
  const clock = dice.pick(module.clocks);
  const edge = declareControl(module, clock);
  module.deferred.push(() => {
    const condition = `(${module.source(clock.moments).condition()} != 0)`;
    const next = dice.pick([condition, `!${edge.name}`, `${edge.name} ^ ${condition}`]);
    module.add(`always @(${event(clock)}) ${edge.name} <= ${next};`);
  });
  return edge;
}

export function registerClock(module: Module): void {
  const edge = control(module);
  module.clocks.push(edge, { ...edge, rising: module.dice.chance(0.5) });
}

/** The usual clock gate: a latch holds the enable while the clock is active. */
export function gatedClock(module: Module): void {
  const clock = module.dice.pick(module.clocks);
  const [request, enable, name] = ['request', 'enable', 'gated'].map((prefix) => module.name(prefix));
  module.add(
    `wire ${request} = ${module.source(clock.moments, false).condition()} != 0;`,
    `reg ${enable} = 0;`,
    `always_latch if (!(${level(clock)})) ${enable} = ${request};`,
    `wire ${name} = ${clock.rising ? `${clock.name} & ${enable}` : `${clock.name} | !${enable}`};`,
  );
  module.clocks.push({ ...clock, name });
}

export function latch(module: Module): void {
  const { dice } = module;
  const closing = dice.chance(0.5) ? dice.pick(module.clocks) : control(module);
  const [source, data] = [module.source(closing.moments, false), module.signal('w')];
  module.add(`wire ${declared(data)} = ${source.any().text};`);
  const moments = source.moments | closing.moments | closing.oppositeMoments;
  const signal = module.variable('latch', nowOrNext(moments));
  module.add(`always_latch if (!(${level(closing)})) ${signal.name} ${dice.pick(['=', '<='])} ${data.name};`);
  module.signals.push(signal);
}

/**
 * A set and a reset that are never active together. If the first were released while the second is active,
 * hardware and Overscope would obey the second at once, and Verilog only at the next edge.
 */
function exclusiveControls(module: Module): Edge[] {
  const { dice } = module;
  const clock = dice.pick(module.clocks);
  const edges = times(2, () => declareControl(module, clock));
  module.deferred.push(() => {
    const source = module.source(clock.moments);
    const [idle, choice] = [`!(${edges.map(level).join(' || ')})`, source.narrow(1).text];
    const lines = edges.map(({ name, rising }, index) => {
      return `${name} <= ${rising ? '' : '!'}(${idle} && ${choice} == ${index} && ${source.condition()});`;
    });
    module.add(...block(`always @(${event(clock)})`, lines));
  });
  return edges;
}

/** A reset, a load of a changing value, or both a set and a reset. */
export function asynchronousRegister(module: Module): void {
  const { dice } = module;
  const kind = dice.pick(['reset', 'load', module.context.setAndReset ? 'both' : 'reset']);
  const shared = kind === 'reset' && dice.chance(0.5);
  const overrides =
    kind === 'both' ? exclusiveControls(module) : [shared ? dice.pick(module.resets) : control(module)];
  const overriding = overrides.reduce((moments, edge) => moments | edge.moments, 0);
  const clock = dice.pick(module.clocks.filter(({ moments }) => (moments & overriding) === 0));
  if (!clock) return;
  const signal = module.variable('r', roundAfter(clock.moments) | nowOrNext(overriding));
  module.signals.push(signal);
  module.deferred.push(() => {
    const source = module.source(clock.moments);
    const value = () =>
      kind === 'load' ? module.source(clock.moments | overriding).any(1) : source.constant();
    module.add(
      ...block(`always @(${[clock, ...overrides].map(event).join(' or ')})`, [
        ...overrides.map(
          (edge, index) => `${index ? 'else ' : ''}if (${level(edge)}) ${signal.name} <= ${value().text};`,
        ),
        ...block(
          'else',
          branches(source, () => assignment(source, [signal], '<='), 1),
        ),
      ]),
    );
  });
}

export function memory(module: Module): void {
  const { dice } = module;
  const clock = dice.pick(module.clocks);
  const words = {
    first: dice.chance(0.4) ? dice.between(1, 40) : 0,
    count: dice.pick([2, 3, 4, 5, 8, 13, 16]),
  };
  const signal = { ...module.signal('m', roundAfter(clock.moments)), words };
  const ends = [words.first, words.first + words.count - 1];
  const paths = times(words.count, (word) => `${signal.name}[${words.first + word}]`);
  const contents = paths.map((path) => `${path} = ${literal(signal.width, dice.value(signal.width))};`);
  module.add(
    `reg ${declared(signal)} [${(dice.chance(0.7) ? ends : ends.reverse()).join(':')}];`,
    ...block('initial', contents),
  );
  module.words.push(...paths);
  module.signals.push(signal);

  const [reader, output] = [module.continuous(), module.signal('w')];
  module.add(`wire ${declared(output)} = ${reader.word(signal).name};`);
  module.publish(reader, output);
  const registered = module.variable('r', signal.moments, plainShape(signal.width));
  module.signals.push(registered);
  module.deferred.push(() => {
    const source = module.source(clock.moments);
    const port = () => branches(source, () => memoryWrite(source, signal), dice.between(0, 1));
    const read = `if (${source.condition()}) ${registered.name} <= ${source.word(signal).name};`;
    module.add(...block(`always @(${event(clock)})`, [...dice.some(0, 3, port).flat(), read]));
  });
}
