// Seeded random netlists, built without a front end, so that they reach shapes that Yosys seldom makes.
import { randomLcg } from 'd3';
import { Builder } from '../../src/main/engine/netlist/builder.ts';
import { declared } from './declared.ts';

const WIDTHS = [1, 1, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 96, 127, 128, 129, 200];
const ARITHMETIC = ['and', 'or', 'xor', 'add', 'subtract', 'multiply'];
const DIVISION = ['divide', 'divideSigned', 'remainder', 'remainderSigned'];

export function dice(seed) {
  const random = randomLcg(seed);
  // Neighbouring seeds start alike.
  for (let spin = 0; spin < 4; spin++) random();
  const below = (bound) => Math.floor(random() * bound);
  const pick = (list) => list[below(list.length)];
  const bits = (width) => {
    let value = 0n;
    for (let done = 0; done < width; done += 16) value = (value << 16n) | BigInt(below(65_536));
    const corners = [0n, 1n, -1n, 1n << BigInt(width - 1), BigInt(below(70))];
    return BigInt.asUintN(width, below(3) === 0 ? pick(corners) : value);
  };
  return { below, pick, bits };
}

/**
 * Returns the netlist, its clocks, the widths of its other inputs, and the names of its signals.
 * `clocked` adds a second clock, falling edges, derived and gated clocks, latches, resets and loops. With
 * `states`, most decisions are on one narrow register.
 */
export function randomNetlist(seed, { size = 60, clocked = false, widths = WIDTHS, states = false } = {}) {
  const { below, pick, bits } = dice(seed);
  const inputs = Object.fromEntries(
    [1, 1, 3, pick(widths), pick(widths)].map((width, n) => [`in${n}`, width]),
  );
  const netlist = declared({ clk: 1, clk2: 1, ...inputs });
  const graph = new Builder(netlist.nodes);
  const [clk, clk2, ...pool] = netlist.inputs.map(({ node }) => node);
  const names = [];
  const name = (node) => {
    const [path, width] = [`n${names.length}`, graph.width(node)];
    const range = { left: width - 1, right: 0 };
    netlist.signals.set(path, {
      path,
      name: path,
      scope: '',
      width,
      range,
      signed: false,
      kind: 'wire',
      node,
    });
    names.push(path);
    return node;
  };
  const register = (width, edges, levelOf = (stored) => stored) => {
    const stored = graph.variable(width);
    const added = {
      stored,
      level: levelOf(stored),
      edges,
      next: stored,
      initial: bits(width),
      initialised: 0n,
    };
    netlist.registers.push(added);
    return added;
  };

  const existing = (width) => {
    const node = below(2) ? pool[pool.length - 1 - below(Math.min(6, pool.length))] : pick(pool);
    const spare = graph.width(node) - width;
    return spare > 0 ? graph.slice(node, below(spare + 1), width) : graph.resize(node, width, below(2) === 0);
  };
  const operand = (width) => (below(6) === 0 ? graph.constant(width, bits(width)) : existing(width));
  const subjects = [pool[2]];
  const conditions = [pool[0], pool[1]];
  const matches = (subject) => graph.equals(subject, below(Math.min(12, 2 ** graph.width(subject))));
  /** Nested `if`s and `case`s on a few shared conditions, as a process makes. */
  const decision = (width, leaves, depth) => {
    if (depth === 0 || below(4) === 0) return below(2) ? pick(leaves) : operation(width);
    const arm = () => decision(width, leaves, depth - 1);
    if (below(2)) return graph.mux(pick(conditions), arm(), arm());
    const subject = pick(subjects);
    const constants = below(4) === 0;
    const leaf = () => (constants ? graph.constant(width, bits(width)) : arm());
    let chain = leaf();
    for (let count = below(constants ? 14 : 5); count >= 0; count--) {
      chain = graph.mux(
        below(3) ? matches(subject) : graph.or(matches(subject), matches(subject)),
        leaf(),
        chain,
      );
    }
    return chain;
  };
  const operation = (width) => {
    const other = pick(widths);
    const compared = () =>
      graph.compare(pick(['equal', 'less', 'lessSigned']), operand(other), operand(other));
    const joined = () =>
      graph.concat(Array.from({ length: 2 + below(4) }, () => operand(pick([1, 1, 3, other]))));
    const memory = below(netlist.memories.length);
    const node = pick([
      () => graph.binary(pick(ARITHMETIC), operand(width), operand(width)),
      () => graph.binary(pick(ARITHMETIC), operand(width), operand(width)),
      () => graph.binary(pick(DIVISION), operand(width), operand(width)),
      () =>
        graph.shift(
          pick(['shiftLeft', 'shiftRight', 'shiftRightSigned']),
          operand(width),
          operand(pick([3, 6, 8, other])),
        ),
      () => graph.not(operand(width)),
      () => graph.mux(operand(1), operand(width), operand(width)),
      () => graph[pick(['parity', 'any', 'all'])](below(2) ? joined() : operand(other)),
      () => graph.read(memory, netlist.memories[memory].width, operand(pick([2, 3, 4, other]))),
      compared,
      joined,
    ])();
    return graph.resize(node, width, below(2) === 0);
  };

  const domains = [[{ node: clk, rising: true }]];
  if (clocked) {
    const divider = register(1, domains[0]);
    divider.next = graph.xor(divider.stored, pool[0]);
    const gate = register(1, [], (stored) => graph.mux(clk, stored, pool[1]));
    const nodes = [clk, clk2, clk2, divider.stored, graph.and(clk, gate.level), graph.not(clk)];
    for (let count = 0; count < 3; count++) domains.push([{ node: name(pick(nodes)), rising: below(3) > 0 }]);
    domains.push([domains[0][0], { node: pool[1], rising: true }]);
  }
  for (let count = 0; count < 2; count++) {
    const [width, depth] = [pick(widths), 1 + below(9)];
    netlist.memories.push({ width, depth, initial: new Map([[below(depth), bits(width)]]), writes: [] });
  }
  const flipFlops = Array.from({ length: Math.ceil(size / 4) }, () => {
    const width = pick(widths);
    const reset = (stored) =>
      graph.mux(graph.equals(subjects[0], 5), graph.constant(width, bits(width)), stored);
    const added = register(width, pick(domains), clocked && below(4) === 0 ? reset : undefined);
    pool.push(name(added.level));
    return added;
  });

  if (states) {
    const state = register(3, domains[0]);
    state.next = decision(3, [state.stored, pool[2]], 1);
    subjects.push(...Array(40).fill(name(state.stored)));
  }

  for (let count = 0; count < size; count++) {
    const width = pick(widths);
    const kind = below(clocked ? 12 : 10);
    let node = kind < 7 ? operation(width) : decision(width, [operand(width)], 2);
    if (kind === 10)
      node = register(width, [], (stored) => graph.mux(pick([clk, ...conditions]), node, stored)).level;
    if (kind === 11) {
      // A ripple carry, written as one vector.
      const [generate, propagate] = [operand(4), operand(4)];
      const ripple = (stored) =>
        graph.or(generate, graph.and(propagate, graph.shift('shiftLeft', stored, graph.constant(1, 1))));
      node = Object.assign(register(4, [], ripple), { loop: ['carry'] }).stored;
    }
    pool.push(below(3) ? node : name(node));
    if (below(15) === 0) subjects.push(existing(pick([2, 3, 4, 32])));
    if (below(10) === 0) conditions.push(existing(1));
  }

  for (const flipFlop of flipFlops) {
    const width = graph.width(flipFlop.stored);
    flipFlop.next = decision(
      width,
      [flipFlop.level, operand(width), pick([flipFlop.level, operation(width)])],
      3,
    );
  }
  netlist.memories.forEach(({ width, depth, writes }, memory) => {
    const zero = graph.constant(width, 0);
    for (let port = below(4); port > 0; port--) {
      const masks = [
        graph.constant(width, bits(width)),
        graph.resize(operand(1), width, true),
        operand(width),
      ];
      const mask = graph.mux(pick(conditions), pick(masks), pick([zero, zero, ...masks]));
      writes.push({
        edges: pick(domains),
        address: operand(pick([1, 3, 3, 70])),
        data: operand(width),
        mask,
      });
    }
    for (let word = 0; word < depth; word++) name(graph.read(memory, width, graph.constant(4, word)));
  });
  const field = { style: 'hex', signed: false, width: 0, padding: ' ', justify: 'right' };
  for (const when of [pick(domains), pick(domains), 'change', 'initial']) {
    const format = [`${netlist.effects.length} `, { ...field, style: 'time' }, ' ', field, '\n'];
    netlist.effects.push({
      kind: 'print',
      when,
      enable: decision(1, conditions, 2),
      format,
      values: [operand(pick(widths))],
    });
  }

  const clocks = [{ name: 'clk', period: 10 }];
  if (clocked && below(3)) clocks.push({ name: 'clk2', period: pick([3, 4, 10, 14, 20, 37]) });
  return { netlist, clocks, inputs, names };
}
