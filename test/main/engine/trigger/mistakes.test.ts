// Ordinary mistakes in both trigger languages: what is underlined, and what the user is told.
import { describe, expect, it } from 'vitest';
import { buildSurvey } from '../../../../src/main/engine/trace/survey.ts';
import { declared, problemOf } from '../../../support/declared.ts';

const netlist = declared({ req: 1, ack: 1, 'bus.data': 8, mode: 2, mem: { range: [7, 0], words: [0, 4] } });
netlist.signals.get('mode').labels = { 0: 'IDLE', 1: 'BUSY' };
const subject = { netlist, timebase: { exponent: -9, ticksPerCycle: 10 }, clocks: [] };
const compile = (condition) => buildSurvey(subject, [{ name: 'one', condition }], 0);

/** The culprit stands between « and ». */
function check(marked, cause, report = (text) => problemOf(() => compile(text))) {
  const [before, culprit, after] = marked.split(/[«»]/);
  const lines = before.split('\n');
  expect(report(before + culprit + after)).toMatchObject({
    line: lines.length,
    column: lines.at(-1).length + 1,
    length: culprit.length,
    message: expect.stringContaining(cause),
  });
}

describe("in Overscope's language", () => {
  it.each([
    ['req «then»', 'expected a signal or a number after "then"'],
    ['req then ack «in» 5 cycles', '"within" for a limit'],
    ['req then «not» ack within 5', 'write "no"'],
    ['req then «no» ack', 'needs a limit'],
    ['req then ack within 5 «ns»', 'counts cycles'],
    ['req «within» 5', 'belongs after "then"'],
    ['req «followed» by ack', 'write "then"'],
    ['req «|->» ##1 ack', 'written with "then"'],
    ['req for «0»', 'at least 1'],
    ['req occurs «ack» times', 'must be a constant'],
    ['req for 3 «&&» ack', 'put the shorthand in parentheses'],
    ['«posedge» req', 'write rose(req)'],
    ['«@»(posedge req)', 'rose(s) or fell(s)'],
    ['mode == «idle»', 'did you mean "IDLE"?'],
    ['mode «in» {1, 2}', '"inside" for a set'],
    ['mode inside «[»1:2]', 'a list such as'],
    ['«triggered(one)»', 'in quotes'],
    ['triggered(«"onee"»)', 'did you mean "one"?'],
    ['«when» !req: trigger', 'needs a state above it'],
    ['«State» a\n  when req: trigger', 'did you mean "state"?'],
    ['«reg» [7:0] tag\nstate a when req: trigger', '"variable"'],
    ['state «1»\n  when req: trigger', 'a name for the state'],
    ['state a«:»\n  when req: trigger', 'has no ":"'],
    ['counter n\nstate a«:»\n  when req: trigger', 'no ":" follows "a"'],
    ['state a «#» idle\n  when req: trigger', 'starts with "//"'],
    ['# idle\nstate a\n  «when» req: trigger', 'only a .tsm file has "#" comments'],
    ['state a\n  «if» (req) trigger', 'when CONDITION: ACTION'],
    ['state a\n  when req «trigger»', 'expected ":"'],
    ['state a\n  when req «then» goto a', 'when CONDITION: ACTION'],
    ['state a\n  «goto» b', 'needs "when CONDITION:" or "else:"'],
    ['state a\n  when req: «triger»', 'not an action'],
    ['state a\n  when req: trigger «goto» a', 'put a comma'],
    ['state a\n  when req: trigger, «stay»', 'name it in a "goto"'],
    ['state a\n  when req: trigger,\n«state» b', 'expected an action'],
    ['state a\n  when req: goto «B»\nstate b\n  else: trigger', 'did you mean "b"?'],
    ['state a\n  when req: trigger\n  «else» when ack: mark', 'needs no "else"'],
    ['state a\n  else: trigger\n  «when» ack: mark', 'could never be taken'],
    ['state a\n  else: trigger\nstate «a»', 'already a state "a", on line 1'],
    ['always when req: «n»++', 'add the line: counter n'],
    ['counter n\nalways when req: n «+»= 1', 'write n = VALUE'],
    ['counter n\nalways when req: «reset» n', 'the actions are'],
    ['counter n\nalways when req: mark «n»++', 'put a comma'],
    ['counter n\nalways when req: n++, «clear n»', 'changes "n" twice'],
    ['counter count\nalways when «cuont» == 3: trigger', 'did you mean "count"?'],
    ['counter n«[»7:0]', 'the width goes before the name'],
    ['counter «signed» n', 'only a variable'],
    ['counter n = «mode»', 'must be a constant'],
    ['timer t\nalways when req: «t = 0»', 'start, stop or clear it'],
    ['variable v\nalways when req: v = «v» + 1', 'variable [7:0] v'],
  ])('%j', (marked, cause) => check(marked, cause));
});

it.each([
  'req && «mem[past(mode)]» == 1',
  'counter n always when «mem[n + 1]»: trigger',
  '!«mem[req for 2][0]»',
])('with a sampling clock, %j', (marked) =>
  check(marked, "only the design's own signals can index", (condition) =>
    problemOf(() => buildSurvey(subject, [{ name: 'one', condition, sampleOn: 'ack' }], 0)),
  ),
);

describe('in a .tsm file', () => {
  it.each([
    ['req «ack»', 'a comparison such as "=="'],
    ['«!»req', "ready == 1'b0"],
    ['req «=» 1', 'write "=="'],
    ['req == 1 «and» ack == 1', 'write "&&"'],
    ['req == 1 «&» ack == 1', 'write "&&"'],
    ['req == 1 && ack == 1 «||» mode == 1', 'needs parentheses'],
    ["bus/data == «8'd20»", "as in 8'u200"],
    ['bus/data == «0x20»', "write 'h20"],
    ["bus/data == «4'h2»", 'the width of "bus/data" is 8'],
    ["bus/data == «8'h1ff»", 'does not fit'],
    ["bus/data > «8'h1x»", 'needs a plain number'],
    ["req == «1'bZ»", '01XRFBNLS'],
    ['mode == «IDLE»', "'eIDLE"],
    ["mode == «'eidle»", 'did you mean "IDLE"?'],
    ['«rq» == 1', 'did you mean "req"?'],
    ['«mem» == 1', 'name one word'],
    ['req == 1 && «$counter0 > 3»', '"==" or "!="'],
    ['«$counter4» == 3', '$counter0 to $counter3'],
    ['«$flag0» == 1', 'cannot be tested'],
  ])('the condition %j', (marked, cause) =>
    check(`state s:\n  if (${marked}) then trigger; else goto s; endif`, cause),
  );

  it.each([
    ['«trigger»', 'expected ";"'],
    ['trigger; «//» done', 'starts with "#"'],
    ['goto «t»;', 'unknown state "t"'],
    ['goto s; «trigger»;', 'nothing may follow'],
    ['set_flag «$counter0»; trigger;', '$flag0 to $flag3'],
    ['if «req» == 1 then trigger; else goto s; endif', 'in parentheses'],
    ['if (req == 1) «&&» (ack == 1) then', 'the whole condition needs parentheses'],
    ['if (req == 1) «trigger»;', 'expected "then"'],
    ['if (req == 1) then trigger; «endif»', 'an "else" is missing'],
    ['«if» (req == 1) then trigger; else goto s;', 'has no "endif"'],
    ['if (req == 1) then trigger; «elsif» (ack == 1)', 'write "elseif"'],
    ['if (req == 1) then trigger; «else if» (ack == 1)', 'write "elseif"'],
    ['if (req == 1) then «if» (ack == 1)', 'join conditions'],
    ['if (req == 1) then trigger; else reset_counter $counter0; «endif»', 'expected "goto" or "trigger"'],
  ])('the state %j', (marked, cause) => check(`state s:\n  ${marked}`, cause));
});

it.each([
  ['req && «1 < bus.data < 5»', 'inside'],
  ['state «a» when req: mark', 'can never fire'],
  ['state a when req: trigger\nstate «b»', 'nothing leads'],
  [
    'state s: if ($counter0 == 1) then trigger; elseif («$counter1» == 1) then goto s; else goto s; endif',
    'one counter',
  ],
])('%j runs, with a warning', (marked, cause) => check(marked, cause, (text) => compile(text).warnings[0]));
