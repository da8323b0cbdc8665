// Keeps nested generate loops linear in `read_verilog`. For each use of a name from an outer generate block, it
// searches everything generated so far, unless the module has something of the same name. So the module is given a
// genvar of that name, which the real one hides and which leaves nothing in the netlist.
import type { Insert } from './repairs.ts';
import { afterDimensions, findOutside, isName, splitList, textAt, type Token } from './tokens.ts';
import { walk, type Block } from './walk.ts';

const DECLARES = /^(wire|reg|logic|integer|localparam)$/;

function declaredAt(tokens: Token[], keyword: number): string[] {
  return splitList(tokens.slice(keyword, findOutside(tokens, keyword, ';'))).flatMap((item) => {
    const head = item.slice(0, findOutside(item, 0, '='));
    return (
      head.find(({ text }, index) => isName(text) && afterDimensions(head, index + 1) === head.length)
        ?.text ?? []
    );
  });
}

export function shadowGenerateNames(unit: Token[], insert: Insert): void {
  const end = unit.findLast(({ text }) => text === 'endmodule');
  if (!end || !unit.some(({ text }) => text === 'genvar')) return;

  const declaredIn = new Map<string, Block[]>();
  const uses: [name: string, around: Block[]][] = [];
  walk(unit, (tokens, index, { procedure, blocks, depth }) => {
    const { text } = tokens[index];
    const block = blocks.at(-1);
    // A declaration that is the whole arm of an `if` belongs to a block of its own.
    const startsItem = !/^([):]|else)$/.test(textAt(tokens, index - 1));
    if (block?.opening && !procedure && depth === 0 && startsItem && DECLARES.test(text)) {
      for (const name of declaredAt(tokens, index))
        declaredIn.set(name, [...(declaredIn.get(name) ?? []), block]);
    } else if (isName(text)) {
      const isMember = textAt(tokens, index - 1) === '.';
      const isPort = isMember && /^[(,]$/.test(textAt(tokens, index - 2));
      if (!isPort || textAt(tokens, index + 1) !== '(')
        uses.push([text, isMember && !isPort ? [] : [...blocks]]);
    }
  });

  // Anywhere else the name means something else, which the genvar must not stand in for.
  for (const [name, around] of uses) {
    if (!declaredIn.get(name)?.some((block) => around.includes(block))) declaredIn.delete(name);
  }
  if (declaredIn.size > 0) insert(end.file, end.start, ` genvar ${[...declaredIn.keys()].join(' , ')} ; `);
}
