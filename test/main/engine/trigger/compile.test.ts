import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Observer } from '../../../../src/main/engine/netlist/observer.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { checkCondition, compileCondition } from '../../../../src/main/engine/trigger/compile.ts';
import { declared } from '../../../support/declared.ts';

const netlist = declared({
  a: 8,
  index: { range: [3, 0], signed: true },
  rose: 1,
  'cpu.state': 4,
  'gen[1].x': 4,
  'lane[0]': 4,
  'lane[1]': 4,
  'a+b': 2,
  mem: { range: [7, 0], words: [4, 2], contents: [0x11n, 0x22n] },
});

netlist.signals.get('a').fields = netlist.signals.get('mem').fields = [
  { name: 'head.kind', offset: 6, width: 2 },
  { name: 'head.tag', offset: 3, width: 3 },
  { name: 'body', offset: 0, width: 3 },
];

/** Whether the condition holds in each cycle, given each cycle's inputs. */
function outcomes(text, [first, ...later]) {
  const observer = new Observer(netlist);
  observer.pause = compileCondition(observer, text);
  const simulator = new Interpreter(netlist, [], first);
  const state = simulator.attach(observer);
  const results = [state.paused];
  for (const inputs of later) {
    simulator.step(inputs);
    results.push(state.paused);
  }
  return results;
}

describe('values', () => {
  const inputs = { a: 0xa5n, index: -1n, rose: 1n, 'gen[1].x': 9n, 'lane[0]': 3n, 'lane[1]': 6n, 'a+b': 2n };
  it.each([
    "a == 0xA5 && a == 0b1010_0101 && a == 8 'h a5",
    'a[6:0] == "%" && "ab" == 16\'h6162 && "\\n\\101\\x42" == 24\'h0a4142',
    "a == 8'b1010_xxxx && a != 8'b0???_???? && 8'hx5 == a && a == 0b1x1x_x1x1",
    "a == 'hx5 && a != 4'hx && {a, a, a, a, a} == 'hx5",
    "{a, rose} == {4'ha, 4'hx, 1'b1} && a != {2{4'b1xxx}}",
    "(a | ~a) == '1 && a != '1 && (a & '0) == 0",
    '4294967296 > 0 && -4294967296 < 0 && 0xffffffff > 0',
    'top.gen[2 - 1].x[3] && \\a+b == 2 && \\a+b [1]',
    'lane[rose] == 6 && lane[!rose][1:0] == 3 && lane[a] == 0 && lane[1] == 6',
    'mem[4 + rose] == 0x22 && mem[rose] == 0 && mem[a] == 0 && mem[index] == 0',
    "a[index] == 0 && a[index +: 3] == 3'b010 && a[rose + 6 +: 4] == 1",
    "{a, 96'd0} / {rose, 96'd0} == a && $signed({a, 96'd0}) / 2 == $signed({a, 95'd0})",
    'a / 0 == 0 && a % (a - a) == 0',
    "2 ** 3 ** 2 == 64 && -2 ** 2 == 4 && (2'd2 ** 8'd64) == 2'd0 && (2'd3 ** 8'd65) == 2'd3",
    "40'd1 ** index == 1 && -40'sd1 ** index == -1 && 3 ** index == 0",
    '(a + 1)[3:0] == 6 && past(a)[7]',
    'a /* first */ == // second\n 165',
    'a==0xa5?rose:0',
    'a.head == 20 && a.head.kind == 2 && a.head.tag[2] && a.body == 5 && mem[4 + rose].head.tag == 4',
  ])('%s', (text) => {
    expect(outcomes(text, [inputs])).toEqual([true]);
    expect(outcomes(`!(${text})`, [inputs])).toEqual([false]);
  });
});

describe('history', async () => {
  const samples = [3n, ...(await fc.sample(fc.bigInt(0n, 3n), { seed: 5, numRuns: 59, unbiased: true }))];
  const at = (cycle) => samples[Math.max(0, cycle)];
  const rows = samples.map((a) => ({ a }));

  it.each([
    ['rose(a)', (cycle) => at(cycle) % 2n > at(cycle - 1) % 2n],
    ['$fell(a[1])', (cycle) => at(cycle) / 2n < at(cycle - 1) / 2n],
    ['fell(!a)', (cycle) => at(cycle) !== 0n && at(cycle - 1) === 0n],
    ['changed(a)', (cycle) => at(cycle) !== at(cycle - 1)],
    ['past(changed(a), 5)', (cycle) => at(cycle - 5) !== at(cycle - 6)],
  ])('%s', (text, holds) => {
    expect(outcomes(text, rows)).toEqual(samples.map((_, cycle) => holds(cycle)));
  });

  it.each([0, 1, 2, 3, 4, 7, 8, 59, 1_000_000])(
    'past(a, %i) is the first value until it has a later one',
    (delay) => {
      const expected = samples.map((a, cycle) => ({ a, 'cpu.state': at(cycle - delay) }));
      expect(outcomes(`past(a, ${delay}) == cpu.state`, expected)).not.toContain(false);
    },
  );
});

describe('mistakes', () => {
  it.each([
    ['a = 1', '=', 'write "=="'],
    ['a => 1', '=>', '">="'],
    ['a &&\n  cpu.staet[1]', 'cpu.staet', 'did you mean "cpu.state"?'],
    ['gen[0].x', 'gen[0].x', 'did you mean "gen[1].x"?'],
    ['lane[2]', 'lane[2]', 'unknown signal "lane[2]"'],
    ['gen[a].x', 'a', 'must be a constant'],
    ['a and rose', 'and', 'write "&&"'],
    ['not rose', 'not', 'write "!"'],
    ['a ==', '==', 'expected a signal or a number'],
    ['(a + 1', '(', 'has no ")"'],
    ['a)', ')', 'closes nothing'],
    ['a ? 1', '?', 'has no ":"'],
    ['a[8]', '[8]', 'declared [7:0]'],
    ['a[index:0]', 'index', 'must be a constant'],
    ['mem == 1', 'mem', 'name one word'],
    ['a.head.teg', '.teg', 'did you mean "tag"?'],
    ['mem[3]', '[3]', 'declared [4:5]'],
    ["a == 4'hff", "4'hff", 'needs 8 bits'],
    ["a == 4'b102", "4'b102", '"2" is not a digit'],
    ['a == 1f', '1f', 'write 0x1f'],
    ['a > 1.5', '1.5', 'not a whole number'],
    ["a < 4'b1x", "4'b1x", 'can only be compared'],
    ['{a, 1}', '1', 'needs a size'],
    ['{9999{a}}', '{9999{a}}', 'wider than'],
    ["999999'd1", "999999'd1", 'from 1 to 65536 bits'],
    ['{199{a}} ** a', '{199{a}} ** a', 'at most 1024 bits'],
    ['roes(a)', 'roes', 'did you mean "rose"?'],
    ['constructor(a)', 'constructor', 'the functions are'],
    ['rose(a, 1)', 'rose(a, 1)', 'takes one value'],
    ['past(a, -1)', '-1', 'at least 0'],
    ['past(a, 1 << 30)', 'past(a, 1 << 30)', 'needs more than'],
    ['a == "x', '"', 'never closed'],
    ['a # 1', '#', 'unexpected character'],
    ['', '', 'empty'],
  ])('%j', (text, culprit, cause) => {
    const [{ line, column, length, message }] = checkCondition(netlist, text);
    expect(message).toMatch(cause);
    expect(text.split('\n')[line - 1].slice(column - 1, column - 1 + length)).toBe(culprit);
  });

  it.each(['(', '!', '{', '{1', 'a[', 'rose(', 'a ? a : ', 'a + ', 'a.', '[0]'])(
    'survives %j repeated',
    (piece) => {
      expect(checkCondition(netlist, `${piece.repeat(50_000)}a`)).toHaveLength(1);
    },
  );

  it('compiles the deepest tree that the limits allow', () => {
    expect(checkCondition(netlist, `${'('.repeat(99)}a${' ~^ a'.repeat(1000)}${')'.repeat(99)}`)).toEqual([]);
  });

  it('accepts any text, or gives a place inside it', async () => {
    const pieces = fc.constantFrom(
      ...'a index mem lane gen .x cpu past( rose( $signed( 0 1 -1 99999999999999999999 ** << == ? : +: -:'.split(
        ' ',
      ),
      ...["4'b1x", "'1", "8'", '0x', "0'd0", '"s"', '\\', ' ', '\n', 'é', ...'()[]{},.~&"\'_'],
    );
    const starts = [
      'a[index+:2] == mem[4][1:0]',
      "{2{a, 4'hx}} != past(lane[a], 9)",
      'a ? -index ** 2 : gen[1].x',
      'a',
    ];
    const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(2), pieces), { maxLength: 4 });
    await fc.assert(
      fc.property(fc.constantFrom(...starts), edits, (start, changes) => {
        const text = changes.reduce(
          (old, [at, cut, piece]) => old.slice(0, at) + piece + old.slice(at + cut),
          start,
        );
        for (const { line, column } of checkCondition(netlist, text)) {
          expect(column).toBeGreaterThan(0);
          expect(column).toBeLessThanOrEqual(text.split('\n')[line - 1].length + 1);
        }
      }),
      { seed: 1, numRuns: 10_000 },
    );
  });
});
