// JSON that people read and edit: parsed with the place of every mistake, and printed so that it diffs well.
import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  type JSONPath,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { InputError, type Place } from '../../shared/problem.ts';

export interface JsonDocument {
  value: unknown;
  /** Where the value at `path`, or its key, is written. For a missing one, where the nearest parent is. */
  placeOf(path: JSONPath, part?: 'key' | 'value'): Place;
}

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON; names and text go in double quotes',
  InvalidNumberFormat: 'this is not a number',
  UnexpectedEndOfNumber: 'this is not a number',
  PropertyNameExpected: 'expected a name in double quotes; is there a comma too many?',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end of the file',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'this text has no closing quote',
  InvalidUnicode: 'expected four hex digits after \\u',
  InvalidEscapeCharacter: 'unknown escape; write a path with "/", or a backslash as "\\\\"',
};

function syntaxCause(text: string, errors: ParseError[]): string {
  const [{ error, offset, length }] = errors;
  if (text.trim() === '') return 'the file is empty';
  if (/^(<{7}|={7}|>{7})/.test(text.slice(offset))) return 'the file holds an unresolved merge conflict';
  const unclosed = errors.some((each) => printParseErrorCode(each.error) === 'CloseBraceExpected');
  const atEnd = offset + length >= text.trimEnd().length;
  if (unclosed && atEnd) return 'the file ends too early; it seems to be truncated';
  return CAUSES[printParseErrorCode(error)] ?? 'this is not JSON';
}

/** `JSON.parse` would silently keep only the last of two. */
function repeatedKey(node: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) return key;
    seen.add(key?.value);
    const inner = repeatedKey(child);
    if (inner) return inner;
  }
  return undefined;
}

export function parseJson(text: string, file: string): JsonDocument {
  const place = ({ offset, length }: { offset: number; length: number }): Place => {
    const lines = text.slice(0, offset).split('\n');
    const [firstLine] = text.slice(offset, offset + length).split('\n');
    return { file, line: lines.length, column: lines[lines.length - 1].length + 1, length: firstLine.length };
  };

  const errors: ParseError[] = [];
  let root: Node | undefined;
  let repeated: Node | undefined;
  try {
    root = parseTree(text, errors, { disallowComments: true });
    repeated = root && repeatedKey(root);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('the file is nested too deeply', { file });
    throw error;
  }
  if (!root || errors.length > 0) throw new InputError(syntaxCause(text, errors), place(errors[0]));
  if (repeated) throw new InputError(`"${repeated.value}" is given twice`, place(repeated));

  const placeOf: JsonDocument['placeOf'] = (path, part = 'value') => {
    const node = findNodeAtLocation(root, [...path]);
    if (!node) return placeOf(path.slice(0, -1));
    return place((part === 'key' && node.parent?.children?.[0]) || node);
  };
  return { value: JSON.parse(text), placeOf };
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

function print(value: unknown, indent: string, inList: boolean): string {
  if (!isNested(value)) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const [open, close] = isList ? '[]' : '{}';
  const inner = `${indent}  `;
  const parts = Object.entries(value)
    .filter(([, part]) => part !== undefined)
    .map(([key, part]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(part, inner, isList));
  if (parts.length === 0) return open + close;
  if (inList && !Object.values(value).some(isNested)) return `${open} ${parts.join(', ')} ${close}`;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** One entry a line, where a flat record in a list counts as one entry. */
export function printJson(value: object): string {
  return `${print(value, '', false)}\n`;
}
