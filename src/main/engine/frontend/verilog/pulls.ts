// Pull-ups and pull-downs, which Yosys does not read. A net that floats is 0 anyway, so only a pull-up has work
// to do: it becomes a marked wire that copies the net, by which lowering finds it.
import { PULL_UP } from '../markers.ts';
import {
  afterDimensions,
  afterGroup,
  blank,
  findOutside,
  isName,
  replace,
  spelling,
  splitList,
  textAt,
  type Token,
} from './tokens.ts';
import type { Context } from './walk.ts';

const STRENGTH = /^(supply|strong|pull|weak)[01]$/;

function markedCopy({ start }: Token, nets: Token[][]): string {
  const all = `{${nets.map(spelling).join(',')}}`;
  return `wire [$bits(${all}) - 1:0] ${PULL_UP}${start} = ${all};`;
}

/** Returns whether a `pullup`, `pulldown`, `tri0` or `tri1` started here and was rewritten. */
export function rewritePull(tokens: Token[], index: number, { procedure, depth }: Context): boolean {
  const token = tokens[index];
  if (procedure || !/^(pullup|pulldown|tri[01])$/.test(token.text)) return false;
  if (token.text === 'tri0') {
    replace(token, 'wire');
    return true;
  }
  const end = findOutside(tokens, index, ';');
  if (depth > 0 || end === tokens.length) return false;

  if (token.text === 'tri1') {
    const first = afterDimensions(tokens, index + (textAt(tokens, index + 1) === 'signed' ? 2 : 1));
    const names = splitList(tokens.slice(first, end)).map((item) => item.slice(0, 1));
    if (!names.every((name) => isName(textAt(name, 0)))) return false;
    replace(token, 'wire');
    replace(tokens[end], `; ${markedCopy(token, names)}`);
    return true;
  }
  const first = STRENGTH.test(textAt(tokens, index + 2)) ? afterGroup(tokens, index + 1) : index + 1;
  const nets = splitList(tokens.slice(first, end)).map((gate) =>
    gate.slice(findOutside(gate, 0, '(') + 1, -1),
  );
  if (nets.length === 0 || nets.some((net) => net.length === 0)) return false;
  blank(tokens.slice(index + 1, end + 1));
  // Something must remain, since it may be all of a generate `if`.
  replace(
    token,
    token.text === 'pullup' ? markedCopy(token, nets) : `localparam ${PULL_UP}${token.start} = 0;`,
  );
  return true;
}
