import { describe, expect, it } from 'vitest';
import { describeSignal, matchSignals, searchSignals } from '../../../../src/main/engine/netlist/names.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { declared, problemOf } from '../../../support/declared.ts';

const netlist = declared({
  valid: 1,
  'cpu.pc': { range: [7, 0], signed: true },
  'cpu.pc_next': 8,
  'cpu.old_pc': 8,
  'cpu.up': { range: [0, 7] },
  'cpu.fraction': { range: [3, -4] },
  'pcie.link': 1,
  'ram.mem': { range: [11, 4], words: [10, 3], contents: [0x12n, 0x34n, 0x56n] },
  'gen[0].x': 4,
  'gen[1].x': 4,
  odd: 4,
  'odd[1]': 3,
  'a.b*c': { scope: '' },
});

describe('describeSignal', () => {
  it.each([
    ['cpu.pc', { path: 'cpu.pc', width: 8, signed: true }],
    ['top.cpu.pc', { path: 'cpu.pc' }],
    ['cpu.pc[7:4]', { name: 'pc[7:4]', width: 4, range: { left: 7, right: 4 }, signed: false }],
    ['cpu.pc [3]', { path: 'cpu.pc[3]', width: 1 }],
    ['ram.mem[12]', { name: 'mem[12]', scope: 'ram', width: 8, kind: 'register' }],
    ['ram.mem[12][7:4]', { path: 'ram.mem[12][7:4]', width: 4 }],
    ['gen[0].x', { scope: 'gen[0]', width: 4 }],
    ['odd[1]', { width: 3 }],
    ['odd[2]', { width: 1 }],
    ['odd[1][2:1]', { width: 2 }],
    ['\\a.b*c ', { path: 'a.b*c', scope: '' }],
  ])('describes %s', (name, expected) => {
    const info = describeSignal(netlist, name);
    expect(info).toMatchObject(expected);
    for (const field of ['node', 'memory', 'words']) expect(info).not.toHaveProperty(field);
  });

  it.each([
    ['cpu.cp', 'did you mean "cpu.pc"?'],
    ['CPU.PC_NEXT[3]', 'did you mean "cpu.pc_next"?'],
    ['pc', 'did you mean "cpu.pc"?'],
    ['core.fraction', 'did you mean "cpu.fraction"?'],
    ['fractoin', 'did you mean "cpu.fraction"?'],
    ['zebra', /^unknown signal "zebra"$/],
    ['cpu', 'is a scope'],
    ['cpu.pc[8]', 'declared [7:0]'],
    ['cpu.up[3:0]', 'write [0:3]'],
    ['ram.mem[9]', 'declared [10:12]'],
    ['ram.mem[10][3]', 'declared [11:4]'],
    ['ram.mem[11:10]', 'name one word'],
  ])('refuses %s', (name, cause) => {
    expect(problemOf(() => describeSignal(netlist, name)).message).toMatch(cause);
  });
});

describe('signalNode', () => {
  const inputs = { 'cpu.pc': 0xa6n, 'cpu.up': 0xa6n, 'cpu.fraction': 0xa6n };
  it.each([
    ['cpu.pc[7:4]', 0xan],
    ['cpu.up[0:3]', 0xan],
    ['cpu.up[7]', 0n],
    ['cpu.fraction[-1:-4]', 6n],
    ['ram.mem[11]', 0x34n],
    ['ram.mem[12][11:8]', 5n],
  ])('reads %s', (name, value) => {
    expect(new Interpreter(netlist, [], inputs).get(name)).toBe(value);
  });

  it('refuses a whole memory', () => {
    expect(problemOf(() => new Interpreter(netlist).get('ram.mem')).message).toMatch('"ram.mem[10]"');
  });
});

describe('matchSignals', () => {
  const words = ['ram.mem[10]', 'ram.mem[11]', 'ram.mem[12]'];
  it.each([
    [['*pc'], ['cpu.pc', 'cpu.old_pc']],
    [
      ['cpu.pc', 'top.cpu.??'],
      ['cpu.pc', 'cpu.up'],
    ],
    [['gen[*].x'], ['gen[0].x', 'gen[1].x']],
    [['gen[1].*'], ['gen[1].x']],
    [['ram.mem'], words],
    [['ram.mem[*]', 'ram.mem[11]'], words],
    [['*.mem[11]'], ['ram.mem[11]']],
    [['gen*.x[1:0]'], ['gen[0].x[1:0]', 'gen[1].x[1:0]']],
    [['odd[1][*]'], ['odd[1][0]', 'odd[1][1]', 'odd[1][2]']],
    [['a.b*c'], ['a.b*c']],
  ])('expands %j', (globs, expected) => {
    expect(matchSignals(netlist, globs)).toEqual(expected);
  });

  it('skips memories for a bare glob', () => {
    expect(matchSignals(netlist, ['*'])).toEqual(
      [...netlist.signals.keys()].filter((path) => path !== 'ram.mem'),
    );
  });

  it.each([
    ['cup.*', 'did you mean "cpu.*"?'],
    ['*.fractoin', 'did you mean "*.fraction"?'],
    ['ram.men[*]', 'did you mean "ram.mem[*]"?'],
    ['ram.*', 'write "ram.mem[*]"'],
    ['z*z', /^no signal matches "z\*z"$/],
  ])('explains why %s matches nothing', (glob, cause) => {
    expect(problemOf(() => matchSignals(netlist, [glob])).message).toMatch(cause);
  });
});

describe('searchSignals', () => {
  it.each([
    ['PC', ['cpu.pc', 'cpu.pc_next', 'cpu.old_pc', 'pcie.link']],
    ['next cpu', ['cpu.pc_next']],
    ['pc_*', ['cpu.pc_next']],
    ['top.ram', ['ram.mem']],
    ['nothing', []],
  ])('ranks the matches of "%s"', (text, expected) => {
    expect(searchSignals(netlist, text, 10).signals.map(({ path }) => path)).toEqual(expected);
  });

  it('counts the matches beyond the limit', () => {
    const { signals, total } = searchSignals(netlist, '', 2);
    expect([signals.length, total]).toEqual([2, netlist.signals.size]);
  });
});
