// The compiled code against the interpreter, on netlists of every shape.
import { describe, expect, test, vi } from 'vitest';
import { specialise } from '../../../../src/main/engine/compile/optimise/specialise.ts';
import { Builder } from '../../../../src/main/engine/netlist/builder.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { runSchema } from '../../../../src/shared/project.ts';
import { declared } from '../../../support/declared.ts';
import { dice, randomNetlist } from '../../../support/random-netlist.ts';

vi.mock('../../../../src/main/engine/compile/optimise/specialise.ts', { spy: true });

const SEEDS = Number(process.env.OVERSCOPE_NETLISTS ?? 40);

function compare(seed, options, cycles = 16) {
  const { netlist, clocks, inputs, names } = randomNetlist(seed, options);
  const { bits, below } = dice(seed);
  let text = '';
  const compiled = new Simulation(netlist, runSchema.parse({ clocks }), {
    onPrint: (line) => (text += line.text),
  });
  const reference = new Interpreter(netlist, clocks);
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (const [input, width] of Object.entries(inputs).filter(() => below(3))) {
      const value = bits(width);
      compiled.set(input, value);
      reference.set(input, value);
    }
    const values = (simulator) => names.map((name) => `${name} = ${simulator.get(name).toString(16)}`);
    expect(values(compiled), `seed ${seed}, cycle ${cycle}`).toEqual(values(reference));
    compiled.step();
    reference.step();
  }
  expect(text, `seed ${seed}`).toBe(reference.text);
}

describe('random netlists', () => {
  test('with one clock', () => {
    for (let seed = 0; seed < SEEDS; seed++) compare(seed, {});
  });

  test('of narrow control logic', () => {
    for (let seed = 0; seed < SEEDS; seed++) compare(seed, { widths: [1, 1, 2, 3, 8] }, 40);
  });

  test('with every kind of clocking', () => {
    for (let seed = 0; seed < SEEDS; seed++) compare(seed, { clocked: true, size: 40 });
  });

  test('with a copy of the update for each state', () => {
    vi.mocked(specialise).mockClear();
    for (let seed = 0; seed < SEEDS / 2; seed++) {
      compare(seed, { states: true, clocked: seed % 3 === 0, size: 40, widths: [1, 3, 8, 33, 70] }, 40);
    }
    expect(vi.mocked(specialise).mock.results.filter(({ value }) => value).length).toBeGreaterThan(SEEDS / 4);
  });

  test('large enough to be split into several functions', () => {
    for (let seed = 0; seed < SEEDS / 30; seed++) compare(seed, { size: 700 }, 8);
  });

  test('wide enough to multiply on the host', () => {
    for (let seed = 0; seed < SEEDS / 20; seed++) compare(seed, { size: 30, widths: [5, 1100] }, 6);
  });
});

describe('depth', () => {
  /** `y` is `step` applied to `x` many times over. */
  function chain(length, step) {
    const netlist = declared({ x: 16, y: 16 });
    const graph = new Builder(netlist.nodes);
    const x = netlist.signals.get('x').node;
    let node = x;
    for (let link = 0; link < length; link++) node = step(graph, node, x, link);
    netlist.signals.get('y').node = node;
    const simulation = new Simulation(netlist, runSchema.parse({}));
    return (value) => (simulation.set('x', value), simulation.get('y'));
  }

  test('a chain of 50,000 adders overflows no stack', () => {
    expect(chain(50_000, (graph, sum, x) => graph.add(sum, x))(3)).toBe((3n * 50_001n) % 65_536n);
  });

  test('nor does a priority chain of 20,000 conditions', () => {
    const below = (graph, x, bound) => graph.compare('less', x, graph.constant(16, bound));
    const y = chain(20_000, (graph, rest, x, link) =>
      graph.mux(below(graph, x, 20_000 - link), graph.constant(16, link), rest),
    );
    expect([y(0), y(12_345), y(30_000)]).toEqual([19_999n, 7654n, 30_000n]);
  });
});
