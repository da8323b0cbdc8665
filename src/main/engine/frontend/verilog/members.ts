// The members of enums and of packed structs, from slang's names of types.
import type { SignalInfo } from '../../../../shared/design.ts';
import { literalValue } from './constants.ts';

export type Members = Pick<SignalInfo, 'labels' | 'fields'>;

const WIDTHS: Record<string, number | undefined> = {
  byte: 8,
  shortint: 16,
  int: 32,
  integer: 32,
  longint: 64,
  time: 64,
};

/** What ends in a semicolon outside any braces. */
function declarationsIn(body: string): string[] {
  const declarations: string[] = [];
  for (let [start, index, depth] = [0, 0, 0]; index < body.length; index++) {
    depth += Number(body[index] === '{') - Number(body[index] === '}');
    if (body[index] !== ';' || depth > 0) continue;
    declarations.push(body.slice(start, index));
    start = index + 1;
  }
  return declarations;
}

/** A struct within a struct gives fields with dotted names. */
function readType(typeName: string): Members & { width: number } {
  const [, kind, body = '', rest] =
    /^(\w*)[^{]*\{(.*)\}(.*)$/s.exec(typeName) ?? /^(\w*)()(.*)$/s.exec(typeName) ?? [];
  const ranges = [...rest.matchAll(/\[(-?\d+):(-?\d+)\]/g)];
  const count = ranges.reduce((product, [, left, right]) => product * (Math.abs(+left - +right) + 1), 1);
  if (body === '') return { width: count * (WIDTHS[kind] ?? 1) };

  if (kind === 'enum') {
    const members = [...body.matchAll(/([^,=]+)=(-?)((\d+)'\w+|\d+)/g)];
    const width = Number(members[0]?.[4] ?? 32);
    const labels = members.map(([, name, sign, literal]): [string, string] => {
      const value = literalValue(literal);
      return [value === undefined ? '' : `${BigInt.asUintN(width, sign ? -value : value)}`, name];
    });
    return count > 1
      ? { width: count * width }
      : { width, labels: Object.fromEntries(labels.filter(([value]) => value)) };
  }

  const fields: NonNullable<Members['fields']> = [];
  let width = 0;
  for (const declaration of declarationsIn(body).reverse()) {
    const space = declaration.lastIndexOf(' ');
    const [name, member] = [declaration.slice(space + 1), readType(declaration.slice(0, space))];
    const offset = kind === 'union' ? 0 : width;
    const inner = member.fields?.map((field) => ({
      ...field,
      name: `${name}.${field.name}`,
      offset: offset + field.offset,
    }));
    fields.unshift(...(inner ?? [{ name, offset, width: member.width }]));
    width = Math.max(width, offset + member.width);
  }
  return count > 1 ? { width: count * width } : { width, fields };
}

/** Of a value that is `width` bits wide, or of each word of an array of them. */
export function membersOf(typeName: string, width: number): Members {
  const { width: declared, ...members } = readType(typeName.replace(/\$(\[-?\d+:-?\d+\])+$/, ''));
  return declared === width ? members : {};
}
