// A small VCD reader for tests. It shares nothing with the product's code.

function extend(digits, width) {
  return digits.padStart(width, /^[xz]/.test(digits) ? digits[0] : '0');
}

/**
 * A Map from each variable's dotted name, top scope included, to its `[time, binary digits]` changes.
 * Digits are padded to the variable's width. Of several values at one time the last counts, and a repeated
 * value is no change. Names lose their backslash and their range; where variables would then share a name,
 * as a bus and its slices do, all but the widest keep their range.
 */
export function parseVcd(text) {
  const tokens = text.split(/\s+/).filter(Boolean);
  const scopes = [];
  const declared = [];
  const byCode = new Map();
  let position = 0;
  let time = 0;

  const untilEnd = () => {
    const end = tokens.indexOf('$end', position);
    if (end < 0) throw new Error(`${tokens[position - 1]} has no $end`);
    const words = tokens.slice(position, end);
    position = end + 1;
    return words;
  };
  const change = (code, digits) => {
    if (!byCode.has(code)) throw new Error(`undeclared code ${code}`);
    const { width, changes } = byCode.get(code);
    const value = extend(digits.toLowerCase(), width);
    if (changes.at(-1)?.[0] === time) changes.pop();
    if (changes.at(-1)?.[1] !== value) changes.push([time, value]);
  };

  while (position < tokens.length) {
    const token = tokens[position++];
    if (token === '$scope') scopes.push(untilEnd()[1].replace(/^\\/, ''));
    else if (token === '$upscope') scopes.pop();
    else if (token === '$var') {
      const [, width, code, name, range = ''] = untilEnd();
      if (!byCode.has(code)) byCode.set(code, { width: Number(width), changes: [] });
      declared.push({ name: [...scopes, name.replace(/^\\/, '')].join('.'), range, ...byCode.get(code) });
    } else if (/^\$(comment|date|version|timescale|timezero)$/.test(token)) untilEnd();
    else if (token[0] === '#') {
      if (Number(token.slice(1)) < time) throw new Error(`time runs backwards at ${token}`);
      time = Number(token.slice(1));
    } else if (/^[br]/i.test(token)) change(tokens[position++], token.slice(1));
    else if (token[0] !== '$') change(token.slice(1), token[0]);
  }

  const variables = new Map();
  for (const { name, range, changes } of declared.sort((one, other) => other.width - one.width)) {
    variables.set(variables.has(name) ? name + range : name, changes);
  }
  return variables;
}
