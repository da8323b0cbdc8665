// Finds what a simulator of cycles cannot do, and Yosys would drop without a word or refuse obscurely.
import type { Problem } from '../../../../shared/problem.ts';
import { afterGroup, blank, findOutside, placeOf, textAt, type Token } from './tokens.ts';
import type { Context } from './walk.ts';

const NEEDS_EVENTS = /^(wait|forever|fork|force|release|deassign|expect)$/;
const DELAYED = /^(assign|wire|tri|n?and|x?n?or|not|buf|(buf|not)if[01]|\])$/;
const SWITCH_LEVEL = /^(pullup|pulldown|tri[01]|trireg|r?[cnp]mos|r?tran(if[01])?)$/;

/** Marks the problems that show a module to be a testbench. */
export const TESTBENCH = 'belongs to a behavioural testbench';

/** Whether only an event control, and perhaps a `begin`, lie between an `always` and this token. */
function opensProcedure(tokens: Token[], index: number, procedure: Token): boolean {
  const start = tokens.lastIndexOf(procedure, index);
  if (start < 0 || textAt(tokens, start + 1) !== '@') return false;
  const body = textAt(tokens, start + 2) === '(' ? afterGroup(tokens, start + 2) : start + 3;
  return index === (textAt(tokens, body) === 'begin' ? body + 1 : body);
}

function isHarmlessDelay(tokens: Token[], index: number, { procedure }: Context): boolean {
  const previous = textAt(tokens, index - 1);
  if (!procedure) return DELAYED.test(previous);
  if (procedure.text === 'initial' || index === 0) return index === 0;
  const isFreeRunning =
    procedure.text === 'always' && textAt(tokens, tokens.lastIndexOf(procedure, index) + 1) !== '@';
  if (isFreeRunning && tokens.includes(procedure)) return false;
  return previous === '<=' || previous === '=' || opensProcedure(tokens, index, procedure);
}

export function checkTiming(tokens: Token[], index: number, context: Context, problems: Problem[]): void {
  const token = tokens[index];
  const { text } = token;
  const { procedure, depth } = context;
  const report = (severity: Problem['severity'], message: string): void =>
    void problems.push({ ...placeOf(token), severity, message });
  const refuse = (what: string): void => report('error', `cannot simulate ${what}, which ${TESTBENCH}`);

  if (text === '#') {
    if (/^(assert|assume|cover)$/.test(textAt(tokens, index - 1))) return;
    if (isHarmlessDelay(tokens, index, context)) {
      blank(
        tokens.slice(index, textAt(tokens, index + 1) === '(' ? afterGroup(tokens, index + 1) : index + 2),
      );
      report('warning', 'delays are ignored');
    } else if (procedure && depth === 0) refuse('this delay');
  } else if (text === '@') {
    const isSensitivity = textAt(tokens, index - 1).startsWith('always') || index === 0;
    if (procedure && depth === 0 && !isSensitivity) refuse('waiting for an event inside a block');
  } else if (text.length < 4) return;
  else if (procedure && NEEDS_EVENTS.test(text)) refuse(`"${text}"`);
  else if (procedure === token && text === 'final') report('warning', 'a final block is never run');
  else if (text === 'specify') {
    blank(tokens.slice(index, findOutside(tokens, index, 'endspecify') + 1));
    report('warning', 'delays are ignored');
  } else if (text === 'cover' && textAt(tokens, index + 1) === 'property') {
    const isLabelled = textAt(tokens, index - 1) === ':';
    blank(
      tokens.slice(isLabelled ? index - 2 : index, findOutside(tokens, index, ';') + (procedure ? 0 : 1)),
    );
    report('warning', 'cover properties are not counted');
  } else if (!procedure && SWITCH_LEVEL.test(text) && !/^[.,(]$/.test(textAt(tokens, index - 1))) {
    if (!/^[,;=)[]$/.test(textAt(tokens, index + 1)) || text.startsWith('tri')) {
      report('error', `cannot simulate "${text}", which needs signal strengths`);
    }
  }
}
