// Marks the branches of a module's procedures, assignments, connections and routines, and says which it could not.
import type { Problem } from '../../../../shared/problem.ts';
import type { Unit } from '../../frontend/verilog/outline.ts';
import {
  afterGroup,
  findOutside,
  isName,
  placeOf,
  textAt,
  type Token,
} from '../../frontend/verilog/tokens.ts';
import { findIn, shadowOf, shadowOfAssignments } from './expressions.ts';
import {
  copyName,
  isBranching,
  parseRoutine,
  resolveRoutines,
  type Resolver,
  type Routine,
} from './routines.ts';
import { keyOf, Sites, type Marking, type Site } from './sites.ts';
import { markProcedure, markStatement } from './statements.ts';
import { afterCaseLabels, afterHead, afterLabel, afterMacro, isCase, parseStatement } from './syntax.ts';
import { Insertions, joinLiterals, Rewrite, spell, type Range } from './text.ts';

const NET = /^(wire|tri|triand|trior|wand|wor|uwire)$/;
const GATE = /^(n?and|x?n?or|not|buf|(buf|not)if[01])$/;
const HAS_OWN_END = /^(specify|property|sequence|class|clocking|checker)$/;
const CONSTANT = /^(parameter|localparam)$/;

const isPort = (tokens: Token[], index: number): boolean =>
  textAt(tokens, index - 1) === '.' && /^[(,]$/.test(textAt(tokens, index - 2));

class ModuleMarker {
  readonly insertions = new Insertions();
  readonly warnings: Problem[] = [];
  private readonly counted = new Set<Token>();
  private readonly unit: Unit;
  private readonly tokens: Token[];
  private readonly sites: Sites;
  private readonly resolve: Resolver;

  constructor(unit: Unit, sites: Sites, resolve: Resolver) {
    this.unit = unit;
    this.tokens = unit.tokens;
    this.sites = sites;
    this.resolve = resolve;
    for (let index = findOutside(this.tokens, 0, ';'); index < this.tokens.length;) index = this.item(index);
  }

  private marking(from: number, insertions = this.insertions): Marking {
    const { tokens, sites, counted, resolve, unit } = this;
    const copyOf = (index: number): string | undefined => {
      const callee = resolve(index);
      if (!callee?.branches || callee.hasEffects) return undefined;
      return (callee.prefix === `${unit.name}::` ? '' : callee.prefix) + copyName(tokens[index].text);
    };
    const hasEffects = (index: number): boolean => resolve(index)?.hasEffects ?? false;
    return {
      tokens,
      insertions,
      sites,
      counted,
      module: unit.name,
      owner: keyOf(tokens[from]),
      copyOf,
      hasEffects,
    };
  }

  private warn(token: Token, message: string): void {
    this.warnings.push({ ...placeOf(token), severity: 'warning', message });
  }

  /** Warns of each branch in the range that has no marker. */
  private audit({ from, to }: Range, resetArms: Range[] = []): void {
    const { tokens } = this;
    for (let index = from; index < Math.min(to, tokens.length); index++) {
      const token = tokens[index];
      const callee = this.resolve(index);
      const isLost = callee?.hasEffects
        ? resetArms.some((arm) => arm.from <= index && index < arm.to)
        : textAt(tokens, index + 1) === '(';
      if (CONSTANT.test(token.text)) index = findOutside(tokens, index, ';');
      else if (this.counted.has(token)) continue;
      else if (callee?.branches && isLost)
        this.warn(token, `the branches of "${token.text}" are not counted for this call`);
      else if (!callee && isName(token.text) && textAt(tokens, index + 1) === '(' && !isPort(tokens, index))
        this.warn(
          token,
          `any branches of "${token.text}" are not counted, since it is not in this module or in a package`,
        );
      else if (!isBranching(token)) continue;
      else if (token.body)
        this.warn(token, `the branches within ${token.text} are not counted, since it is a macro`);
      else
        this.warn(
          token,
          `this "${token.text === '?' ? '?:' : token.text}" cannot be counted where it stands`,
        );
    }
  }

  /** `isAlone` is for the whole arm of a generate statement, which has no room for a second item. */
  private append(item: Range, added: string, isAlone: boolean): void {
    if (added) this.insertions.surround(item, isAlone ? 'begin' : '', isAlone ? `${added} end` : added);
  }

  /** Like the other readers here, it returns the index after what it read. */
  private item(from: number, isAlone = false): number {
    const { tokens } = this;
    const text = textAt(tokens, from);
    if (/^(;|generate|end.*|)$/.test(text) && !isName(text)) return afterLabel(tokens, from);
    if (isName(text) && textAt(tokens, from + 1) === ':') return this.item(from + 2, isAlone);
    if (/^(begin|if|for)$/.test(text) || isCase(text)) return this.generate(from);
    if (HAS_OWN_END.test(text)) return findOutside(tokens, from, `end${text}`);
    if (text === 'initial' || text === 'final') return parseStatement(tokens, from + 1).to;
    if (/^(assert|assume|cover|restrict)$/.test(text)) return parseStatement(tokens, from).to;
    const routine = parseRoutine(tokens, from);
    if (routine) return this.routine(routine, isAlone);
    if (/^always(_comb|_ff|_latch)?$/.test(text)) {
      const { to, added, resetArms } = markProcedure(this.marking(from), from);
      this.append({ from, to }, added, isAlone);
      this.audit({ from, to }, resetArms);
      return to;
    }
    return tokens[from].body ? this.macro(from) : this.continuous(from, isAlone);
  }

  private generate(from: number): number {
    const { tokens } = this;
    const { text } = tokens[from];
    let index = text === 'begin' ? afterLabel(tokens, from) : afterHead(tokens, from);
    if (text === 'for' || text === 'if') {
      index = this.item(index, true);
      return text === 'if' && textAt(tokens, index) === 'else' ? this.item(index + 1, true) : index;
    }
    while (index < tokens.length && !/^end(case)?$/.test(tokens[index].text))
      index = text === 'begin' ? this.item(index) : this.item(afterCaseLabels(tokens, index), true);
    return afterLabel(tokens, index);
  }

  private macro(from: number): number {
    const { tokens } = this;
    const token = tokens[from];
    const body = token.body ?? [];
    let to = afterMacro(tokens, from) ?? from + 1;
    // It may be no more than the head of a procedure.
    const isOpen = !/^(;|end)/.test(textAt(body, body.length - 1)) && textAt(tokens, to - 1) !== ';';
    if (isOpen && body.some(({ text }) => /^always(_comb|_ff|_latch)?$/.test(text)))
      to = parseStatement(tokens, to).to;
    this.audit({ from, to });
    return to;
  }

  /** An assignment, a net with a value or an instance. Other declarations hold only constants. */
  private continuous(from: number, isAlone: boolean): number {
    const { tokens } = this;
    const { text } = tokens[from];
    const item = { from, to: Math.min(findOutside(tokens, from, ';') + 1, tokens.length) };
    const operator = findIn(tokens, item, /^=$/);
    const hasValue = operator < item.to;
    const ranges: Range[] = [];
    if (hasValue && (text === 'assign' || NET.test(text))) ranges.push({ from: operator, to: item.to });
    else if (!hasValue && (isName(text) || GATE.test(text))) {
      for (
        let open = from;
        (open = findIn(tokens, { from: open, to: item.to }, /^\($/)) < item.to;
        open = afterGroup(tokens, open)
      )
        if (tokens[open - 1].text !== '#') ranges.push({ from: open, to: afterGroup(tokens, open) });
    }
    const shadow = ranges
      .map((range) => (hasValue ? shadowOfAssignments : shadowOf)(this.marking(from), range))
      .join('');
    this.append(item, shadow && `always @* begin ${shadow}end`, isAlone);
    for (const range of ranges) this.audit(range);
    return item.to;
  }

  private routine(routine: Routine, isAlone: boolean): number {
    const { tokens } = this;
    const { from, to, name, named, body } = routine;
    const callee = this.resolve(named);
    if (!callee?.branches) return to;
    const marking = this.marking(from, callee.hasEffects ? this.insertions : new Insertions());
    for (const statement of body) markStatement(marking, statement);
    this.audit({ from: body.at(0)?.from ?? to, to });
    if (callee.hasEffects) return to;

    const copy = spell(tokens, routine, (written, index) => {
      const isResult =
        textAt(tokens, index - 1) !== '.' && (index === named || textAt(tokens, index + 1) !== '(');
      return marking.insertions.around(
        tokens[index].text === name && isResult ? copyName(name) : written,
        index,
      );
    });
    this.append(routine, copy, isAlone);
    return to;
  }
}

export interface Marked {
  /** By path, the files that have markers. */
  texts: Map<string, string>;
  sites: Site[];
  /** By module. */
  warnings: Map<string, Problem[]>;
}

export function markUnits(given: Unit[]): Marked {
  const units = given.map((unit) => ({ ...unit, tokens: joinLiterals(unit.tokens) }));
  const resolvers = resolveRoutines(units);
  const [sites, rewrite] = [new Sites(), new Rewrite()];
  const warnings = new Map<string, Problem[]>();
  units.forEach((unit, index) => {
    const marker = new ModuleMarker(unit, sites, resolvers[index]);
    rewrite.add(unit.tokens, marker.insertions);
    warnings.set(unit.name, marker.warnings);
  });
  return { texts: rewrite.texts(), sites: sites.all, warnings };
}
