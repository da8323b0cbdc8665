// Parses Overscope's own trigger language: declarations, states and their branches, or else a lone expression.
import { MAX_WIDTH } from '../literal.ts';
import type { InputError } from '../problem.ts';
import { didYouMean } from '../suggest.ts';
import { ExpressionParser, JOINING_WORDS } from './expression-parser.ts';
import {
  STORAGE_KINDS,
  type Action,
  type Branch,
  type Declaration,
  type Expression,
  type Name,
  type Span,
  type StorageKind,
  type TriggerProgram,
} from './syntax.ts';

const OPENING_WORDS = ['state', 'always', ...STORAGE_KINDS];
const BRANCH_WORDS = ['when', 'else'];
const PLAIN_ACTIONS = ['trigger', 'mark', 'pause'] as const;
const NAMING_ACTIONS = ['goto', 'start', 'stop', 'set', 'clear'] as const;
const ACTION_WORDS = [...PLAIN_ACTIONS, ...NAMING_ACTIONS, 'stay'];
const STORING = 'storing';
const BRANCH_FORM = 'a branch is written: when CONDITION: ACTION';

/** No state or variable may be called one of these, since it could then be read in two ways. */
export const RESERVED_WORDS = [...OPENING_WORDS, ...BRANCH_WORDS, ...JOINING_WORDS, 'no', 'within'];

const oneOf = (words: string[]): string => `one of ${words.map((word) => `"${word}"`).join(', ')}`;

class StatesParser extends ExpressionParser {
  program(): TriggerProgram {
    const program: TriggerProgram = {
      language: 'states',
      declarations: [],
      states: [],
      always: [],
      warnings: [],
    };
    try {
      if (!this.opensProgram()) return { ...program, language: 'expression', always: [this.lone()] };
    } catch (error) {
      // With a `when` in it, it was meant to have branches, and its mistake is better told as theirs.
      if (!this.tokens.some(({ text }) => text === 'when')) throw error;
      this.rewind();
    }
    while (!this.atEnd) {
      const first = this.next;
      if (this.accept('state')) {
        const name = this.name('a name for the state');
        program.states.push({ name, branches: this.branches(), span: this.since(first) });
      } else if (this.accept('always')) {
        program.always.push({ branches: this.branches(), span: this.since(first) });
      } else if (this.at(...STORAGE_KINDS)) {
        program.declarations.push(...this.declarations());
      } else if (this.at(...BRANCH_WORDS)) {
        throw this.error(`"${first.text}" needs a state above it, or "always"`);
      } else {
        throw this.misplaced(program.states.length + program.always.length > 0);
      }
    }
    return program;
  }

  private misplaced(isInBlock: boolean): InputError {
    if (isInBlock && this.atAction())
      return this.error('an action needs "when CONDITION:" or "else:" before it');
    const words = [...(isInBlock ? BRANCH_WORDS : []), ...OPENING_WORDS];
    const hint = didYouMean(this.next.text, words);
    return hint ? this.error(`unknown word "${this.next.text}"${hint}`) : this.expected(oneOf(words));
  }

  private atAssignment(): boolean {
    return this.next.kind === 'name' && ['=', '+', '-', '<='].includes(this.tokens[this.position + 1].text);
  }

  private atAction(): boolean {
    return this.at(...ACTION_WORDS) || (this.atAssignment() && !this.at(...RESERVED_WORDS));
  }

  /** A signal may be called `state` or `counter`, but no expression has two names in a row. */
  private opensProgram(): boolean {
    if (!this.at(...OPENING_WORDS, 'when')) return false;
    const rest = this.tokens.slice(1);
    const name = rest[0].text === '[' ? rest[rest.findIndex(({ text }) => text === ']') + 1] : rest[0];
    const mistaken = ['and', 'or', 'xor', 'is'];
    return name.kind === 'name' && ![...JOINING_WORDS, ...mistaken].includes(name.text);
  }

  private lone(): TriggerProgram['always'][number] {
    const first = this.next;
    const expression = this.whole();
    const span = this.since(first);
    return {
      span,
      branches: [{ span, condition: { ...expression, span }, actions: [{ kind: 'trigger', span }] }],
    };
  }

  private name(what: string): Name {
    if (this.next.kind !== 'name') throw this.expected(what);
    if (this.at(...RESERVED_WORDS)) {
      throw this.error(`expected ${what}, but "${this.next.text}" is a word of the language`);
    }
    const { text, span } = this.take();
    return { text, span };
  }

  private declarations(): Declaration[] {
    const first = this.take();
    const kind = first.text as StorageKind;
    const signed = this.accept('signed');
    if (signed && kind !== 'variable') throw this.error('only a variable can be signed', this.previous);
    const width = this.at('[') ? this.width(kind) : undefined;
    const declared: Omit<Declaration, 'span'>[] = [];
    do {
      if (kind === 'timer' && this.at(STORING))
        throw this.error(`"start ${STORING}" could not start this timer`);
      const name = this.name(`a name for the ${kind}`);
      if (this.at('[')) throw this.error(`the width goes before the name, as in: ${kind} [7:0] ${name.text}`);
      declared.push({ kind, name, width, signed, initial: this.accept('=') ? this.spanned() : undefined });
    } while (this.accept(','));
    this.accept(';');
    return declared.map((declaration) => ({ ...declaration, span: this.since(first) }));
  }

  private width(kind: StorageKind): number {
    const opening = this.take();
    const bound = (): bigint => {
      const token = this.next;
      if (token.kind !== 'literal') throw this.expected('a number');
      this.take();
      return token.literal.value;
    };
    const high = bound();
    this.close(':', opening);
    const low = bound();
    this.close(']', opening);
    const place = { span: this.since(opening) };
    if (kind === 'flag') throw this.error('a flag has one bit; for more, declare a variable', place);
    if (low !== 0n) throw this.error('a width ends in 0, as in [7:0]', place);
    if (high >= MAX_WIDTH) throw this.error(`this is wider than ${MAX_WIDTH} bits`, place);
    return Number(high) + 1;
  }

  /** With its parentheses, so that an editor can replace it whole. */
  private spanned(): Expression {
    const first = this.next;
    return { ...this.expression(), span: this.since(first) };
  }

  private branches(): Branch[] {
    const branches: Branch[] = [];
    if (this.at(':')) throw this.error(`no ":" follows "${this.previous.text}"; ${BRANCH_FORM}`);
    if (this.at('if')) throw this.error(BRANCH_FORM);
    while (this.at(...BRANCH_WORDS)) {
      if (branches.length > 0 && !branches[branches.length - 1].condition) {
        throw this.error('this branch comes after "else", so it could never be taken');
      }
      const first = this.take();
      const condition = first.text === 'when' ? this.spanned() : undefined;
      if (!condition && this.at('when', 'if')) throw this.error('"when" needs no "else" before it', first);
      const word = this.tokens[this.position - 2];
      if (!this.at(':') && word?.text === 'then' && ACTION_WORDS.includes(this.previous.text)) {
        throw this.error(BRANCH_FORM, word);
      }
      this.expect(':');
      const actions = this.actions();
      this.accept(';');
      branches.push({ condition, actions, span: this.since(first) });
      if (this.atAction()) throw this.error('put a comma between two actions');
    }
    return branches;
  }

  /** `stay` does nothing, which keeps the later branches from being tried. */
  private actions(): Action[] {
    const actions: Action[] = [];
    let stay: { span: Span } | undefined;
    do {
      const action = this.action();
      if (action) actions.push(action);
      else stay = this.previous;
    } while (this.accept(','));
    const move =
      actions.find(({ kind }) => kind === 'goto') ?? actions.find(({ kind }) => kind === 'trigger');
    if (stay && move) {
      const advice = move.kind === 'goto' ? '' : '; to remain in a state, name it in a "goto"';
      throw this.error(`"stay" does not undo "${move.kind}", which changes the state${advice}`, stay);
    }
    return actions;
  }

  private action(): Action | undefined {
    const first = this.next;
    const what = 'an action such as "trigger" or "goto"';
    if (first.kind !== 'name' || this.at(...RESERVED_WORDS)) throw this.expected(what);
    if (this.atAssignment()) return this.assignment();
    if (this.accept('stay')) return undefined;
    const plain = PLAIN_ACTIONS.find((word) => this.accept(word));
    if (plain) return { kind: plain, span: first.span };
    const kind = NAMING_ACTIONS.find((word) => this.accept(word));
    if (!kind) {
      const all = `${ACTION_WORDS.join(', ')}, NAME = VALUE, NAME++ and NAME--`;
      throw this.error(`"${first.text}" is not an action; the actions are ${all}`);
    }
    if ((kind === 'start' || kind === 'stop') && this.accept(STORING)) {
      return { kind: `${kind}Storing`, span: this.since(first) };
    }
    return { kind, name: this.name(kind === 'goto' ? 'a state' : 'a name'), span: this.since(first) };
  }

  private assignment(): Action {
    const name = this.name('a name');
    if (this.accept('=')) return { kind: 'assign', name, value: this.spanned(), span: this.since(name) };
    const sign = this.take();
    if (sign.text === '<=' || !this.accept(sign.text)) {
      throw this.error(`write ${name.text} = VALUE, ${name.text}++ or ${name.text}--`, sign);
    }
    return { kind: sign.text === '+' ? 'increment' : 'decrement', name, span: this.since(name) };
  }
}

export function parseStates(text: string): TriggerProgram {
  return new StatesParser(text).program();
}
