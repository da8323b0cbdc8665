// Just enough of Verilog's grammar to find one's way in it. Yosys does the real parsing.
import type { Place } from '../../../../shared/problem.ts';
import type { SourceFile } from './source-file.ts';

export interface Token {
  /** For a macro that stands for a single token, that token's text. */
  text: string;
  file: SourceFile;
  start: number;
  end: number;
  /** For any other macro, its body. */
  body?: Token[];
  /** The attributes just before it. */
  attributes?: Token[];
}

/** Comments, strings, attributes, escaped names, words, numbers, and operators. */
export const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\[^])*"|\(\*(?!\s*\))(?:"(?:[^"\\\n]|\\.)*"|[^";])*?\*\)|\\\S+|``|[`$]?[A-Za-z_][\w$]*|\d[\w.]*(?:'\w+)?|'\w+|<=|::|##|\S/g;

const KEYWORDS = new Set(
  `alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bit
  break buf bufif0 bufif1 byte case casex casez chandle checker class clocking cmos const constraint continue
  cover covergroup deassign default defparam disable do edge else end endcase endchecker endclass endclocking
  endfunction endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty
  endsequence endspecify endtask enum event expect export extern final for force foreach forever fork function
  generate genvar if iff import initial inout input inside int integer interface join join_any join_none let
  localparam logic longint macromodule modport module nand negedge nmos nor not notif0 notif1 or output package
  packed parameter pmos posedge primitive priority program property pulldown pullup real realtime ref reg release
  repeat restrict return scalared sequence shortint shortreal signed specify specparam static string struct
  supply0 supply1 task time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type
  typedef union unique unique0 unsigned uwire var vectored virtual void wait wand while wire wor xnor xor`.split(
    /\s+/,
  ),
);

export const isName = (text: string): boolean => /^[A-Za-z_\\]./.test(`${text} `) && !KEYWORDS.has(text);

/** `\a+b` names `a+b`. */
export const nameOf = ({ text }: Token): string => (text[0] === '\\' ? text.slice(1) : text);

export const textAt = (tokens: Token[], index: number): string => tokens[index]?.text ?? '';

export const isOpening = (text: string): boolean => text === '(' || text === '[' || text === '{';
export const isClosing = (text: string): boolean => text === ')' || text === ']' || text === '}';

/** The index after the bracket that closes the one at `open`. */
export function afterGroup(tokens: Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (isOpening(tokens[index].text)) depth++;
    else if (isClosing(tokens[index].text) && --depth === 0) return index + 1;
  }
  return tokens.length;
}

export function afterDimensions(tokens: Token[], start: number): number {
  let index = start;
  while (textAt(tokens, index) === '[') index = afterGroup(tokens, index);
  return index;
}

/** The next `text` outside any brackets, or the end. */
export function findOutside(tokens: Token[], start: number, text: string): number {
  let index = start;
  while (index < tokens.length && tokens[index].text !== text) {
    index = isOpening(tokens[index].text) ? afterGroup(tokens, index) : index + 1;
  }
  return index;
}

/** What lies between the commas. */
export function splitList(tokens: Token[]): Token[][] {
  const items: Token[][] = [];
  for (let start = 0, end; tokens.length > 0 && start <= tokens.length; start = end + 1) {
    end = findOutside(tokens, start, ',');
    items.push(tokens.slice(start, end));
  }
  return items;
}

/** On one line, so that a copy of it moves no other. */
export const spelling = (tokens: Token[]): string =>
  tokens
    .map(
      ({ file, start, end }, index) =>
        (tokens[index - 1]?.end === start ? '' : ' ') + file.text.slice(start, end),
    )
    .join('') + ' ';

export const placeOf = ({ file, start, end }: Token): Place => file.place(start, end - start);

export const replace = ({ file, start, end }: Token, text: string): void => file.replace(start, end, text);

export function blank(tokens: Token[]): void {
  for (const { file, start, end, attributes = [] } of tokens) {
    file.blank(start, end);
    blank(attributes);
  }
}
