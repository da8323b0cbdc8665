// The branches that have been found, and the markers of their arms. A marker is a `$write`, since Yosys works out
// for each of those when it is executed, and on which edges.
import type { Arm, Branch, SourcePlace, Span } from '../../../../shared/coverage.ts';
import { mark } from '../../frontend/markers.ts';
import { placeOf, type Token } from '../../frontend/verilog/tokens.ts';
import { spell, type Insertions, type Range } from './text.ts';

const PREFIX = '<|overscope:arm|>';
const LONGEST_TEXT = 60;

export interface Site extends Branch {
  /** Names its procedure, assignment or function. Wherever that is elaborated, all its branches are. */
  owner: string;
}

/** What marking one procedure, assignment or function needs. */
export interface Marking {
  tokens: Token[];
  insertions: Insertions;
  sites: Sites;
  module: string;
  owner: string;
  /** The marked copy of the function that is called at an index, and whether a call there changes anything. */
  copyOf(index: number): string | undefined;
  hasEffects(index: number): boolean;
  /** The keywords, `?`s and calls that have been counted. */
  counted: Set<Token>;
}

export interface ArmText {
  label: string;
  /** Absent if it is not written. */
  range?: Range;
}

export interface MarkedArm {
  marker: string;
  /** Says that a statement of the arm starts at this token. */
  own(index: number): void;
}

export const keyOf = ({ file, start }: Token): string => `${file.path} ${start}`;

export function shortText(tokens: Token[], range: Range): string {
  const text = spell(tokens, range).trim();
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}

function spanOf(first: Token, last: Token): Span {
  const [start, end] = [first.file.place(first.start), last.file.place(last.end)] as SourcePlace[];
  return { line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
}

export class Sites {
  readonly all: Site[] = [];
  private readonly numbers = new Map<string, number>();

  /** `at` is the index of its keyword or its `?`. A branch that is met again keeps its number. */
  add(marking: Marking, at: number, head: Pick<Branch, 'kind' | 'text'>, written: ArmText[]): MarkedArm[] {
    const { tokens, module, owner } = marking;
    const token = tokens[at];
    const isHere = (index: number): boolean => tokens[index].file === token.file;
    const armOf = ({ label, range }: ArmText): Arm => {
      if (!range || !isHere(range.from) || !isHere(range.to - 1)) return { label, lines: [] };
      return { label, span: spanOf(tokens[range.from], tokens[range.to - 1]), lines: [] };
    };
    marking.counted.add(token);
    const number =
      this.numbers.get(keyOf(token)) ??
      this.all.push({
        ...head,
        module,
        owner,
        source: placeOf(token) as SourcePlace,
        arms: written.map(armOf),
      }) - 1;
    this.numbers.set(keyOf(token), number);

    return written.map(({ range }, arm) => {
      const own = (index: number): void => {
        const { line } = placeOf(tokens[index]) as SourcePlace;
        const lines = this.all[number].arms.at(arm)?.lines;
        if (isHere(index) && !lines?.includes(line)) lines?.push(line);
      };
      if (range) own(range.from);
      return { marker: `$write("${PREFIX}${number} ${arm} ${mark('scope')}");`, own };
    });
  }
}

/** What an effect's text says, if it is a marker. `path` starts with the top module's name. */
export function readMarker(text: string): { site: number; arm: number; path: string } | undefined {
  if (!text.startsWith(PREFIX)) return undefined;
  const [site, arm, ...path] = text.slice(PREFIX.length).split(' ');
  return { site: Number(site), arm: Number(arm), path: path.join(' ') };
}
