// Any text at all, in either language, compiles or is refused with a place and a cause.
import { describe, expect, it } from 'vitest';
import { buildAnalysers } from '../../../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../../../src/main/engine/trace/arming.ts';
import { searchRun } from '../../../../src/main/engine/trace/search.ts';
import { buildSurvey } from '../../../../src/main/engine/trace/survey.ts';
import { triggerModule } from '../../../../src/main/engine/trigger/verilog.ts';
import { problemsOf } from '../../../../src/shared/problem.ts';
import { Dice, times } from '../../../agreement/generator/dice.ts';
import { seeds } from '../trace/random/cases.ts';
import { netlist, randomRun, SIGNALS, simulationsOf } from '../trace/random/design.ts';
import { randomTrigger } from '../trace/random/triggers.ts';

const run = randomRun(new Dice('fuzz'), 0, true);
const subject = { netlist, timebase: { exponent: -9, ticksPerCycle: 10 }, clocks: [] };

const WORDS =
  `state always when else counter timer flag variable signed trigger mark pause goto stay start stop storing set
  clear then no within for occurs times cycles inside if elseif endif set_flag reset_counter increment_counter $counter0
  $flag1 s0 s1 a tiny huge mem bus bus/data top BURST past( rose( triggered( $signed( constructor __proto__ toString
  0 1 -1 65535 65536 4294967296 99999999999999999999 '1 'x 8' 0'd0 1'bR 4'b1x 'eIDLE 'e 'u 0x "one" "" [7:0] [0]
  ++ -- ** << == != < && || +: -: // /* */ é 😀 \\a`.split(/\s+/);
const PIECES = [...WORDS, ...'()[]{},.:;=?!~&#"\'\\/ \n\t\0', '\r\n', '\ufeff'];

/** Returns the errors. `file` chooses the language whatever the text starts with. */
function check(condition, file = undefined) {
  const errors = problemsOf(() => buildSurvey(subject, [{ name: 'one', condition, file }], 0));
  const lines = condition.split('\n');
  for (const { line, column, length, message } of errors.slice(0, 10)) {
    const offset = lines.slice(0, line - 1).join('\n').length + Number(line > 1) + column - 1;
    const isInside =
      column >= 1 && column <= lines[line - 1]?.length + 1 && offset + length <= condition.length;
    const hasCause = /\w \S/.test(message) && !/undefined|NaN|\[object/.test(message);
    if (!isInside || !hasCause) expect.fail(`${line}:${column}+${length} ${message}`);
  }
  return errors;
}

function fuzz(what, count, write) {
  const outcomes = seeds(count).map((seed) => {
    const dice = new Dice(`${what} ${seed}`);
    const [text, file] = [write(dice), dice.chance(0.1) ? 'forced.tsm' : undefined];
    try {
      const [error] = check(text, file);
      if (!error) triggerModule(netlist, 'fuzzed', text, file && true);
      return error?.message.replace(/".*"|\d+/g, '') ?? 'compiled';
    } catch (cause) {
      throw new Error(`seed ${seed}: ${JSON.stringify(text)}`, { cause });
    }
  });
  return {
    compiled: outcomes.filter((outcome) => outcome === 'compiled').length,
    causes: new Set(outcomes).size,
  };
}

it('valid triggers with a few edits', () => {
  const { compiled, causes } = fuzz('edits', 600, (dice) => {
    const { text } = randomTrigger(dice, { signals: SIGNALS, ...run, others: ['one'] });
    const pieces = text.match(dice.chance(0.8) ? /[\w$']+\s*|[^]\s*/g : /[^]/g);
    for (let edits = dice.between(1, 2); edits > 0; edits--) {
      const added = dice.some(0, 1, () =>
        dice.chance(0.5) ? `${dice.pick(PIECES)} ` : dice.pick([...pieces, '']),
      );
      pieces.splice(dice.between(0, pieces.length), dice.pick([0, 1, 1, 1, 2, 999]), ...added);
    }
    return pieces.join('');
  });
  expect(compiled).toBeGreaterThan(30);
  expect(causes).toBeGreaterThan(30);
});

it('token soup', () => {
  const starts = ['', 'a ', 'state s0 when ', 'variable v always else: ', 'state s0: ', 'state s0: if (a '];
  const { causes } = fuzz('soup', 2000, (dice) =>
    [dice.pick(starts), ...dice.some(1, 6, () => dice.pick(PIECES))].join(dice.pick([' ', ' ', ''])),
  );
  expect(causes).toBeGreaterThan(30);
});

it.each([
  ['', 'a then '],
  ['a', ' for 2'],
  ['a inside {', '1, '],
  ['', 'state s '],
  ['always', ' when a: mark'],
  ['counter n always else: ', 'n++, '],
  ['flag ', 'f, '],
  ['', 'state s: goto t;\n'],
  ['state s: if ', '('],
  ['state s: if (', 'a == 1 && '],
  ['state s: if (a == 1) then trigger; ', 'elseif (a == 1) then trigger; '],
  ['state s: ', 'set_flag $flag0; '],
  ["state s: if (a == 'h", 'ffff'],
  ['state s: if (', 'bus/'],
])('%j and then %j, many times over', (start, piece) => {
  expect(check(start + piece.repeat(4200))).not.toEqual([]);
});

it('variables that take their widths from each other, down a long chain', () => {
  const names = times(256, (index) => `v${index}`);
  const actions = names.map((name, index) => `${name} = ${'~'.repeat(30)}${names[index + 1] ?? 'tiny'}`);
  expect(check(`variable ${names.join(', ')} always else: trigger, ${actions.join(', ')}`)).toEqual([]);
});

describe('at the limits', () => {
  const STATES = 1024;
  const LAST = STATES + 20;
  // `count` is the cycle modulo 32, so the last test of each state is the one that holds.
  const tests = (index) => [3, 2, 1, 0].map((ahead) => `count == ${(index + ahead) % 32}`);
  const onwards = (index) => (index + 1 < STATES ? `goto s${index + 1}` : 'trigger');
  const branches = (index) =>
    tests(index).map((test, position) => [test, position < 3 ? 'goto s0' : onwards(index)]);
  const own = (index) => branches(index).map(([test, action]) => `when ${test}: ${action}`);
  const TEXTS = {
    states: times(STATES, (index) => `state s${index} ${own(index).join(' ')}`).join('\n'),
    'one block': `counter n always ${times(4096, (index) => `when n == ${4095 - index}: ${4095 - index === STATES - 1 ? 'trigger, ' : ''}n++`).join('\n')}`,
  };

  it('a search of one long block needs logic in proportion to it', () => {
    const condition = `always ${times(400, (index) => `when word == ${index}: trigger`).join(' ')}`;
    expect(buildSurvey(subject, [{ name: 'one', condition }], 0).observer.nodes.length).toBeLessThan(
      400 * 30,
    );
  });

  // Each takes seconds, so the second runs only with more cases.
  it.each(Object.keys(TEXTS).slice(0, seeds(1).length))(
    '4,096 branches in %s are armed, searched and exported',
    async (kind) => {
      const condition = TEXTS[kind];
      const simulation = simulationsOf(run, false)();
      const settings = { name: 'one', condition, depth: 1, pre: 0, signals: [] };
      const arming = new Arming(simulation, buildAnalysers(simulation, [settings]));
      arming.advance(LAST);
      expect(arming.status.window.trigger).toBe(STATES - 1);
      const { hits, branches } = await searchRun(simulation, [settings]);
      expect(hits.map(({ cycle }) => cycle)).toEqual([STATES - 1]);
      expect(branches.filter(({ taken }) => taken === 1)).toHaveLength(STATES);
      expect(triggerModule(netlist, 'large', condition).ports.at(-1).name).toBe('trigger');
      expect(check(`${condition}\nwhen a: mark`)[0].message).toMatch('at most 4096 branches');
    },
  );
});
