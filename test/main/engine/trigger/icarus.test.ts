// Seeded random expressions, evaluated from the same text by Icarus.
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Observer } from '../../../../src/main/engine/netlist/observer.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { compileCondition } from '../../../../src/main/engine/trigger/compile.ts';
import { declared } from '../../../support/declared.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';

const SIGNALS = {
  flag: { range: [0, 0] },
  tiny: { range: [2, 0] },
  small: { range: [3, 0], signed: true },
  up: { range: [2, 17] },
  offset: { range: [11, -8], signed: true },
  word: { range: [31, 0] },
  long: { range: [63, 0], signed: true },
  wide: { range: [64, 0] },
  huge: { range: [129, 0], signed: true },
};
const NAMES = Object.keys(SIGNALS).map((name) => `${name}_in`);
const CONTENTS = [0x80n, 0x7fn, 0xffn, 0x01n, 0x00n, 0x35n, 0xc4n, 0x9an];
const netlist = declared({
  ...Object.fromEntries(Object.values(SIGNALS).map((signal, index) => [NAMES[index], signal])),
  mem: { range: [7, 0], signed: true, words: [2, 8], contents: CONTENTS },
});

const BINARY = '+ - * & | ^ ~^ ^~ << >> <<< >>> < <= > >= == != && ||'.split(' ');
const UNARY = '+ - ! ~ & ~& | ~| ^ ~^'.split(' ');

const bitsOf = (width) => {
  const top = 1n << BigInt(width - 1);
  const corners = fc.constantFrom(0n, 1n, top, top - 1n, 2n * top - 1n);
  return fc.oneof(corners, { weight: 3, arbitrary: fc.bigInt(0n, 2n * top - 1n) });
};
const spell = (template, ...parts) => fc.tuple(...parts).map((texts) => template(...texts));
const pick = (...choices) => fc.constantFrom(...choices);

const sizedLiteral = pick(1, 3, 8, 32, 33, 70).chain((width) =>
  spell(
    (sign, [base, radix], value) => `${width}'${sign}${base}${value.toString(radix)}`,
    pick('', 's'),
    pick(['b', 2], ['o', 8], ['d', 10], ['h', 16]),
    bitsOf(width),
  ),
);
const select = pick(
  ...['up_in[3:9]', 'up_in[17]', 'up_in[tiny_in + 2]', 'up_in[tiny_in + 2 +: 5]', 'up_in[tiny_in + 8 -: 4]'],
  ...['offset_in[2:-3]', 'offset_in[small_in]', 'offset_in[small_in +: 3]', 'offset_in[tiny_in -: 4]'],
  ...['huge_in[2 * 50 -: 70]', 'word_in[tiny_in]', 'up_in[4 +: 3]', 'word_in[4 * tiny_in +: 4]'],
  ...['mem[4]', 'mem[tiny_in + 2]', 'mem[tiny_in + 2][6:3]', 'mem[2][tiny_in]'],
);
const sized = fc.oneof(pick(...NAMES), pick(...NAMES), sizedLiteral, select);
const narrow = pick('tiny_in', 'small_in', 'offset_in', 'word_in', 'long_in', "-8'sd7", 'mem[2]');
const pattern = fc.string({ unit: pick(...'01xz?'), minLength: 1, maxLength: 3 });

const { expression } = fc.letrec((tie) => {
  const [inner, closed] = [tie('expression'), tie('closed')];
  const part = fc.oneof(
    sized,
    spell((a, op, b) => `${a} ${op} ${b}`, sized, pick(...BINARY), sized),
  );
  return {
    closed: spell((text) => `(${text})`, inner),
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.oneof(sized, sized, pick('0', '1', '2', '7', '40', "'hf", '2147483647')),
      { weight: 4, arbitrary: spell((a, op, b) => `${a} ${op} ${b}`, inner, pick(...BINARY), inner) },
      closed,
      spell((op, a) => `${op}${a}`, pick(...UNARY), fc.oneof(sized, closed)),
      spell((a, b, c) => `${a} ? ${b} : ${c}`, inner, inner, inner),
      spell((cast, a) => `${cast}(${a})`, pick('$signed', '$unsigned'), inner),
      spell(
        (count, a, b) => (count > 1 ? `{${count}{${a}, ${b}}}` : `{${a}, ${b}}`),
        pick(1, 2, 3),
        part,
        part,
      ),
      spell((a, b) => `${a} ** ${b}`, fc.oneof(sized, closed), pick('2', 'tiny_in', "2'd3", "40'd70")),
      spell((a, op, digits) => `(${a} ${op} 3'b${digits})`, sized, pick('==?', '!=?'), pattern),
      // Icarus 11 is wrong about negative powers of 1 beyond 32 bits, and of unsigned all-ones.
      spell((a) => `{${a} ** small_in}`, pick('small_in', 'flag_in', "2'sb11")),
      // Its division can loop forever beyond 64 bits. Braces keep a wider context out.
      spell(
        (a, before, b, op, c) => `{${a} ${before} ${b} ${op} ${c} + small_in}`,
        narrow,
        pick('+', '*'),
        narrow,
        pick('/', '%'),
        narrow,
      ),
      // These would turn an x from a division into a definite answer.
      spell((a, op, b) => `(${a} ${op} ${b})`, sized, pick('===', '!=='), sized),
    ),
  };
});

const vector = fc.record(
  Object.fromEntries(NAMES.map((name) => [name, bitsOf(netlist.signals.get(name).width)])),
);

/** For each vector, each expression's value in binary at its own width. */
function askIcarus(expressions, vectors) {
  const declarations = NAMES.map((name) => {
    const { signed, range } = netlist.signals.get(name);
    return `reg ${signed ? 'signed' : ''} [${range.left}:${range.right}] ${name};`;
  });
  const assignments = (values) => NAMES.map((name) => `${name} = 130'd${values[name]};`).join(' ');
  const folder = scratch({
    'top.v': `module top; ${declarations.join('\n')} reg signed [7:0] mem [2:9];
      task show; begin ${expressions.map((text) => `$display("%b", ${text});`).join('\n')} end endtask
      initial begin
        ${CONTENTS.map((value, index) => `mem[${index + 2}] = ${value};`).join(' ')}
        ${vectors.map((values) => `${assignments(values)} show;`).join('\n')}
      end endmodule`,
  });
  runTool('iverilog', ['-g2012', '-gstrict-expr-width', '-o', 'top.vvp', 'top.v'], folder);
  const lines = runTool('vvp', ['top.vvp'], folder).trim().split('\n');
  return vectors.map((_, index) => lines.slice(index * expressions.length, (index + 1) * expressions.length));
}

describe.skipIf(missing('iverilog', 'vvp'))('against Icarus', () => {
  it.each([1, 2, 3])('gives every expression the same value and width, seed %i', async (seed) => {
    const expressions = await fc.sample(expression, { seed, numRuns: 400, unbiased: true });
    const vectors = await fc.sample(vector, { seed, numRuns: 5, unbiased: true });
    const answers = askIcarus(expressions, vectors);
    const wrong = [];
    let compared = 0;
    vectors.forEach((values, row) => {
      const observer = new Observer(netlist);
      const checks = expressions.flatMap((text, column) => {
        const answer = answers[row][column];
        // Dividing by zero gives x there, and 0 here.
        if (/[xz]/.test(answer)) return [];
        // The leading 1 makes the width count too.
        const condition = `{1'b1, $unsigned(${text})} == ${answer.length + 1}'b1${answer}`;
        const register = observer.register(1);
        register.next = compileCondition(observer, condition);
        return [{ condition, register }];
      });
      const state = new Interpreter(netlist, [], values).attach(observer);
      compared += checks.length;
      wrong.push(
        ...checks
          .filter(({ register }) => !state.get(register))
          .map(({ condition }) => ({ condition, values })),
      );
    });
    expect(wrong.sort((one, other) => one.condition.length - other.condition.length).slice(0, 3)).toEqual([]);
    expect(compared).toBeGreaterThan(1500);
  });
});
