// Changes parts of a trigger's text, and leaves the comments and the layout around and within them alone.
import { tokenize } from '../../../shared/trigger/lexer.ts';
import { textOf, type Span } from '../../../shared/trigger/syntax.ts';

export type Extent = Pick<Span, 'offset' | 'length'>;
export type Splice = Extent & { insert: string };

export const endOf = ({ offset, length }: Extent): number => offset + length;

/** The splices must not overlap. */
export function spliced(text: string, splices: Splice[]): string {
  return splices
    .toSorted((one, other) => other.offset - one.offset)
    .reduce(
      (whole, splice) => whole.slice(0, splice.offset) + splice.insert + whole.slice(endOf(splice)),
      text,
    );
}

/** A token, and the blanks and comments before it. */
interface Piece {
  gap: string;
  word: string;
}

function piecesOf(text: string): Piece[] {
  const spans = tokenize(text).map(({ span }) => span);
  return spans.slice(0, -1).map((span, index) => ({
    gap: text.slice(index > 0 ? endOf(spans[index - 1]) : 0, span.offset),
    word: textOf(text, span),
  }));
}

/** An escaped name runs on to the next blank, so nothing may follow it directly. */
export const closed = (text: string): string => (/\\\S+$/.test(text) ? `${text} ` : text);

/** On one line, and without comments. */
export function plain(text: string, { offset, length }: Extent = { offset: 0, length: text.length }): string {
  const pieces = piecesOf(text.slice(offset, offset + length));
  return closed(pieces.map(({ gap, word }, index) => (gap && index > 0 ? ` ${word}` : word)).join(''));
}

/** For each new token, the old one that it is, if any: a longest common subsequence. */
function pair(old: Piece[], fresh: Piece[]): (number | undefined)[] {
  const common = Array.from({ length: old.length + 1 }, () => new Uint16Array(fresh.length + 1));
  for (let from = old.length - 1; from >= 0; from--) {
    for (let to = fresh.length - 1; to >= 0; to--) {
      common[from][to] =
        old[from].word === fresh[to].word
          ? common[from + 1][to + 1] + 1
          : Math.max(common[from + 1][to], common[from][to + 1]);
    }
  }
  let from = 0;
  return fresh.map(({ word }, to) => {
    while (from < old.length && old[from].word !== word && common[from + 1][to] > common[from][to + 1])
      from++;
    return old[from]?.word === word ? from++ : undefined;
  });
}

const hasComment = (gap: string): boolean => gap.trim() !== '';

/** Gives a part the tokens of `wanted`. Those that it has already keep their spacing, and no comment is lost. */
export function rewriting(text: string, { offset, length }: Extent, wanted: string): Splice {
  const [old, fresh] = [piecesOf(text.slice(offset, offset + length)), piecesOf(wanted)];
  const pairs = pair(old, fresh);
  const comments = (from: number, to: number): string =>
    old
      .slice(from, to)
      .map(({ gap }) => gap)
      .filter(hasComment)
      .join('');
  let [insert, passed] = ['', 0];
  const append = (gap: string): void => {
    // A comment must not be joined to a `/` or to an escaped name.
    insert += /^\S/.test(gap) && insert !== '' ? ` ${gap}` : gap;
  };
  fresh.forEach(({ gap, word }, index) => {
    const paired = pairs[index];
    if (paired === undefined) insert += gap;
    else if (paired > 0 && pairs[index - 1] === paired - 1) insert += old[paired].gap;
    else
      append(
        comments(passed, paired + 1) || (index > 0 && old[paired].gap.includes('\n') ? old[paired].gap : gap),
      );
    insert += word;
    if (paired !== undefined) passed = paired + 1;
  });
  append(comments(passed, old.length));
  return { offset, length, insert: /^\S/.test(text.slice(offset + length)) ? closed(insert) : insert };
}

const TRAILING_COMMENT = /^[ \t]*\/\/.*/;

/** With the comment after it on its line, and the lines of comment right above it, unless they head the text. */
export function withComments(text: string, extent: Extent): Extent {
  const end = endOf(extent) + (TRAILING_COMMENT.exec(text.slice(endOf(extent)))?.[0].length ?? 0);
  const lines = text.slice(0, extent.offset).split('\n');
  const last = lines.length - 1;
  const first = lines.slice(0, last).findLastIndex((line) => !/^\s*\/\/(?!.*\*\/)/.test(line)) + 1;
  const isCaptioned = lines[last].trim() === '' && first > 0 && first < last;
  const offset = extent.offset - (isCaptioned ? lines.slice(first).join('\n').trimStart().length : 0);
  return { offset, length: end - offset };
}

/** Takes its comments too, and its lines if it has them to itself. */
export function removing(text: string, extent: Extent): Splice {
  const whole = withComments(text, extent);
  const before = text.slice(0, whole.offset);
  const isLastOnLine = /^[ \t]*(\r?\n|$)/.test(text.slice(endOf(whole)));
  const blanks = isLastOnLine ? before.length - before.trimEnd().length : 0;
  return { offset: whole.offset - blanks, length: whole.length + blanks, insert: '' };
}

/** Each takes its comments along. */
export function swapping(text: string, ...extents: [Extent, Extent]): Splice[] {
  const wholes = extents.map((extent) => withComments(text, extent));
  return wholes.map((place, index) => {
    const other = wholes[1 - index];
    const rest = text.slice(endOf(place));
    const endsInComment = endOf(other) > endOf(extents[1 - index]);
    const gap = endsInComment && !/^[ \t]*(\r?\n|$)/.test(rest) ? '\n' : /^\S/.test(rest) ? ' ' : '';
    return { ...place, insert: text.slice(other.offset, endOf(other)) + gap };
  });
}

/** After a part and the comment on its line. */
export function following(text: string, extent: Extent, insert: string): Splice {
  const offset = endOf(withComments(text, extent));
  return { offset, length: 0, insert: /^\S/.test(text.slice(offset)) ? `${insert} ` : insert };
}

/** The blanks before a part, if it starts its line. */
export function indentOf(text: string, { offset }: Extent): string | undefined {
  const start = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  return start.trim() === '' ? start : undefined;
}
