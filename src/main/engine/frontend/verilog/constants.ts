// The values of a module's parameters, where the text alone tells them.
import { findOutside, isName, nameOf, splitList, textAt, type Token } from './tokens.ts';

export type Constants = Map<string, bigint>;

const PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

/** Nothing for a literal with unknown digits, or for any other text. */
export function literalValue(text: string): bigint | undefined {
  const [, base = 'd', digits] =
    /^(?:\d*'s?([bodh]))?([\da-f]+)$/.exec(text.toLowerCase().replaceAll('_', '')) ?? [];
  try {
    return digits === undefined ? undefined : BigInt(PREFIXES[base] + digits);
  } catch {
    return undefined;
  }
}

/** Of a literal, a known name, or a sum or a left shift of two of those. */
export function constantValue(tokens: Token[], constants: Constants): bigint | undefined {
  const term = (token?: Token): bigint | undefined =>
    token && (constants.get(nameOf(token)) ?? literalValue(token.text));
  const [left, right] = [term(tokens.at(0)), term(tokens.at(-1))];
  if (tokens.length === 1 || left === undefined || right === undefined)
    return tokens.length === 1 ? left : undefined;
  const operator = tokens
    .slice(1, -1)
    .map(({ text }) => text)
    .join('');
  if (operator === '+') return left + right;
  return operator === '<<' && right < 1024n ? left << right : undefined;
}

/** A `parameter` counts only where nothing can have overridden it. */
export function readConstants(unit: Token[], mayBeOverridden: boolean): Constants {
  const constants: Constants = new Map();
  const seen = new Set<string>();
  for (let index = findOutside(unit, 0, ';'); index < unit.length; index++) {
    const keyword = unit[index].text;
    if (keyword !== 'localparam' && (keyword !== 'parameter' || mayBeOverridden)) continue;
    for (const item of splitList(unit.slice(index + 1, findOutside(unit, index, ';')))) {
      const equals = findOutside(item, 0, '=');
      if (!isName(textAt(item, equals - 1))) continue;
      const name = nameOf(item[equals - 1]);
      const value = constantValue(item.slice(equals + 1), constants);
      // Two generate blocks may give one name different values.
      if (value === undefined || seen.has(name)) constants.delete(name);
      else constants.set(name, value);
      seen.add(name);
    }
  }
  return constants;
}
