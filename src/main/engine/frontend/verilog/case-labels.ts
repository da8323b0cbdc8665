// `read_verilog` computes a constant label such as `1'b1 << 4` at its own width and sign, where the standard asks
// for those of the whole `case`. So each label with an operator is chosen over a zero that has them.
import { literalValue } from './constants.ts';
import { surround, type Insert } from './repairs.ts';
import { afterStatement, findColon } from './syntax.ts';
import { afterGroup, spelling, splitList, textAt, type Token } from './tokens.ts';
import { walk } from './walk.ts';

/** None if the items cannot be told apart. A macro may hold anything, so a label with one is left out. */
function labelsFrom(tokens: Token[], first: number): Token[][] {
  const labels: Token[][] = [];
  for (let index = first; textAt(tokens, index) !== 'endcase';) {
    if (index >= tokens.length) return [];
    const isDefault = tokens[index].text === 'default';
    const colon = isDefault ? index + Number(textAt(tokens, index + 1) === ':') : findColon(tokens, index);
    if (!isDefault) labels.push(...splitList(tokens.slice(index, colon)));
    index = afterStatement(tokens, colon + 1);
  }
  return labels.filter((label) => label.length > 0 && !label.some(({ body }) => body));
}

/** A label without the values of its numbers, except where they may decide a width. */
function shapeOf(label: Token[]): string {
  const text = spelling(label);
  return /[[{]/.test(text) ? text : text.replace(/('s?[bodh])\s*[\w?]+|(?<![\w$])\d{1,9}(?![\w'])/gi, '$1#');
}

const hasOperator = (label: Token[]): boolean =>
  /[-+*/%~<>&|^]/.test(
    label
      .map(({ text }) => text)
      .join('')
      .replace(/".*?"|\[.*?\]|\{.*\}/g, ''),
  );

export function widenCaseLabels(unit: Token[], insert: Insert): void {
  walk(unit, (tokens, index, { procedure }) => {
    if (!procedure || !/^case[xz]?$/.test(tokens[index].text)) return;
    const first = afterGroup(tokens, index + 1);
    const subject = tokens.slice(index + 2, first - 1);
    // The labels of `case (1'b1)` are not constants, and it gets those right.
    if (subject.length === 1 && literalValue(subject[0].text) !== undefined) return;
    const labels = labelsFrom(tokens, first);
    const computed = labels.filter(hasOperator);
    if (computed.length === 0) return;
    const samples = new Map(labels.map((label) => [shapeOf(label), label]));
    const all = [subject, ...samples.values()].map((each) => `(${spelling(each)})`).join(' | ');
    for (const label of computed) surround(label, " (1'b1 ? (", `) : (1'b1 ? 1'sb0 : ${all}))`, insert);
  });
}
