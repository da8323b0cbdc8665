// Reads typedefs and the members of structs from the text, for the designs that only `read_verilog` can read.
import { declaredName } from './notes.ts';
import type { Insert } from './repairs.ts';
import type { Survey } from './survey.ts';
import { afterGroup, findOutside, nameOf, splitList, textAt, type Token } from './tokens.ts';

const QUALIFIER = /^(input|output|inout|wire|var|static)$/;

/** Or a union. */
export interface Struct {
  kind: string;
  members: { name: Token; struct?: Struct }[];
}

/** By name, and for those of a package also by `package::name`. Other types hide a struct of their name. */
export type Typedefs = Map<string, Struct | undefined>;

/** Each name in a list such as `pair_t one, other`, with its type. */
export function typedNames(items: Token[][]): { name: Token; type: Token[]; isArray: boolean }[] {
  let type: Token[] = [];
  return items.flatMap((item) => {
    const name = declaredName(item);
    if (!name) return [];
    const position = item.indexOf(name);
    if (position > 0)
      type = item.slice(
        item.findIndex(({ text }) => !QUALIFIER.test(text)),
        position,
      );
    return { name, type, isArray: textAt(item, position + 1) === '[' };
  });
}

/** Nothing for any other type, which a packed array of structs is too. */
export function structOf(type: Token[], typedefs: Typedefs): Struct | undefined {
  const kind = textAt(type, 0);
  if (kind !== 'struct' && kind !== 'union') return typedefs.get(type.map(nameOf).join(''));
  const open = findOutside(type, 0, '{');
  if (afterGroup(type, open) < type.length) return undefined;
  const body = type.slice(open + 1, -1);
  const members: Struct['members'] = [];
  for (let start = 0, end; start < body.length; start = end + 1) {
    end = findOutside(body, start, ';');
    for (const member of typedNames(splitList(body.slice(start, end)))) {
      members.push({
        name: member.name,
        struct: member.isArray ? undefined : structOf(member.type, typedefs),
      });
    }
  }
  return { kind, members };
}

/** Adds those among `tokens` that are not within a module which starts there. */
export function readTypedefs(tokens: Token[], typedefs: Typedefs): Typedefs {
  let prefix = '';
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === 'module') index = findOutside(tokens, index, 'endmodule');
    else if (text === 'package') prefix = `${textAt(tokens, index + 1)}::`;
    else if (text === 'endpackage') prefix = '';
    if (text !== 'typedef') continue;
    for (const { name, type } of typedNames([tokens.slice(index + 1, findOutside(tokens, index, ';'))])) {
      const struct = structOf(type, typedefs);
      typedefs.set(nameOf(name), struct).set(prefix + nameOf(name), struct);
    }
  }
  return typedefs;
}

/** Those outside any module. */
export const sharedTypedefs = ({ typeSources }: Survey): Typedefs =>
  typeSources.reduce<Typedefs>((typedefs, tokens) => readTypedefs(tokens, typedefs), new Map());

/** `read_verilog` prefers a typedef outside the module to the module's own, so that one gets another name. */
export function renameHidingTypedefs(unit: Token[], shared: Typedefs, insert: Insert): void {
  if (shared.size === 0 || unit[0].text !== 'module') return;
  const renamed = new Set<string>();
  let declared: Token | undefined;
  unit.forEach((token, index) => {
    if (token.text === 'typedef') declared = declaredName(unit.slice(index, findOutside(unit, index, ';')));
    if (token === declared && shared.has(token.text)) renamed.add(token.text);
    if (renamed.has(token.text) && !/^(\.|::)$/.test(textAt(unit, index - 1))) {
      insert(token.file, token.end, '$own');
    }
  });
}
