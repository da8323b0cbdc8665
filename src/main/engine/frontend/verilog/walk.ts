// Walks the tokens of a module, knowing of each whether it is in a procedure and which named blocks are around it.
import { afterGroup, isClosing, isName, isOpening, nameOf, textAt, type Token } from './tokens.ts';

export interface Block {
  label?: string;
  /** The variable of the generate loop whose body this is. */
  index?: string;
  /** For a generate block, the last token of its `begin : label`. */
  opening?: Token;
}

export interface Context {
  /** The keyword that began the procedure, if this is in one. */
  procedure?: Token;
  blocks: Block[];
  /** How many brackets are open. */
  depth: number;
}

export type Visitor = (tokens: Token[], index: number, context: Context) => void;

const PROCEDURE = /^(always(_comb|_ff|_latch)?|initial|final|function|task)$/;
const OPENS = /^(begin|fork|case[xz]?)$/;
const CLOSES = /^(end|join(_any|_none)?|endcase)$/;

export const isSubroutine = ({ procedure }: Context): boolean =>
  procedure?.text === 'function' || procedure?.text === 'task';

/** The body of each macro is walked where it is used. */
export function walk(tokens: Token[], visit: Visitor, outer: Context = { blocks: [], depth: 0 }): void {
  const context: Context = { ...outer, blocks: [...outer.blocks] };
  let procedureLevel = 0;
  let loop: { body: number; variable: string } | undefined;

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const { text } = token;
    if (text.length === 1) {
      if (isOpening(text)) context.depth++;
      else if (isClosing(text)) context.depth--;
    } else if (!context.procedure && PROCEDURE.test(text) && context.depth === 0) {
      // `assert final` and an imported function have no body.
      if (!/^(assert$|assume$|cover$|"|context$|pure$|extern$)/.test(textAt(tokens, index - 1))) {
        context.procedure = token;
        procedureLevel = context.blocks.length;
      }
    } else if (text === 'for' && !context.procedure) {
      const variable = tokens.slice(index + 2, index + 4).find((each) => isName(each.text));
      loop = variable && { body: afterGroup(tokens, index + 1), variable: variable.text };
    } else if (OPENS.test(text)) {
      const label = text === 'begin' && textAt(tokens, index + 1) === ':' ? tokens.at(index + 2) : undefined;
      context.blocks.push({
        label: label && nameOf(label),
        index: loop?.body === index ? loop.variable : undefined,
        opening: text === 'begin' && !context.procedure ? (label ?? token) : undefined,
      });
    } else if (CLOSES.test(text)) context.blocks.pop();

    visit(tokens, index, context);
    // A macro's own blocks may be named after its arguments, so only those around its use are passed on.
    if (token.body) walk(token.body, visit, { ...context, blocks: [] });

    if (!context.procedure || outer.procedure) continue;
    if (isSubroutine(context) ? /^end(function|task)$/.test(text) : endsStatement(tokens, index, context)) {
      if (isSubroutine(context) || context.blocks.length <= procedureLevel) context.procedure = undefined;
    }
  }
}

function endsStatement(tokens: Token[], index: number, { depth }: Context): boolean {
  const { text } = tokens[index];
  if (depth > 0 || (text !== ';' && !CLOSES.test(text))) return false;
  return textAt(tokens, textAt(tokens, index + 1) === ':' ? index + 3 : index + 1) !== 'else';
}
