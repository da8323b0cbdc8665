// Finds statements, selects and declarations among tokens.
import {
  afterDimensions,
  afterGroup,
  findOutside,
  isName,
  isOpening,
  spelling,
  textAt,
  type Token,
} from './tokens.ts';

const BEFORE_STATEMENT = /^([;):]|begin|end|endcase|else)$/;

/** Where the `<=` or `=` is, if an assignment starts here. */
export function assignmentAt(tokens: Token[], index: number): number | undefined {
  const { text } = tokens[index];
  const isAfterLabel = textAt(tokens, index - 2) === ':' && textAt(tokens, index - 3) === 'begin';
  if (
    index > 0 &&
    !isAfterLabel &&
    !BEFORE_STATEMENT.test(tokens[index - 1].text) &&
    !tokens[index - 1].body
  ) {
    return undefined;
  }
  if (text !== '{' && !isName(text)) return undefined;
  let end = text === '{' ? afterGroup(tokens, index) : afterDimensions(tokens, index + 1);
  while (textAt(tokens, end) === '.') end = afterDimensions(tokens, end + 2);
  if (!/^<?=$/.test(textAt(tokens, end)) || textAt(tokens, end + 1) === '=') return undefined;
  if (textAt(tokens, index - 1) !== ':') return end;
  // A colon ends the label of a case, unless it is part of a conditional expression.
  let start = index;
  while (!/^;?$/.test(textAt(tokens, start - 1))) start--;
  return spelling(tokens.slice(start, index))
    .replace(/'[\w?]+/g, '')
    .includes('?')
    ? undefined
    : end;
}

/** The next colon that is no part of a conditional expression, or the end. */
export function findColon(tokens: Token[], start: number): number {
  let marks = 0;
  for (let index = start; index < tokens.length;) {
    const { text } = tokens[index];
    if (text === ':' && marks-- === 0) return index;
    // A `?` that touches a literal with a base is one of its digits.
    if (text === '?' && !/'s?[bodh][\w?]*\? $/i.test(spelling(tokens.slice(start, index + 1)))) marks++;
    index = isOpening(text) ? afterGroup(tokens, index) : index + 1;
  }
  return tokens.length;
}

/** What the brackets at `open` hold. A lone index is all on the left. */
export function selectAt(
  tokens: Token[],
  open: number,
): { left: Token[]; separator: string; right: Token[] } {
  const select = tokens.slice(open + 1, afterGroup(tokens, open) - 1);
  const colon = findColon(select, 0);
  if (colon >= select.length) return { left: select, separator: '', right: [] };
  const sign = /^[-+]$/.test(textAt(select, colon - 1)) ? select[colon - 1].text : '';
  return {
    left: select.slice(0, colon - sign.length),
    separator: `${sign}:`,
    right: select.slice(colon + 1),
  };
}

/** Each variable's name, and the first word of its declaration. */
export function* declarations(
  tokens: Token[],
): Generator<{ first: Token; name: string; isArray: boolean; ascending: boolean }> {
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index].text !== 'reg' && tokens[index].text !== 'logic') continue;
    const first = tokens[textAt(tokens, index - 1) === 'output' ? index - 1 : index];
    const range = index + (textAt(tokens, index + 1) === 'signed' ? 2 : 1);
    let name = afterDimensions(tokens, range);
    const [, left, right] =
      /^ \[ ?(-?\d+) ?: ?(-?\d+(?= ?\]))?/.exec(spelling(tokens.slice(range, name))) ?? [];
    const ascending = Number(left) < Number(right ?? 1);
    while (isName(textAt(tokens, name))) {
      yield { first, name: tokens[name].text, isArray: textAt(tokens, name + 1) === '[', ascending };
      const next = afterDimensions(tokens, name + 1);
      name = textAt(tokens, next) === ',' ? next + 1 : tokens.length;
    }
  }
}

export function afterStatement(tokens: Token[], start: number): number {
  const text = textAt(tokens, start);
  if (/^(if|for|foreach|while|repeat)$/.test(text)) {
    const end = afterStatement(tokens, afterGroup(tokens, start + 1));
    return text === 'if' && textAt(tokens, end) === 'else' ? afterStatement(tokens, end + 1) : end;
  }
  if (/^(unique0?|priority)$/.test(text)) return afterStatement(tokens, start + 1);
  if (!/^(begin|case[xz]?)$/.test(text)) return findOutside(tokens, start, ';') + 1;
  for (let index = start, open = 0; index < tokens.length; index++) {
    if (/^(begin|case[xz]?)$/.test(tokens[index].text)) open++;
    else if (/^end(case)?$/.test(tokens[index].text) && --open === 0) {
      return index + (textAt(tokens, index + 1) === ':' ? 3 : 1);
    }
  }
  return Infinity;
}
