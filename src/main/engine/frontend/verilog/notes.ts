// Recovers what is lost of declarations. slang's wires have no place, sign or array bounds, so each
// declaration is followed by a note: a variable whose attributes hold the `$typename` of what was declared.
import type { Place } from '../../../../shared/problem.ts';
import type { Declaration, Module } from '../module.ts';
import { elementsOfMemory, parseType, setWordType, typedWires, type DataType } from './data-types.ts';
import {
  afterDimensions,
  afterGroup,
  findOutside,
  isName,
  nameOf,
  placeOf,
  splitList,
  textAt,
  type Token,
} from './tokens.ts';
import { isSubroutine, walk } from './walk.ts';

const NOTE = 'overscope$';
const DIRECTION = /^(input|output|inout)$/;
const DATA_TYPE =
  /^(wire|tri|wand|wor|uwire|reg|logic|bit|var|byte|(short|long)?int|integer|enum|struct|union)$/;
const STATEMENT_END = /^(;|begin|end\w*|generate)$/;

function startsStatement(tokens: Token[], index: number): boolean {
  const isAfterLabel = textAt(tokens, index - 2) === ':' && STATEMENT_END.test(textAt(tokens, index - 3));
  return (
    isAfterLabel || STATEMENT_END.test(textAt(tokens, index - 1)) || tokens[index - 1]?.body !== undefined
  );
}

/** The name in `type name [dimensions] = value`. */
export function declaredName(item: Token[]): Token | undefined {
  const end = findOutside(item, 0, '=');
  for (let index = 0; index < end;) {
    const after = afterDimensions(item, index + 1);
    if (after === end && isName(item[index].text)) return item[index];
    index = /^[[({]$/.test(item[index].text) ? afterGroup(item, index) : index + 1;
  }
  return undefined;
}

function isDeclaration(tokens: Token[], index: number): boolean {
  const { text } = tokens[index];
  if (DATA_TYPE.test(text)) return true;
  if (!isName(text)) return false;
  const name = afterDimensions(tokens, textAt(tokens, index + 1) === '::' ? index + 3 : index + 1);
  return isName(textAt(tokens, name)) && /^[,;=]$/.test(textAt(tokens, afterDimensions(tokens, name + 1)));
}

/** Ports with a direction of their own or of the port before. The others are interfaces. */
function dataPorts(list: Token[]): Token[][] {
  let isData = false;
  return splitList(list).filter((item) => {
    if (declaredName(item) !== item[0]) isData = DIRECTION.test(textAt(item, 0));
    return isData;
  });
}

/** The index of the semicolon that ends a unit's header, and what is in its list of ports. */
export function headerOf(unit: Token[]): { body: number; ports?: Token[] } {
  let body = findOutside(unit, 0, ';');
  // Imports come before the ports, and end in a semicolon too.
  for (let start = 2; textAt(unit, start) === 'import'; body = findOutside(unit, start, ';'))
    start = body + 1;
  if (body >= unit.length) return { body };
  const groups = unit.slice(0, body).flatMap(({ text }, index) => (text === '(' ? index : []));
  const ports = groups.find((open) => afterGroup(unit, open) === body && textAt(unit, open - 1) !== '#');
  return { body, ports: ports === undefined ? undefined : unit.slice(ports + 1, body - 1) };
}

/** Visits each list of ports or variables outside subroutines, with the semicolon that a note may follow. */
export function visitDeclarations(unit: Token[], visit: (semicolon: Token, items: Token[][]) => void): void {
  const { body, ports } = headerOf(unit);
  if (ports) visit(unit[body], dataPorts(ports));

  let skipUntil = body;
  walk(unit, (tokens, index, context) => {
    if (tokens !== unit || index <= skipUntil || context.depth > 0 || isSubroutine(context)) return;
    const { text } = unit[index];
    if (!startsStatement(unit, index)) return;
    if (/^(class|property|sequence|clocking)$/.test(text)) skipUntil = findOutside(unit, index, `end${text}`);
    else if (DIRECTION.test(text) || isDeclaration(unit, index)) {
      skipUntil = findOutside(unit, index, ';');
      if (skipUntil < unit.length) visit(unit[skipUntil], splitList(unit.slice(index, skipUntil)));
    }
  });
}

export class Notes {
  private readonly declared: Token[][] = [];
  private readonly semicolons: Token[] = [];
  /** slang makes wires of their arguments, which hold what some one call was given. */
  private readonly subroutines = new Set<string>();

  /** Adds notes to a module or an interface. */
  add(unit: Token[]): void {
    walk(unit, (tokens, index, context) => {
      if (tokens[index] !== context.procedure || !isSubroutine(context)) return;
      const end = Math.min(findOutside(tokens, index, '('), findOutside(tokens, index, ';'));
      this.subroutines.add(nameOf(tokens[end - 1]));
    });
    visitDeclarations(unit, (semicolon, items) => this.note(semicolon, items));
  }

  private note(semicolon: Token, items: Token[][]): void {
    const names = items.flatMap((item) => declaredName(item) ?? []);
    if (names.length === 0) return;
    const types = names.map(({ text }, index) => `type${index} = $typename(${text} )`);
    const note = ` (* ${types.join(', ')} *) static bit ${NOTE}${this.declared.push(names) - 1};`;
    semicolon.file.replace(semicolon.end, semicolon.end, note);
    this.semicolons.push(semicolon);
  }

  /** Whether a problem lies within a note. */
  contains({ file, line, column }: Place): boolean {
    return this.semicolons.some((semicolon) => {
      const note = semicolon.file.place(semicolon.end);
      return note.file === file && note.line === line && note.column === column;
    });
  }

  /** Takes the notes out of the text again. */
  remove(): void {
    for (const { file, end } of this.semicolons) file.restore(end, end);
  }

  /** Moves what the notes in a module say to the wires and arrays that they are about. */
  apply(module: Module): void {
    const types = new Map<string, { token: Token; type: string }>();
    const wires = module.wires.filter(({ path, attributes }) => {
      const name = path[path.length - 1];
      if (!name.startsWith(NOTE)) return !path.slice(0, -1).some((scope) => this.subroutines.has(scope));
      this.declared[Number(name.slice(NOTE.length))].forEach((token, index) => {
        const type = attributes?.[`type${index}`] ?? '';
        types.set([...path.slice(0, -1), nameOf(token)].join(' '), { token, type });
      });
      return false;
    });
    const typeOf = (declaration: Declaration): DataType | undefined => {
      const noted = types.get(declaration.path.join(' '));
      if (noted) declaration.source = placeOf(noted.token);
      return noted && parseType(noted.type);
    };
    module.wires = wires.flatMap((wire) => {
      const type = typeOf(wire);
      return type ? typedWires(wire, type) : wire;
    });
    for (const [memoryId, array] of module.arrays) {
      const type = typeOf(array);
      if (type?.unpacked.length === 1) setWordType(array, array.width, type);
      else if (type) module.wires = module.wires.concat(elementsOfMemory(module, memoryId, array, type));
    }
  }
}
