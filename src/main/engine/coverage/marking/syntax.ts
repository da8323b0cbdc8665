// Parses procedural statements as far as their branches. Yosys has already accepted the text.
import {
  afterDimensions,
  afterGroup,
  findOutside,
  isName,
  isOpening,
  textAt,
  type Token,
} from '../../frontend/verilog/tokens.ts';
import type { Range } from './text.ts';

export interface IfStatement extends Range {
  kind: 'if';
  /** The keyword and the bracket after it. */
  head: Range;
  whenTrue: Statement;
  whenFalse?: Statement;
}

export interface CaseStatement extends Range {
  kind: 'case';
  head: Range;
  /** The labels include their colon. */
  items: { labels: Range; body: Statement }[];
}

export type Statement =
  | IfStatement
  | CaseStatement
  | (Range & { kind: 'block' | 'loop'; body: Statement[] })
  /** Nothing can be put around a declaration, or inside what is `opaque`: an assertion or a macro. */
  | (Range & { kind: 'simple' | 'declaration' | 'opaque' });

const DECLARES =
  /^(input|output|inout|ref|reg|logic|bit|byte|(short|long)?int|integer|time|(short)?real|string|var|const|static|automatic|parameter|localparam|typedef|enum|struct|union|import)$/;

export const isCase = (text: string): boolean => /^case[xz]?$/.test(text);

/** The index after a `begin` or an `end`, and its label. */
export const afterLabel = (tokens: Token[], index: number): number =>
  index + (textAt(tokens, index + 1) === ':' ? 3 : 1);

/** The index after a word and the bracket that may follow it. */
export const afterHead = (tokens: Token[], index: number): number =>
  textAt(tokens, index + 1) === '(' ? afterGroup(tokens, index + 1) : index + 1;

/** The index after a `#` or an `@` and what belongs to it. */
export const afterControl = (tokens: Token[], index: number): number =>
  Math.max(index + 2, afterHead(tokens, index));

/** The first `:` that no `?` in the range claims, or the first of `others`, or the end. */
export function findColon(tokens: Token[], { from, to }: Range, others?: RegExp): number {
  let [index, open] = [from, 0];
  for (; index < to; index = isOpening(tokens[index].text) ? afterGroup(tokens, index) : index + 1) {
    const { text } = tokens[index];
    if (text === '?') open++;
    else if ((text === ':' && open-- === 0) || others?.test(text)) break;
  }
  return Math.min(index, to);
}

/** The index after the labels of a case's item. */
export function afterCaseLabels(tokens: Token[], from: number): number {
  if (tokens[from].text === 'default') return from + (textAt(tokens, from + 1) === ':' ? 2 : 1);
  return findColon(tokens, { from, to: tokens.length }) + 1;
}

/** Where a macro that stands for whole statements ends. Nothing if it starts an assignment. */
export function afterMacro(tokens: Token[], from: number): number | undefined {
  const end = afterHead(tokens, from);
  if (!tokens[from].body || /^(<=|=|[[.])$/.test(textAt(tokens, end))) return undefined;
  return textAt(tokens, end) === ';' ? end + 1 : end;
}

function isDeclaration(tokens: Token[], from: number): boolean {
  const { text } = tokens[from];
  const name = afterDimensions(tokens, from + (textAt(tokens, from + 1) === '::' ? 3 : 1));
  return DECLARES.test(text) || (isName(text) && isName(textAt(tokens, name)));
}

/** Statements up to a keyword. */
export function parseStatements(tokens: Token[], from: number, closing: string): Statement[] {
  const statements: Statement[] = [];
  for (
    let index = from;
    index < tokens.length && tokens[index].text !== closing;
    index = statements[statements.length - 1].to
  )
    statements.push(parseStatement(tokens, index));
  return statements;
}

function parseIf(tokens: Token[], head: Range): IfStatement {
  const whenTrue = parseStatement(tokens, head.to);
  const whenFalse =
    textAt(tokens, whenTrue.to) === 'else' ? parseStatement(tokens, whenTrue.to + 1) : undefined;
  return { kind: 'if', from: head.from, to: (whenFalse ?? whenTrue).to, head, whenTrue, whenFalse };
}

function parseCase(tokens: Token[], head: Range): CaseStatement {
  const items: CaseStatement['items'] = [];
  let index = head.to + Number(textAt(tokens, head.to) === 'inside');
  while (index < tokens.length && tokens[index].text !== 'endcase') {
    const body = parseStatement(tokens, afterCaseLabels(tokens, index));
    items.push({ labels: { from: index, to: body.from }, body });
    index = body.to;
  }
  return { kind: 'case', from: head.from, to: index + 1, head, items };
}

function afterAssertion(tokens: Token[], from: number): number {
  let end = afterGroup(tokens, findOutside(tokens, from, '('));
  if (textAt(tokens, end) === ';') return end + 1;
  if (textAt(tokens, end) !== 'else') end = parseStatement(tokens, end).to;
  return textAt(tokens, end) === 'else' ? parseStatement(tokens, end + 1).to : end;
}

export function parseStatement(tokens: Token[], from: number): Statement {
  const text = textAt(tokens, from);
  if (text === '') return { kind: 'opaque', from, to: from + 1 };
  const prefixed = (start: number): Statement => ({ ...parseStatement(tokens, start), from });
  if (text === '#' || text === '@') return prefixed(afterControl(tokens, from));
  if (/^(unique0?|priority)$/.test(text)) return prefixed(from + 1);
  if (isName(text) && textAt(tokens, from + 1) === ':') return prefixed(from + 2);
  if (text === 'if') return parseIf(tokens, { from, to: afterHead(tokens, from) });
  if (isCase(text)) return parseCase(tokens, { from, to: afterHead(tokens, from) });
  if (text === 'begin') {
    const start = afterLabel(tokens, from);
    const body = parseStatements(tokens, start, 'end');
    return { kind: 'block', from, to: afterLabel(tokens, body.at(-1)?.to ?? start), body };
  }
  if (/^(for|foreach|while|repeat|do)$/.test(text)) {
    const body = parseStatement(tokens, text === 'do' ? from + 1 : afterHead(tokens, from));
    const to = text === 'do' ? findOutside(tokens, body.to, ';') + 1 : body.to;
    return { kind: 'loop', from, to, body: [body] };
  }
  if (/^(assert|assume|cover|restrict)$/.test(text))
    return { kind: 'opaque', from, to: afterAssertion(tokens, from) };
  const macroEnd = afterMacro(tokens, from);
  if (macroEnd !== undefined) return { kind: 'opaque', from, to: macroEnd };
  return {
    kind: isDeclaration(tokens, from) ? 'declaration' : 'simple',
    from,
    to: findOutside(tokens, from, ';') + 1,
  };
}

/** It and all that are within it. */
export function statementsIn(statement: Statement): Statement[] {
  const within = (): Statement[] => {
    if (statement.kind === 'if') return [statement.whenTrue, statement.whenFalse ?? []].flat();
    if (statement.kind === 'case') return statement.items.map(({ body }) => body);
    return 'body' in statement ? statement.body : [];
  };
  return [statement, ...within().flatMap(statementsIn)];
}
