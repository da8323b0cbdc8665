// Exported triggers under Icarus, against the naive evaluator; and under Yosys and Verilator, for their form.
import { describe, expect, it } from 'vitest';
import { triggerModule } from '../../../../src/main/engine/trigger/verilog.ts';
import { Dice, times } from '../../../agreement/generator/dice.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { seeds } from '../trace/random/cases.ts';
import { MEMORY, netlist, randomRun, samplesOf, SIGNALS } from '../trace/random/design.ts';
import { evaluate } from '../trace/random/evaluate.ts';
import { binary, expressions, integer, past } from '../trace/random/expressions.ts';
import { randomTrigger, simpleTrigger } from '../trace/random/triggers.ts';

const LAST = 99;
/** `restart` is high in these samples. */
const RESTARTS = [64, 65, 80];
const VERBS = ['trigger', 'mark', 'pause', 'start storing', 'stop storing'];
const outputOf = (verb) => verb.replace(' ', '_');
const plain = (name) => name.replace('.', '_');

/** In a wire of over 64 bits, Icarus 11 gives 0 for some numbers divided by 1. */
const dividesWide = (text) => [...text.matchAll(/ \/ [^:\n]* : (\d+)'d0/g)].some(([, width]) => width > 64);

function instance({ name, ports }, index) {
  const wires = [];
  const connections = ports.map(({ name: port, signal, width }, position) => {
    const verb = VERBS.map(outputOf).indexOf(port);
    let wire = signal ? plain(signal) : verb < 0 ? port : `actions_${index}[${VERBS.length - 1 - verb}]`;
    if (/^mem_address/.test(port))
      wires.push(`wire [${width - 1}:0] ${(wire = `address_${index}_${position}`)};`);
    if (/^mem_word/.test(port)) {
      const address = `address_${index}_${position - 1}`;
      wire = `${address} < ${MEMORY.count} ? mem[${address} + ${MEMORY.first}] : 8'd0`;
    }
    return `.${port}(${wire})`;
  });
  return [
    `tri0 [4:0] actions_${index};`,
    ...wires,
    `${name} unit_${index} (${connections.join(', ')});`,
  ].join('\n');
}

/** For each module, a digit for each of `VERBS` in each sample. */
function underIcarus(modules, samples) {
  const steps = samples.map(({ values: { mem = [], triggered = 0, ...values } }, index) =>
    [
      ...Object.keys(SIGNALS).map((name) => `${plain(name)} = 130'h${(values[name] ?? 0n).toString(16)};`),
      ...mem.map((word, address) => `mem[${address + MEMORY.first}] = ${word};`),
      `triggered_other = ${triggered}; restart = ${Number(RESTARTS.includes(index))}; sample;`,
    ].join(' '),
  );
  const bench = `module bench;
    reg clk = 0, restart, triggered_other;
    reg [7:0] mem[${MEMORY.first}:${MEMORY.first + MEMORY.count - 1}];
    ${Object.entries(SIGNALS)
      .map(([name, { width }]) => `reg [${width - 1}:0] ${plain(name)};`)
      .join('\n')}
    ${modules.map(instance).join('\n')}
    task sample; begin
      #1 $display(${modules.map((_, index) => `"%b ", actions_${index}`).join(', ')});
      clk = 1; #1 clk = 0;
    end endtask
    initial begin ${steps.join('\n')} end
  endmodule`;
  const folder = scratch({ 'all.v': [...modules.map(({ text }) => text), bench].join('\n') });
  runTool('iverilog', ['-g2001', '-o', 'all.vvp', 'all.v'], folder);
  const lines = runTool('vvp', ['-n', 'all.vvp'], folder)
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  return modules.map((_, index) => lines.map((line) => line[index]));
}

function naiveActions(trigger, samples) {
  const starts = [0, ...RESTARTS.map((index) => index + 1)];
  return starts.flatMap((start, position) => {
    const stretch = samples.slice(start, starts[position + 1]);
    const { steps } = evaluate(trigger, stretch, {
      triggered: (_, index) => stretch[index].values.triggered,
    });
    return steps.map(({ verbs }) => VERBS.map((verb) => Number(verbs.includes(verb))).join(''));
  });
}

function randomCases(seed, count) {
  const dice = new Dice(`verilog ${seed}`);
  const run = randomRun(dice, LAST);
  const samples = samplesOf(run, undefined, 0, LAST);
  for (const { values } of samples) values.triggered = Number(dice.chance(0.3));
  const scope = { signals: SIGNALS, ...run, others: ['other'] };
  const { signal } = expressions(dice, scope);
  const triggers = [
    simpleTrigger(binary('==', past(signal('tiny'), 37), signal('tiny'))),
    ...['/', '%'].map((operator) =>
      simpleTrigger(binary('<', binary(operator, signal('long'), signal('little')), integer(0))),
    ),
    ...times(count, () => randomTrigger(dice, scope)),
  ];
  const modules = triggers.map(({ text }, index) => triggerModule(netlist, `trigger_${seed}_${index}`, text));
  return { samples, triggers, modules };
}

describe.skipIf(missing('iverilog', 'vvp'))('under Icarus', () => {
  it.each(seeds(1))('random triggers act in the same samples, seed %i', (seed) => {
    const { samples, triggers, modules } = randomCases(seed, 60);
    const seen = underIcarus(modules, samples);
    modules.forEach(({ text }, index) => {
      if (!dividesWide(text)) expect(seen[index], text).toEqual(naiveActions(triggers[index], samples));
    });
    for (const position of VERBS.keys())
      expect(seen.flat().some((digits) => digits[position] === '1')).toBe(true);
    expect(modules.some(({ text }) => text.includes('mem_address'))).toBe(true);
  });

  it('the detector of 0110101 fires alike as an expression, as states and as a .tsm file', () => {
    const PATTERN = '0110101';
    /** How much of the pattern the stream ends with. */
    const matched = (text) =>
      times(7, (length) => length).findLast((length) => text.endsWith(PATTERN.slice(0, length)));
    const moves = times(7, (length) =>
      ['1', '0'].map((bit) => {
        const text = PATTERN.slice(0, length) + bit;
        return { fires: text === PATTERN, target: `goto seen_${matched(text)}` };
      }),
    );
    const own = ({ fires, target }) => (fires ? `trigger, ${target}` : target);
    const vivado = ({ fires, target }) => (fires ? 'trigger' : target);
    const texts = [
      `{${times(7, (index) => `past(a, ${6 - index})`).join(', ')}} == 7'b${PATTERN}`,
      [...PATTERN].map((bit) => `a == ${bit}`).reduce((before, next) => `${before} then ${next} within 1`),
      moves
        .map(([high, low], index) => `state seen_${index} when a: ${own(high)} else: ${own(low)}`)
        .join('\n'),
      moves
        .map(
          ([high, low], index) =>
            `state seen_${index}: if (a == 1'b1) then ${vivado(high)}; else ${vivado(low)}; endif`,
        )
        .join('\n'),
    ];
    // Two matches can overlap by `01`, which a .tsm file forgets on firing.
    const stream = '1011010010110101101011101101010001101101010';
    const ends = [...stream].flatMap((_, index) =>
      stream.slice(0, index + 1).endsWith(PATTERN) ? [index] : [],
    );
    expect(ends).toEqual([15, 20, 29, 41]);
    const seen = underIcarus(
      texts.map((text, index) => triggerModule(netlist, `detector_${index}`, text)),
      [...stream].map((bit) => ({ values: { a: BigInt(bit) } })),
    );
    const fired = seen.map((actions) =>
      actions.flatMap((digits, index) => (digits === '10000' ? [index] : [])),
    );
    expect(fired).toEqual([ends, ends, ends, [15, 29, 41]]);
  });
});

describe('a sample', () => {
  const textOf = (modules) => modules.map(({ text }) => text).join('\n');

  it.skipIf(missing('verilator'))('has nothing for Verilator to refuse', () => {
    const folder = scratch({ 'all.v': textOf(seeds(1).flatMap((seed) => randomCases(seed, 20).modules)) });
    // A random comparison is often constant.
    const flags = ['-Wno-MULTITOP', '-Wno-UNSIGNED', '-Wno-CMPCONST'];
    expect(runTool('verilator', ['--lint-only', ...flags, 'all.v'], folder)).toBe('');
  });

  it.skipIf(missing('yosys'))('is synthesized by Yosys, without latches', () => {
    // Wide multipliers and dividers take minutes.
    const cheap = ({ text }) => text.length < 4000 && !/ [*/%] /.test(text);
    const modules = seeds(1).flatMap((seed) => randomCases(seed, 10).modules.filter(cheap).slice(0, 3));
    const script = 'read_verilog all.v; synth -noabc; check -assert; select -assert-none t:$_DLATCH*';
    expect(runTool('yosys', ['-p', script], scratch({ 'all.v': textOf(modules) }))).toContain('$_SDFF');
  });
});
