// Puts a marker in each arm of a procedure's statements.
import { textAt, type Token } from '../../frontend/verilog/tokens.ts';
import { findIn, isRepeatable, shadowOf, shadowOfAssignments } from './expressions.ts';
import { shortText, type MarkedArm, type Marking } from './sites.ts';
import {
  afterControl,
  afterHead,
  parseStatement,
  statementsIn,
  type CaseStatement,
  type IfStatement,
  type Statement,
} from './syntax.ts';
import { spell, type Range } from './text.ts';

const inside = ({ from, to }: Range): Range => ({ from: from + 2, to: to - 1 });

function armsOfIf(marking: Marking, { head, whenTrue, whenFalse }: IfStatement): MarkedArm[] {
  const text = `if (${shortText(marking.tokens, inside(head))})`;
  return marking.sites.add(marking, head.from, { kind: 'if', text }, [
    { label: 'true', range: whenTrue },
    { label: 'false', range: whenFalse && { from: whenFalse.from - 1, to: whenFalse.to } },
  ]);
}

/** A default that is not written comes last. */
function armsOfCase(marking: Marking, { head, items }: CaseStatement): MarkedArm[] {
  const { tokens } = marking;
  const written = items.map(({ labels: { from, to }, body }) => ({
    label: tokens[from].text === 'default' ? 'default' : shortText(tokens, { from, to: to - 1 }),
    range: { from, to: body.to },
  }));
  const implicit = written.some(({ label }) => label === 'default') ? [] : [{ label: 'default' }];
  const text = `${tokens[head.from].text} (${shortText(tokens, inside(head))})`;
  return marking.sites.add(marking, head.from, { kind: 'case', text }, [...written, ...implicit]);
}

/** `within` is the innermost arm around it. Inner statements are marked first, so that they end up inside. */
export function markStatement(marking: Marking, statement: Statement, within?: MarkedArm): void {
  const { insertions } = marking;
  const markArm = (body: Statement, arm: MarkedArm): void => {
    markStatement(marking, body, arm);
    insertions.surround(body, `begin ${arm.marker}`, 'end');
  };
  let shadow = '';
  if (statement.kind === 'if') {
    const [whenTrue, whenFalse] = armsOfIf(marking, statement);
    markArm(statement.whenTrue, whenTrue);
    if (statement.whenFalse) markArm(statement.whenFalse, whenFalse);
    else insertions.surround(statement, '', `else ${whenFalse.marker}`);
  } else if (statement.kind === 'case') {
    const { items, to } = statement;
    const arms = armsOfCase(marking, statement);
    items.forEach(({ body }, item) => markArm(body, arms[item]));
    if (arms.length > items.length)
      insertions.surround({ from: to - 1, to }, `default: ${arms[items.length].marker}`, '');
  } else if ('body' in statement) {
    for (const inner of statement.body) markStatement(marking, inner, within);
  } else if (statement.kind !== 'declaration') {
    within?.own(statement.from);
    if (statement.kind === 'simple') shadow = shadowOfAssignments(marking, statement);
  }
  if ('head' in statement) shadow = shadowOf(marking, inside(statement.head));
  if (shadow) insertions.surround(statement, `begin ${shadow}`, 'end');
}

/** Statements that decide as this one does, and assign nothing. Loops are left out, and so is `except`. */
function skeletonOf(marking: Marking, statement: Statement, except?: Statement, within?: MarkedArm): string {
  const { tokens } = marking;
  if (statement === except) return '';
  if (statement.kind === 'block')
    return statement.body.map((inner) => skeletonOf(marking, inner, except, within)).join('');
  if (statement.kind === 'simple') {
    within?.own(statement.from);
    return shadowOfAssignments(marking, statement);
  }
  if (!('head' in statement) || !isRepeatable(marking, statement.head)) return '';

  const block = (arm: MarkedArm, body?: Statement): string =>
    ` begin ${arm.marker} ${body ? skeletonOf(marking, body, except, arm) : ''}end `;
  const shadow = shadowOf(marking, inside(statement.head));
  if (statement.kind === 'if') {
    const [whenTrue, whenFalse] = armsOfIf(marking, statement);
    return `${shadow}${spell(tokens, statement.head)}${block(whenTrue, statement.whenTrue)}else${block(whenFalse, statement.whenFalse)}`;
  }
  const { head, items } = statement;
  const arms = armsOfCase(marking, statement).map((arm, index) => {
    const item = items.at(index);
    return (item ? spell(tokens, item.labels) : 'default:') + block(arm, item?.body);
  });
  return `${shadow}${spell(tokens, { from: head.from, to: items.at(0)?.labels.from ?? head.to })} ${arms.join('')}endcase `;
}

function firstIf(statement: Statement | undefined): IfStatement | undefined {
  if (statement?.kind === 'block') return statement.body.map(firstIf).find((each) => each !== undefined);
  return statement?.kind === 'if' ? statement : undefined;
}

/**
 * Yosys takes the tests of asynchronous resets out of a procedure, and any markers under them too. So those arms are
 * counted in a procedure for each edge, and the clocked arm is given a condition that Yosys does not recognise.
 * Returns those procedures, and the arms of the resets.
 */
function markAsynchronous(marking: Marking, body: Statement, events: Range[]): MarkedProcedure {
  const { tokens } = marking;
  const tests: IfStatement[] = [];
  let clocked: Statement | undefined = body;
  for (let test; tests.length < events.length - 1 && (test = firstIf(clocked)); clocked = test.whenFalse)
    tests.push(test);
  if (tests.length === 0) return { added: '', resetArms: [body] };

  const resetArms = tests.map(({ whenTrue }) => whenTrue);
  // Another procedure would see the old value of what these assign at once.
  const blocking = new Set(
    resetArms
      .flatMap(statementsIn)
      .filter((each) => each.kind === 'simple' && textAt(tokens, findIn(tokens, each, /^<?=$/)) === '=')
      .map(({ from }) => tokens[from].text),
  );
  const hasEffects = (index: number): boolean =>
    blocking.has(tokens[index].text) || marking.hasEffects(index);
  const skeleton = skeletonOf({ ...marking, hasEffects }, tests[0], clocked);
  if (clocked) {
    markStatement(marking, clocked, armsOfIf(marking, tests[tests.length - 1])[1]);
    const idle = tests.map(({ head }) => `!(${spell(tokens, inside(head))})`).join(' && ');
    marking.insertions.surround(clocked, `begin if (${idle} && ${idle}) begin`, 'end end');
  }
  return {
    added: events.map((event) => `always @(${spell(tokens, event)}) begin ${skeleton}end `).join(''),
    resetArms,
  };
}

export interface MarkedProcedure {
  /** Procedures to put after it. */
  added: string;
  /** The tasks that these call are not counted. */
  resetArms: Range[];
}

const edgesIn = (tokens: Token[]): number =>
  tokens.reduce(
    (sum, { text, body }) => sum + (body ? edgesIn(body) : Number(/^(pos|neg)edge$/.test(text))),
    0,
  );

/** `from` is the index of its `always`. */
export function markProcedure(marking: Marking, from: number): MarkedProcedure & { to: number } {
  const { tokens } = marking;
  const hasList = textAt(tokens, from + 1) === '@' && textAt(tokens, from + 2) === '(';
  const listEnd = hasList ? afterHead(tokens, from + 1) - 1 : from;
  const events: Range[] = [];
  for (let start = from + 3, end; start < listEnd; start = end + 1) {
    end = findIn(tokens, { from: start, to: listEnd }, /^(,|or)$/);
    if (tokens[start].text.endsWith('edge')) events.push({ from: start, to: end });
  }
  const control = tokens.at(from + 1)?.body?.some(({ text }) => text === '@')
    ? afterHead(tokens, from + 1)
    : from + 1;
  const start = textAt(tokens, from + 1) === '@' ? afterControl(tokens, from + 1) : control;
  const body = parseStatement(tokens, start);
  // A macro may hide an asynchronous reset.
  if (edgesIn(tokens.slice(from, start)) > Math.max(1, events.length))
    return { added: '', resetArms: [body], to: body.to };
  const signals = new Set(events.map((event) => spell(tokens, { ...event, from: event.from + 1 })));
  if (signals.size > 1) return { ...markAsynchronous(marking, body, events), to: body.to };
  markStatement(marking, body);
  return { added: '', resetArms: [], to: body.to };
}
