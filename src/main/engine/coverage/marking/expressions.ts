// An expression cannot hold a marker, so it gets a shadow: statements that decide as it does, with an `if` for each
// `?:` and a call of the marked copy of each function.
import { afterGroup, isOpening, textAt, type Token } from '../../frontend/verilog/tokens.ts';
import { shortText, type Marking } from './sites.ts';
import { afterControl, afterHead, findColon } from './syntax.ts';
import { spell, type Range } from './text.ts';

/** The first token outside brackets that fits, or the end. */
export function findIn(tokens: Token[], { from, to }: Range, pattern: RegExp): number {
  let index = from;
  while (index < to && !pattern.test(tokens[index].text))
    index = isOpening(tokens[index].text) ? afterGroup(tokens, index) : index + 1;
  return Math.min(index, to);
}

/** Whether evaluating it once more changes nothing. */
export function isRepeatable(marking: Marking, range: Range): boolean {
  for (let index = range.from; index < range.to; index++) if (marking.hasEffects(index)) return false;
  return !/\+\+|--/.test(spell(marking.tokens, range));
}

function shadowOfOperands(marking: Marking, { from, to }: Range): string {
  const { tokens } = marking;
  let shadow = '';
  for (let index = from; index < to;) {
    const { text, body } = tokens[index];
    // What a macro does with its arguments is unknown.
    if (body) index = afterHead(tokens, index);
    else if (!isOpening(text)) index++;
    else {
      const group = { from: index, to: afterGroup(tokens, index) };
      shadow += shadowOf(marking, { from: index + 1, to: group.to - 1 });
      const copy = text === '(' && marking.copyOf(index - 1);
      if (copy && isRepeatable(marking, group)) {
        marking.counted.add(tokens[index - 1]);
        shadow += `if (${copy} ${spell(tokens, group)}) begin end `;
      }
      index = group.to;
    }
  }
  return shadow;
}

function shadowOfOne(marking: Marking, { from, to }: Range): string {
  const { tokens, sites } = marking;
  const question = findIn(tokens, { from, to }, /^\?$/);
  if (question === to) return shadowOfOperands(marking, { from, to });
  const condition = { from, to: question };
  if (!isRepeatable(marking, condition)) return '';
  const colon = findColon(tokens, { from: question + 1, to });
  const ranges = [
    { from: question + 1, to: colon },
    { from: colon + 1, to },
  ];
  if (ranges.some((range) => range.from >= range.to)) return '';
  const arms = sites.add(
    marking,
    question,
    { kind: '?:', text: `${shortText(tokens, condition)} ? … : …` },
    ranges.map((range, arm) => ({ label: String(arm === 0), range })),
  );
  const [whenTrue, whenFalse] = arms.map(
    ({ marker }, arm) => `begin ${marker} ${shadowOfOne(marking, ranges[arm])}end`,
  );
  return `${shadowOfOperands(marking, condition)}if (${spell(tokens, condition)}) ${whenTrue} else ${whenFalse} `;
}

/** Of an expression, or of several with commas or colons between them. Empty if there is no branch. */
export function shadowOf(marking: Marking, { from, to }: Range): string {
  let shadow = '';
  for (let start = from, end; start < to; start = end + 1) {
    end = findColon(marking.tokens, { from: start, to }, /^[,;]$/);
    shadow += shadowOfOne(marking, { from: start, to: end });
  }
  return shadow;
}

/** Of assignments with commas between them, of a call or of a `return`. */
export function shadowOfAssignments(marking: Marking, { from, to }: Range): string {
  const { tokens } = marking;
  if (tokens[from].text === 'return') return shadowOf(marking, { from: from + 1, to });
  let shadow = '';
  for (let start = from, end; start < to; start = end + 1) {
    end = findIn(tokens, { from: start, to }, /^[,;]$/);
    const operator = findIn(tokens, { from: start, to: end }, /^<?=$/);
    const value = textAt(tokens, operator + 1) === '#' ? afterControl(tokens, operator + 1) : operator + 1;
    shadow += shadowOf(marking, { from: start, to: operator }) + shadowOf(marking, { from: value, to: end });
  }
  return shadow;
}
