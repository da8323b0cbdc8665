// Gives wires and memories the sign, the range and the elements that their declarations have.
import type { Range } from '../../../../shared/design.ts';
import {
  constantBits,
  newBits,
  type ArrayDeclaration,
  type Declaration,
  type Module,
  type Wire,
} from '../module.ts';
import { membersOf } from './members.ts';
import type { SourceFile } from './source-file.ts';

/** An array with more elements than this gets no name for each. */
const MOST_ELEMENTS = 65_536;

export interface DataType {
  name: string;
  signed: boolean;
  packed: Range[];
  unpacked: Range[];
}

const rangesIn = (text: string): Range[] =>
  Array.from(text.matchAll(/\[(-?\d+):(-?\d+)\]/g), ([, left, right]) => ({ left: +left, right: +right }));

const sizeOf = ({ left, right }: Range): number => Math.abs(left - right) + 1;

const elementCount = ({ unpacked }: DataType): number =>
  unpacked.reduce((product, range) => product * sizeOf(range), 1);

/** As in `logic signed[7:0]$[0:3]` or `struct packed{...}pair_t`. */
export function parseType(typeName: string): DataType {
  const [element, unpacked = ''] = typeName.replace(/\{.*\}/s, ' ').split(/\$(?=\[)/);
  const signed = /\bsigned\b|^(byte|(short|long)?int|integer)$/.test(element);
  return { name: typeName, signed, packed: rangesIn(element), unpacked: rangesIn(unpacked) };
}

export function setWordType(word: Declaration, width: number, { name, signed, packed }: DataType): void {
  Object.assign(word, { signed }, membersOf(name, width));
  if (packed.length !== 1 || sizeOf(packed[0]) !== width) return;
  word.offset = Math.min(packed[0].left, packed[0].right);
  word.ascending = packed[0].left < packed[0].right;
}

/** slang makes one wire of an array that is no memory, with the leftmost word in the highest bits. */
export function typedWires(wire: Wire, type: DataType): Wire[] {
  const count = elementCount(type);
  if (type.unpacked.length === 0) setWordType(wire, wire.bits.length, type);
  if (type.unpacked.length === 0 || count > MOST_ELEMENTS) return [wire];

  const width = wire.bits.length / count;
  let names = [wire.path[wire.path.length - 1]];
  for (const range of type.unpacked) {
    const step = range.left < range.right ? 1 : -1;
    names = names.flatMap((name) =>
      Array.from({ length: sizeOf(range) }, (_, position) => `${name}[${range.left + step * position}]`),
    );
  }
  return names.map((name, position) => {
    const bits = wire.bits.slice((count - 1 - position) * width, (count - position) * width);
    const word: Wire = {
      ...wire,
      path: [...wire.path.slice(0, -1), name],
      bits,
      offset: 0,
      ascending: false,
    };
    setWordType(word, width, type);
    return word;
  });
}

/** A memory has one index, so the elements of one with several are wires that read it. */
export function elementsOfMemory(
  module: Module,
  memoryId: string,
  array: ArrayDeclaration,
  type: DataType,
): Wire[] {
  if (elementCount(type) > MOST_ELEMENTS) return [];
  const words = Array.from({ length: array.count }, (_, word) => {
    const ports = { ADDR: constantBits(array.first + word), DATA: newBits(module, array.width) };
    module.cells.push({ type: '$memrd', name: '$element', parameters: { MEMID: memoryId }, ports });
    return ports.DATA;
  });
  const [{ left, right }] = type.unpacked;
  return typedWires({ ...array, bits: (left < right ? words.reverse() : words).flat() }, type);
}

/** `read_verilog` forgets the sign and the range of a memory's words, which are read from its declaration. */
export function readWordType(array: ArrayDeclaration, file: SourceFile): void {
  const { line, column } = array.source ?? {};
  if (!line || !column) return;
  const name = file.offset(line, column);
  const statement = file.text
    .slice(file.text.lastIndexOf(';', name) + 1, name)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const [, type, sign, left = '', right = ''] =
    /\b(reg|logic|bit|integer)\b\s*(signed\b)?\s*(?:\[([^:\]]+):([^\]]+)\])?/.exec(statement) ?? [];
  array.signed = type === 'integer' || sign !== undefined;
  const [high, low] = [left, right].map((bound) => (/^\s*-?\d+\s*$/.test(bound) ? Number(bound) : undefined));
  array.ascending = high !== undefined && array.width > 1 && (low === undefined ? high <= 1 : high < low);
  array.offset = (array.ascending ? high : low) ?? (high === undefined ? 0 : high - array.width + 1);
}

/** Where `read_verilog` makes registers of an array, it starts at word 0, whatever the declared first word. */
export function isPaddingWord({ path, source }: Wire, file?: SourceFile): boolean {
  const word = /\[(\d+)\]$/.exec(path[path.length - 1]);
  if (!word || !file || !source?.line || !source.column) return false;
  const declaration = /[\w$]+\s*\[\s*(\d+)\s*:\s*(\d+)\s*\]\s*[,;]/y;
  declaration.lastIndex = file.offset(source.line, source.column);
  const bounds = declaration.exec(file.text);
  return bounds !== null && Number(word[1]) < Math.min(Number(bounds[1]), Number(bounds[2]));
}
