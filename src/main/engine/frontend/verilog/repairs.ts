// Yosys's readers silently misread some plain Verilog. These insertions say the same in a way that they get right.
import type { Unit } from './outline.ts';
import type { SourceFile } from './source-file.ts';
import { afterStatement, assignmentAt, declarations, selectAt } from './syntax.ts';
import {
  afterDimensions,
  afterGroup,
  findOutside,
  isName,
  spelling,
  splitList,
  textAt,
  type Token,
} from './tokens.ts';
import { walk, type Block } from './walk.ts';

export type Insert = (file: SourceFile, offset: number, text: string) => void;

const PRINTS = /^\$(f?(display|write|strobe|monitor)[bho]?|info|warning|error|fatal)$/;
const BRANCHES = /^(if|case[xz]?|for|while|repeat)$/;

export function surround(tokens: Token[], before: string, after: string, insert: Insert): void {
  if (tokens.length === 0) return;
  const [first, last] = [tokens[0], tokens[tokens.length - 1]];
  if (first.file !== last.file) return;
  insert(first.file, first.start, before);
  insert(last.file, last.end, ` ${after}`);
}

/** What to put around an index to make it signed and keep its value. */
const asSigned = (index: Token[]): [string, string] => [`$signed({(${spelling(index)}) < 1'sb0, `, '})'];

/** The width of the part in `memory[address][7:0]` or `vector[index +: 8]`. */
function partWidth(target: Token[]): string | undefined {
  if (textAt(target, 1) !== '[') return undefined;
  const open = textAt(target, afterGroup(target, 1)) === '[' ? afterGroup(target, 1) : 1;
  const select = selectAt(target, open);
  if (!select.separator) return undefined;
  const [left, right] = [select.left, select.right].map((side) => `(${spelling(side)})`);
  if (select.separator !== ':') return right;
  if (open === 1) return undefined;
  return `(${left} > ${right} ? ${left} - ${right} + 1 : ${right} - ${left} + 1)`;
}

export const NARROW = 'overscope$narrow';
/** Older Verilog has no casts. An index that does not fit stays out of range. */
const NARROW_FUNCTION =
  ` function signed [31:0] ${NARROW}(input overflows, input signed [31:0] index);` +
  ` ${NARROW} = overflows ? 1 << 30 : index; endfunction `;

/**
 * `read_verilog` refuses a concatenated target with a variable that is elsewhere written at a varying index, unless
 * it is told to decode such writes with a `case`. That is right for an index of at most 32 bits, so each is narrowed.
 * Returns the opening brackets of those indices.
 */
function decodeVaryingWrites(unit: Token[], insert: Insert): Set<Token> {
  const concatenated = new Set<string>();
  const writes: { name: string; open: Token; index: Token[] }[] = [];
  walk(unit, (tokens, start, { procedure, depth }) => {
    const { text } = tokens[start];
    const operator = procedure && depth <= Number(text === '{') && assignmentAt(tokens, start);
    if (!operator) return;
    if (text === '{' && tokens[operator].text === '<=') {
      for (const token of tokens.slice(start, operator)) concatenated.add(token.text);
    } else if (textAt(tokens, start + 1) === '[' && afterGroup(tokens, start + 1) === operator) {
      const { left, separator } = selectAt(tokens, start + 1);
      const varies = separator !== ':' && left.some((token) => isName(token.text) || token.body);
      if (varies) writes.push({ name: text, open: tokens[start + 1], index: left });
    }
  });
  if (concatenated.size === 0) return new Set();

  const variables = [...declarations(unit)];
  const marked = new Set(variables.filter(({ name }) => concatenated.has(name)).map(({ first }) => first));
  for (const { file, start } of marked) insert(file, start, '(* nowrshmsk *) ');
  const vectors = variables.filter(({ first, isArray }) => marked.has(first) && !isArray);
  const decoded = writes.filter((write) => vectors.some(({ name }) => name === write.name));
  const end = unit.findLast(({ text }) => text === 'endmodule');
  if (!end || decoded.length === 0) return new Set();

  insert(end.file, end.start, NARROW_FUNCTION);
  for (const { index } of decoded) {
    const [before, after] = asSigned(index);
    const overflows = `|((${before}${spelling(index)}${after} + (1 << 30)) >> 31)`;
    surround(index, `${NARROW}(${overflows}, ${before}`, `${after})`, insert);
  }
  return new Set(decoded.map(({ open }) => open));
}

export function forVerilog(unit: Token[], insert: Insert): void {
  const hasSigns = unit.some(({ text }) => /^(\$?signed|integer|int)$|'s/i.test(text));
  /** Blocks in which a statement may come after a branch. */
  const branched = new Set<Block>();
  const decoded = decodeVaryingWrites(unit, insert);
  const parameters = signedParameters(unit);
  const hasNegativeBound = unit.some(
    ({ text }, index) => text === '-' && /^[[:]$/.test(textAt(unit, index - 1)),
  );
  let afterIf: Token | undefined;
  let afterLoop: Token | undefined;

  walk(unit, (tokens, index, { procedure, blocks, depth }) => {
    // It takes a two-bit -2 for 2 as the base of a power, unless it has first widened it.
    const isBase = textAt(tokens, index + 1) === '*' && textAt(tokens, index + 2) === '*';
    if (isBase && (/^2's/i.test(tokens[index].text) || parameters.has(tokens[index].text))) {
      surround([tokens[index]], '(', "+ 1'sb0)", insert);
    }
    // From an unsigned index, it cannot count down to a negative one.
    const isSelect = tokens[index].text === '[' && isName(textAt(tokens, index - 1));
    if (hasNegativeBound && isSelect && !decoded.has(tokens[index])) {
      const { left, separator } = selectAt(tokens, index);
      if (separator === '-:') surround(left, ...asSigned(left), insert);
    }
    if (!procedure || depth > Number(tokens[index].text === '{')) return;
    const token = tokens[index];
    // Without its colon, a `default` hides the items after it.
    if (token.text === 'default' && textAt(tokens, index + 1) !== ':') insert(token.file, token.end, ':');
    const startsBranch = token === afterIf || /^(else|:)$/.test(textAt(tokens, index - 1));
    if (token.text === 'if') afterIf = tokens[afterGroup(tokens, index + 1)];
    else if (BRANCHES.test(token.text)) afterLoop = tokens[afterGroup(tokens, index + 1)];
    if (BRANCHES.test(token.text)) for (const block of blocks) branched.add(block);
    const followsBranch = (block?: Block): boolean =>
      !startsBranch && (block ? branched.has(block) : tokens !== unit || procedure.text === 'task');
    if (token.text === 'begin' && (token === afterLoop || followsBranch(blocks.at(-2))))
      branched.add(blocks[blocks.length - 1]);

    // It computes what is printed as if every operand were unsigned.
    if (hasSigns && PRINTS.test(token.text) && textAt(tokens, index + 1) === '(') {
      for (const value of splitList(tokens.slice(index + 2, afterGroup(tokens, index + 1) - 1))) {
        if (afterDimensions(value, 1) >= value.length || value.some(({ text }) => text[0] === '"')) continue;
        surround(value, "(1'b1 ? $signed(", `) : (${spelling(value)}))`, insert);
      }
    }

    const operator = assignmentAt(tokens, index);
    if (operator === undefined) return;
    const target = tokens.slice(index, operator);
    // It sizes what is written to a part of a memory's word, or to a varying part, without regard to that part.
    const width = token.text === '{' ? undefined : partWidth(target);
    const end = width === undefined ? tokens.length : findOutside(tokens, operator, ';');
    if (end < tokens.length && end > operator + 1) {
      surround(tokens.slice(operator + 1, end), '(', `) | $signed({${width}{1'b0}})`, insert);
    }
    if (tokens[operator].text !== '<=') return;
    // In `if (a) begin if (b) q <= 1; q <= 2; end` it lets the 1 win, unless the 2 is in a branch too.
    if (followsBranch(blocks.at(-1))) insert(token.file, token.start, ' if (0); else ');
    // A varying index can become a branch of its making.
    const varies = target.slice(1).some(({ text }) => isName(text));
    if (varies) for (const block of blocks) branched.add(block);
  });
}

/** What is assigned in some statements with one of the operators. */
function targetsIn(statements: Token[], operators = ['<=']): string[] {
  return statements.flatMap((_, index) => {
    const operator = assignmentAt(statements, index);
    return operator && operators.includes(statements[operator].text)
      ? spelling(statements.slice(index, operator))
      : [];
  });
}

/** Parameters that may be signed and are plain vectors. */
function signedParameters(unit: Token[]): Set<string> {
  const names = unit.flatMap(({ text }, index) => {
    if (text !== 'parameter' && text !== 'localparam') return [];
    let name = index + 1;
    while (/^(logic|signed|int|integer)$/.test(textAt(unit, name))) name++;
    const hasRange = textAt(unit, name) === '[';
    if (hasRange && textAt(unit, name - 1) !== 'signed') return [];
    if (hasRange) name = afterGroup(unit, name);
    return textAt(unit, name + 1) === '=' ? textAt(unit, name) : [];
  });
  return new Set(names);
}

export function forSlang(unit: Token[], insert: Insert): void {
  // As an index or an exponent, it takes a part of a signed parameter as signed.
  const parameters = signedParameters(unit);
  unit.forEach(({ text }, index) => {
    if (!parameters.has(text) || textAt(unit, index + 1) !== '[' || textAt(unit, index - 1) === '.') return;
    const end = afterGroup(unit, index + 1);
    if (!/^[[.]$/.test(textAt(unit, end))) surround(unit.slice(index, end), '{', '}', insert);
  });
  holdResetBits(unit, insert);
}

/** slang drops the bits that only an asynchronous reset assigns, so the clock is made to assign them too. */
function holdResetBits(unit: Token[], insert: Insert): void {
  unit.forEach(({ text }, index) => {
    if (!/^always(_ff)?$/.test(text) || textAt(unit, index + 2) !== '(') return;
    let test = afterGroup(unit, index + 2);
    if (unit.slice(index, test).filter((token) => /^(pos|neg)edge$/.test(token.text)).length !== 2) return;
    while (textAt(unit, test) === 'begin') test += textAt(unit, test + 1) === ':' ? 3 : 1;
    if (textAt(unit, test) !== 'if') return;
    const start = afterGroup(unit, test + 1);
    const [middle, end] = [start, test].map((each) => afterStatement(unit, each));
    const [reset, clocked] = [unit.slice(start, middle), unit.slice(middle + 1, end)];
    if (end > unit.length || [...reset, ...clocked].some(({ body }) => body)) return;
    // Holding one of these would undo what the clock assigns at once.
    const blocking = new Set(targetsIn(clocked, ['=']));
    const hasLoop = reset.some((token) => token.text.startsWith('for'));
    const holds = targetsIn(reset)
      .filter((target) => !blocking.has(target) && !(hasLoop && target.includes('[')))
      .map((target) => `${target} <= ${target};`)
      .join('');
    if (holds && clocked.length > 0) surround(clocked, ` begin ${holds} `, 'end ', insert);
    else if (holds) surround(reset, '', `else begin ${holds} end `, insert);
  });
}

/** Returns a function that takes the insertions out again. */
export function repair(units: Iterable<Unit>, forReader: typeof forSlang): () => void {
  const insertions = new Map<SourceFile, Map<number, Set<string>>>();
  const insert: Insert = (file, offset, text) => {
    const inFile = insertions.get(file) ?? new Map<number, Set<string>>();
    const texts = (inFile.get(offset) ?? new Set<string>()).add(text);
    insertions.set(file, inFile.set(offset, texts));
    file.replace(offset, offset, [...texts].join(''));
  };
  for (const { tokens } of units) forReader(tokens, insert);
  return () => {
    for (const [file, inFile] of insertions) for (const offset of inFile.keys()) file.restore(offset, offset);
  };
}
