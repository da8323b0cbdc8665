// Checks the defines and parameter values that a user gives, and puts them in a form that can carry nothing else.
import { InputError } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import { quotedList } from '../top.ts';
import { parametersOf, type Unit } from './outline.ts';
import { placeOf } from './tokens.ts';

const IDENTIFIER = /^[A-Za-z_][\w$]*$/;
const NUMBER = String.raw`(\d[\d_]*)?'s?(b[01xz?_]+|o[0-7xz?_]+|d[\d_]+|h[\da-fxz?_]+)|'[01]|\d[\d_]*(\.\d+)?(e-?\d+)?`;
/** Numbers, and operators that cannot make a comment. */
const ARITHMETIC = new RegExp(String.raw`^(${NUMBER}|[-+%<>&|^~(){}, ]|\*\*|[*/](?![*/)]))+$`, 'i');
const PACKAGE_MEMBER = /^\w+::\w+$/;

export function defineLines(defines: Record<string, string>): string {
  return Object.entries(defines)
    .map(([name, value]) => {
      if (!IDENTIFIER.test(name)) throw new InputError(`"${name}" cannot be the name of a macro`);
      return `\`define ${name} ${value.replace(/[\r\n]+/g, ' ').replace(/\\\s*$/, '')}\n`;
    })
    .join('');
}

/** Anything but a plain character becomes an octal escape, which no quoting can misread. */
function stringLiteral(text: string): string {
  const escape = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `"${text.replace(/[^\w./-]/gu, escape)}"`;
}

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    if (character === '(' || character === '{') depth++;
    else if (character === ')' || character === '}') depth--;
    if (depth < 0 || (depth === 0 && character === ',')) return false;
  }
  return depth === 0;
}

/** A shell takes the quotes off `-G FILE="boot.hex"`, so text that is no number is a string. */
function constant(name: string, given: string): string {
  const value = given.trim().replace(/^(-?)0([xb])(?=[\da-f_]+$)/i, (_, sign: string, base: string) => {
    return `${sign}'${/x/i.test(base) ? 'h' : 'b'}`;
  });
  if (/^".*"$/s.test(value)) return stringLiteral(value.slice(1, -1).replace(/\\(["\\])/g, '$1'));
  if (PACKAGE_MEMBER.test(value)) return value;
  if (/\d|'/.test(value) && ARITHMETIC.test(value) && isBalanced(value)) return value;
  if (/^([\p{L}_./~]|\d[\w-]*\.[a-z])/iu.test(value)) return stringLiteral(value);
  throw new InputError(
    `parameter ${name} cannot be "${given}"; give a number such as 12 or 8'hff, or a string`,
  );
}

export function parameterValues(
  parameters: Record<string, string>,
  top: Unit,
): [name: string, value: string][] {
  const given = Object.entries(parameters);
  const declared = given.length > 0 ? parametersOf(top) : new Map<string, boolean>();
  const open = [...declared.keys()].filter((name) => declared.get(name));
  return given.map(([name, value]) => {
    if (declared.get(name) && IDENTIFIER.test(name)) return [name, constant(name, value)];
    const known = open.length > 0 ? `; it has ${quotedList(open)}` : '';
    const message = declared.has(name)
      ? `"${name}" is a local parameter of "${top.name}", so it cannot be set`
      : `module "${top.name}" has no parameter "${name}"${didYouMean(name, open) || known}`;
    throw new InputError(message, placeOf(top.tokens[1]));
  });
}
