// Yosys lists the values that a case has not matched yet. For a wide case with scattered labels, such as an instruction
// decoder, each label multiplies that list, and it never finishes. So each label of such a case becomes a comparison,
// which needs `==?` and therefore slang.
import { sizedAsCase } from './case-labels.ts';
import { surround, type Insert } from './repairs.ts';
import { caseLabels } from './syntax.ts';
import { afterGroup, spelling, textAt, type Token } from './tokens.ts';
import { walk } from './walk.ts';

/** It lists all patterns of this many bits in a moment. */
const HARMLESS_WIDTH = 10;
const HARMLESS_PATTERNS = 8;
/** Without wildcards it has a quick way, unless the labels are wider than the subject. */
const USUAL_WIDTH = 32;
const HARMLESS_WIDE_LABELS = 3;

interface SparseCase {
  subject: Token[];
  labels: Token[][];
  hasWildcards: boolean;
}

/** Undefined if the label does not say. */
function statedWidth(label: Token[]): number | undefined {
  const size = /^\s*(\d+)\s*'/.exec(spelling(label))?.[1];
  return size === undefined ? undefined : Number(size);
}

export function sparseCases(unit: Token[]): SparseCase[] {
  const found: SparseCase[] = [];
  walk(unit, (tokens, index, { procedure }) => {
    if (!procedure || !/^case[xz]?$/.test(tokens[index].text)) return;
    const first = afterGroup(tokens, index + 1);
    const subject = tokens.slice(index + 2, first - 1);
    if (textAt(tokens, first) === 'inside' || /^\d/.test(textAt(subject, 0))) return;
    const labels = caseLabels(tokens, first);
    // Every label must be rewritten or none, and a macro may hold several.
    if (labels.flat().some(({ body }) => body?.some(({ text }) => /^[,:]$/.test(text)))) return;
    const widths = labels.map(statedWidth);
    const hasWildcards = tokens[index].text !== 'case';
    const isSparse =
      widths.filter((width = 0) => width > USUAL_WIDTH).length > HARMLESS_WIDE_LABELS ||
      (hasWildcards &&
        widths.filter((width = Infinity) => width > HARMLESS_WIDTH).length > HARMLESS_PATTERNS);
    if (isSparse) found.push({ subject, labels, hasWildcards });
  });
  return found;
}

export function compareSparseLabels(unit: Token[], insert: Insert): void {
  for (const { subject, labels, hasWildcards } of sparseCases(unit)) {
    const [before, after] = sizedAsCase(subject, labels);
    const comparison = ` (${before}${spelling(subject)}${after} ${hasWildcards ? '==?' : '==='} (`;
    surround(subject, "1'b1 || (", ')', insert);
    for (const label of labels) surround(label, comparison, '))', insert);
  }
}
