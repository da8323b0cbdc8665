// Keeps arrays as memories. `read_verilog` makes a register of every word of an array that is written in a block
// with an asynchronous reset, which for a large one takes minutes. Only one that the reset clears needs that.
import type { Insert } from './repairs.ts';
import { afterStatement, assignmentAt } from './syntax.ts';
import { afterDimensions, afterGroup, findOutside, isName, splitList, textAt, type Token } from './tokens.ts';
import { walk } from './walk.ts';

function edgeCount(tokens: Token[], always: number): number {
  const events =
    textAt(tokens, always + 2) === '(' ? tokens.slice(always, afterGroup(tokens, always + 2)) : [];
  return events.filter(({ text }) => text === 'posedge' || text === 'negedge').length;
}

export function keepMemories(unit: Token[]): void {
  /** The `reg` that declares each array, when it declares nothing else. */
  const declarations: [name: string, keyword: Token][] = [];
  const besideReset = new Set<string>();
  const needsRegisters = new Set<string>();
  let edges = 0;
  let isInReset = false;

  walk(unit, (tokens, index, { procedure, depth }) => {
    const token = tokens[index];
    if (depth > 0) return;
    if (token === procedure) {
      edges = edgeCount(tokens, index);
      isInReset = edges > 1;
    } else if (token.text === 'else') isInReset = false;
    else if (!procedure && token.text === 'reg') {
      const statement = tokens.slice(index, findOutside(tokens, index, ';'));
      const name = afterDimensions(statement, textAt(statement, 1) === 'signed' ? 2 : 1);
      const isArray = textAt(statement, name + 1) === '[' && splitList(statement).length === 1;
      if (isArray) declarations.push([statement[name].text, token]);
    } else if (
      procedure &&
      procedure.text !== 'initial' &&
      textAt(tokens, index + 1) === '[' &&
      isName(token.text)
    ) {
      const operator = textAt(tokens, afterDimensions(tokens, index + 1));
      if (operator === '=' || (operator === '<=' && (isInReset || edges === 0)))
        needsRegisters.add(token.text);
      else if (operator === '<=' && edges > 1) besideReset.add(token.text);
    }
  });
  for (const [name, { file, start }] of declarations) {
    if (besideReset.has(name) && !needsRegisters.has(name)) file.replace(start, start, '(* nomem2reg *) ');
  }
}

/** `read_verilog` takes about a second for this many initial writes, and minutes for sixteen times as many. */
const LONGEST_FILL = 1024;

/** Makes `read_verilog` give up on a long loop that fills an array, which slang reads in linear time. */
export function stopLongFills(unit: Token[], insert: Insert): void {
  walk(unit, (tokens, index, { procedure }) => {
    if (procedure?.text !== 'initial' || tokens[index].text !== 'for') return;
    const body = afterGroup(tokens, index + 1);
    const counter = textAt(tokens, findOutside(tokens, index + 2, '=') - 1);
    const statement = tokens.slice(body, afterStatement(tokens, body));
    const fills = statement.some((_, at) => textAt(statement, at + 1) === '[' && assignmentAt(statement, at));
    if (fills && isName(counter)) {
      insert(tokens[body].file, tokens[body].start, ` if (${counter} >= ${LONGEST_FILL}) $stop; else `);
    }
  });
}
