// Divides tokens into modules, and finds what each one instantiates and which parameters it has.
import { afterDimensions, afterGroup, isName, isOpening, nameOf, textAt, type Token } from './tokens.ts';

export interface Unit {
  kind: string;
  name: string;
  /** From the keyword that opens it to the one that ends it. */
  tokens: Token[];
  /** False when its end is missing. */
  complete: boolean;
  /** The type names of what look like instances. */
  instances: Token[];
  /** Names in its macros, any of which could be a module's. */
  mentions: Set<string>;
  /** Whether its macros build names, so that nobody can tell what it instantiates. */
  buildsNames: boolean;
}

const UNIT_START = /^(module|macromodule|interface|program|package|primitive)$/;
const UNIT_END = /^end(module|interface|program|package|primitive)$/;
/** After these, two names and a bracket declare a function. */
const NO_INSTANCE = /^(function|task|automatic|static|module|interface|property|sequence|[.:#@]|::)$/;

function isInstance(tokens: Token[], index: number): boolean {
  const next = tokens[index + 1];
  if (!next) return false;
  const named = isName(next.text) && textAt(tokens, afterDimensions(tokens, index + 2)) === '(';
  if (!named && next.text !== '#' && !next.body) return false;
  return isName(tokens[index].text) && !NO_INSTANCE.test(textAt(tokens, index - 1));
}

function mention(unit: Unit, tokens: Token[]): void {
  for (const token of tokens) {
    unit.buildsNames ||= token.text === '``';
    if (token.body) mention(unit, token.body);
    else unit.mentions.add(nameOf(token));
  }
}

function makeUnit(tokens: Token[], complete: boolean): Unit {
  const named = tokens.find(({ text }, index) => index > 0 && text !== 'automatic' && text !== 'static');
  const kind = tokens[0].text.replace('macro', '');
  const name = named ? nameOf(named) : '';
  const unit: Unit = { kind, name, tokens, complete, instances: [], mentions: new Set(), buildsNames: false };
  for (let index = 2; index < tokens.length; index++) {
    const isLabelled =
      textAt(tokens, index - 1) === ':' && !/^(begin|end\w*)$/.test(textAt(tokens, index - 2));
    if (tokens[index].body) {
      const end = textAt(tokens, index + 1) === '(' ? afterGroup(tokens, index + 1) : index + 1;
      mention(unit, tokens.slice(index, end));
    } else if (isLabelled ? isInstance(tokens.slice(index, index + 3), 0) : isInstance(tokens, index)) {
      unit.instances.push(tokens[index]);
    }
  }
  return unit;
}

export function findUnits(tokens: Token[]): Unit[] {
  const units: Unit[] = [];
  let start: number | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text.length < 6) continue;
    // Inside a module, `interface` is the type of a port.
    if (UNIT_START.test(text) && (start === undefined || text !== 'interface')) {
      if (start !== undefined) units.push(makeUnit(tokens.slice(start, index), false));
      start = index;
    } else if (start !== undefined && UNIT_END.test(text)) {
      if (textAt(tokens, index + 1) === ':') index += 2;
      units.push(makeUnit(tokens.slice(start, index + 1), true));
      start = undefined;
    }
  }
  if (start !== undefined) units.push(makeUnit(tokens.slice(start), false));
  return units;
}

export const usedNames = (unit: Unit): string[] => [...unit.instances.map(nameOf), ...unit.mentions];

/** `top` and every unit that it may instantiate, at any depth. */
export function reachableFrom(top: Unit, units: Map<string, Unit>): Set<Unit> {
  const reached = new Set([top]);
  for (const unit of reached) {
    for (const name of usedNames(unit)) {
      const used = units.get(name);
      if (used) reached.add(used);
    }
  }
  return reached;
}

const expanded = (tokens: Token[]): Token[] =>
  tokens.flatMap((token) => (token.body ? expanded(token.body) : token));

/** Each parameter, and whether it can be overridden. */
export function parametersOf(unit: Unit): Map<string, boolean> {
  const tokens = expanded(unit.tokens);
  const parameters = new Map<string, boolean>();
  const header = tokens.findIndex(({ text }) => text === '#' || text === '(' || text === ';');
  const readList = (start: number): void => {
    let open = true;
    for (let index = start; !/^[;)]?$/.test(textAt(tokens, index));) {
      const { text } = tokens[index];
      if (text === 'parameter' || text === 'localparam') open = text === 'parameter';
      const isDeclared = /^[=,)]$/.test(textAt(tokens, afterDimensions(tokens, index + 1)));
      const isValue = /^([^\w\],(]|::)/.test(textAt(tokens, index - 1));
      if (isName(text) && isDeclared && !isValue) parameters.set(nameOf(tokens[index]), open);
      index = isOpening(text) ? afterGroup(tokens, index) : index + 1;
    }
  };
  const body = textAt(tokens, header) === '#' ? afterGroup(tokens, header + 1) : header;
  if (body > header) readList(header + 2);
  tokens.forEach(({ text }, index) => {
    if (index >= body && (text === 'parameter' || text === 'localparam')) readList(index);
  });
  return parameters;
}
