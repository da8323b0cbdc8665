// Finds a module's assignments, and the branches around each. Yosys keeps the place of an `if`, but not of
// the assignments in it.
import { positionOf, type Branch, type Outline, type Span, type Statement } from '../../netlist/origins.ts';
import { constantValue, type Constants } from './constants.ts';
import { afterStatement } from './syntax.ts';
import { afterGroup, findOutside, isName, nameOf, placeOf, splitList, textAt, type Token } from './tokens.ts';

/** Beside the outline, the tokens that tell which constants a variable is given or compared with. */
export interface ModuleText {
  outline: Outline;
  assigned: { target: Token[]; value: Token[] }[];
  selected: { subject: Token[]; labels: Token[][] }[];
}

/** Reading recurses, and only a tool writes a longer chain of `else if`. */
const DEEPEST = 300;

type Guards = Statement['guards'];

/** The variables on the left of an assignment, which may also declare one. */
function targetsOf(left: Token[]): string[] {
  const names: string[] = [];
  for (let index = 0; index < left.length; index++) {
    if (left[index].text === '[') index = afterGroup(left, index) - 1;
    else if (isName(left[index].text) && textAt(left, index - 1) !== '.') names.push(nameOf(left[index]));
  }
  return names;
}

class Reader implements ModuleText {
  readonly outline: Outline;
  readonly assigned: ModuleText['assigned'] = [];
  readonly selected: ModuleText['selected'] = [];
  isTooDeep = false;
  private readonly tokens: Token[];
  private readonly constants: Constants;

  constructor(tokens: Token[], file: string, constants: Constants) {
    this.tokens = tokens;
    this.constants = constants;
    this.outline = { file, ...this.span(0, tokens.length), statements: [], branches: [] };
    for (let index = findOutside(tokens, 0, ';'); index < tokens.length;) index = this.item(index);
  }

  private span(start: number, end: number): Span {
    const last = this.tokens[Math.min(end, this.tokens.length) - 1];
    return { from: positionOf(placeOf(this.tokens[start])), to: positionOf(placeOf(last)) };
  }

  /** Like the other readers here, it returns the index after what it read. */
  private item(start: number): number {
    const { tokens } = this;
    const { text } = tokens[start];
    if (/^(function|task)$/.test(text)) return findOutside(tokens, start, `end${text}`);
    if (/^(assign|wire|tri|wand|wor|uwire)$/.test(text)) return this.assignments(start + 1, []);
    if (text === 'initial') return afterStatement(tokens, start + 1);
    if (!/^always(_comb|_ff|_latch)?$/.test(text)) return start + 1;

    const { branches } = this.outline;
    const first = branches.length;
    const end = this.statement(start + 1, []);
    const events =
      textAt(tokens, start + 2) === '(' ? tokens.slice(start, afterGroup(tokens, start + 2)) : [];
    // An asynchronous reset becomes part of the register, whose place is that of the whole procedure.
    if (events.filter((token) => token.text.endsWith('edge')).length > 1 && branches[first]) {
      branches[first].from = this.span(start, end).from - 1;
    }
    return end;
  }

  private statement(start: number, guards: Guards): number {
    const { tokens } = this;
    const text = textAt(tokens, start);
    const afterHead = (): number =>
      textAt(tokens, start + 1) === '(' ? afterGroup(tokens, start + 1) : start + 2;
    const afterLabel = (index: number): number => index + (textAt(tokens, index + 1) === ':' ? 3 : 1);
    if (text === '') return tokens.length;
    if (/^([@#]|for|foreach|while|repeat)$/.test(text)) return this.statement(afterHead(), guards);
    if (/^(unique0?|priority)$/.test(text)) return this.statement(start + 1, guards);
    if (text === 'if' || /^case[xz]?$/.test(text)) return this.branch(start, guards);
    if (tokens[start].body && !/^(<?=|\[)$/.test(textAt(tokens, start + 1))) {
      const end = textAt(tokens, start + 1) === '(' ? afterHead() : start + 1;
      return textAt(tokens, end) === ';' ? end + 1 : end;
    }
    if (text !== 'begin') return this.assignments(start, guards);
    let index = afterLabel(start);
    while (index < tokens.length && tokens[index].text !== 'end') index = this.statement(index, guards);
    return afterLabel(index);
  }

  private branch(start: number, guards: Guards): number {
    const { tokens } = this;
    this.isTooDeep ||= guards.length > DEEPEST;
    if (this.isTooDeep) return tokens.length;
    const branch: Branch = this.span(start, start + 1);
    const number = this.outline.branches.push(branch) - 1;
    const arm = (index: number, arm: number): number =>
      this.statement(index, [...guards, { branch: number, arm }]);
    let end = afterGroup(tokens, start + 1);
    if (tokens[start].text === 'if') {
      end = arm(end, 0);
      if (textAt(tokens, end) === 'else') end = arm(end + 1, 1);
    } else {
      const subject = tokens.slice(start + 2, end - 1);
      branch.labels = [];
      if (textAt(tokens, end) === 'inside') end++;
      while (end < tokens.length && tokens[end].text !== 'endcase') {
        const isDefault = tokens[end].text === 'default';
        const colon = isDefault
          ? end + Number(textAt(tokens, end + 1) === ':')
          : findOutside(tokens, end, ':');
        const labels = isDefault ? [] : splitList(tokens.slice(end, colon));
        this.selected.push({ subject, labels });
        const texts = labels.map((label) => `${constantValue(label, this.constants) ?? label.at(-1)?.text}`);
        end = arm(colon + 1, branch.labels.push(texts) - 1);
      }
      end++;
    }
    branch.to = this.span(start, end).to;
    return end;
  }

  private assignments(start: number, guards: Guards): number {
    const end = findOutside(this.tokens, start, ';');
    let first = start;
    for (const item of splitList(this.tokens.slice(start, end))) {
      const operator = Math.min(findOutside(item, 0, '='), findOutside(item, 0, '<='));
      const isStep = /^[-+]$/.test(textAt(item, item.length - 1));
      if (operator < item.length || isStep) {
        const target = item.slice(0, operator);
        this.assigned.push({ target, value: item.slice(operator + 1) });
        const span = this.span(first, first + item.length);
        this.outline.statements.push({ ...span, targets: targetsOf(target), guards });
      }
      first += item.length + 1;
    }
    return end + 1;
  }
}

/** Nothing for text that is not the user's. What the module includes from other files is left out. */
export function readStatements(unit: Token[], constants: Constants): ModuleText | undefined {
  const [{ file }] = unit;
  if (file.path === undefined) return undefined;
  const reader = new Reader(
    unit.filter((token) => token.file === file),
    file.path,
    constants,
  );
  return reader.isTooDeep ? undefined : reader;
}
