// Follows `ifdef`, `define` and `include` to the tokens that Yosys will see, and takes out the hints that make
// a synthesiser disagree with a simulator.
import { dirname, resolve } from 'node:path';
import { InputError } from '../../../../shared/problem.ts';
import type { Reads } from '../reads.ts';
import type { VirtualPaths } from '../yosys/paths.ts';
import { SourceFile } from './source-file.ts';
import { placeOf, replace, TOKEN, type Token } from './tokens.ts';

const DEEPEST_INCLUDE = 100;
const CASE_HINT = /\b(full|parallel)_case\b/;
const TRANSLATE_HINT =
  /\b(?:synopsys|synthesis|pragma|cadence|xilinx|synth)\s+(?:translate|synthesis)_(on|off)\b/;
/** Directives that take the rest of their line and mean nothing to a simulation of cycles. */
const IGNORED_DIRECTIVE = /^`(timescale|pragma|line|(end)?celldefine|(un)?protect(ed)?|delay_mode_\w+)$/;

/** Each open `ifdef`: whether this branch counts, and whether no later one can. */
interface Branch {
  active: boolean;
  settled: boolean;
}

export interface PreprocessorOptions {
  reads: Reads;
  paths: VirtualPaths;
  /** Searched after the folder of the including file. */
  includeFolders: string[];
  /** Whether to leave out what is between `translate_off` and `translate_on`. */
  synthesis: boolean;
}

export class Preprocessor {
  readonly files = new Map<string, SourceFile>();
  /** Whether a synthesiser would see other code. */
  hasSimulationCode = false;
  private readonly macros = new Map<string, Token[]>();
  private readonly options: PreprocessorOptions;

  constructor(options: PreprocessorOptions) {
    this.options = options;
  }

  open(path: string): SourceFile {
    const file = this.files.get(path) ?? new SourceFile(this.options.reads.text(path), path);
    this.files.set(path, file);
    return file;
  }

  /** Appends to `tokens`. Macros carry over from one file to the next, as in other simulators. */
  read(file: SourceFile, tokens: Token[] = [], depth = 0): Token[] {
    const pattern = new RegExp(TOKEN);
    const next = (): Token | undefined => {
      const match = pattern.exec(file.text);
      return match ? { text: match[0], file, start: match.index, end: pattern.lastIndex } : undefined;
    };
    const branches: Branch[] = [];
    let active = true;
    let translating = true;
    const attributes: Token[] = [];
    for (let token; (token = next());) {
      const { text } = token;
      if (text.length > 1 && (text[0] === '/' || text[0] === '(')) {
        translating = this.hint(token) ?? translating;
        if (active && text[0] === '(') attributes.push(token);
      } else if (text[0] === '`' && /^`(ifn?def|elsif|else|endif)$/.test(text)) {
        this.branch(branches, text, /def|elsif/.test(text) ? next()?.text : undefined);
        active = branches.every((branch) => branch.active);
      } else if (text === '`define') {
        const end = endOfDirective(file.text, token.end);
        if (active && translating) this.define(file, token.end, end);
        else if (!translating) file.blank(token.start, end);
        pattern.lastIndex = end;
      } else if (!active) continue;
      else if (!translating) file.blank(token.start, token.end);
      else if (text[0] !== '`') {
        if (attributes.length > 0) token.attributes = attributes.splice(0);
        tokens.push(token);
      } else if (text === '`undef') this.macros.delete(next()?.text ?? '');
      else if (text === '`default_nettype') next();
      else if (text === '`include') this.include(next(), tokens, depth);
      else if (IGNORED_DIRECTIVE.test(text)) {
        const end = text.endsWith('celldefine') ? token.end : endOfDirective(file.text, token.end);
        file.blank(
          token.start,
          (pattern.lastIndex = token.start + lengthBeforeComment(file.text, token, end)),
        );
      } else if (text !== '`resetall') tokens.push(this.expand(token));
    }
    return tokens;
  }

  /** For a comment or an attribute, whether what follows is to be read, if it says. */
  private hint({ text, file, start, end }: Token): boolean | undefined {
    const translate = TRANSLATE_HINT.exec(text);
    if (translate || CASE_HINT.test(text)) file.blank(start, end);
    this.hasSimulationCode ||= translate !== null;
    return translate && this.options.synthesis ? translate[1] === 'on' : undefined;
  }

  private branch(branches: Branch[], directive: string, name?: string): void {
    this.hasSimulationCode ||= name === 'SYNTHESIS';
    const holds = name === undefined || this.macros.has(name) !== (directive === '`ifndef');
    const settled = directive.startsWith('`if') ? false : (branches.pop()?.settled ?? false);
    if (directive !== '`endif') branches.push({ active: holds && !settled, settled: holds || settled });
  }

  private define(file: SourceFile, start: number, end: number): void {
    const [name, ...body] = Array.from(
      // Quotes that a macro makes, and its line breaks, are hidden from the tokeniser.
      file.text
        .slice(start, end)
        .replace(/`\\`"|`"|\\$/gm, (text) => (text === '`"' ? '" ' : ' '.repeat(text.length)))
        .matchAll(TOKEN),
      ({ 0: text, index }): Token => ({ text, file, start: start + index, end: start + index + text.length }),
    ).filter((token) => {
      if (/^[/(]\*/.test(token.text) && CASE_HINT.test(token.text)) file.blank(token.start, token.end);
      return !/^(\/[/*]|\(\*)/.test(token.text);
    });
    if (name) this.macros.set(name.text, body);
  }

  private expand(token: Token, depth = 0): Token {
    const definition =
      token.text[0] === '`' && depth < DEEPEST_INCLUDE && this.macros.get(token.text.slice(1));
    if (!definition) return token;
    // A macro that is being expanded counts as undefined, so that one which uses itself comes to an end.
    this.macros.delete(token.text.slice(1));
    const body = definition.map((each) => this.expand(each, depth + 1));
    this.macros.set(token.text.slice(1), definition);
    const isAlias = body.length === 1 && !body[0].body && body[0].text[0] !== '$';
    return isAlias ? { ...token, text: body[0].text } : { ...token, body };
  }

  private include(written: Token | undefined, tokens: Token[], depth: number): void {
    const token = written && this.expand(written);
    if (token?.text[0] !== '"' || token.file.path === undefined) return;
    const { reads, paths, includeFolders } = this.options;
    const name = token.text.slice(1, -1);
    const path = reads.find(
      [dirname(token.file.path), ...includeFolders].map((folder) => resolve(folder, name)),
    );
    if (!path)
      throw new InputError(`cannot find the include file "${name}"; add its folder with -I`, placeOf(token));
    if (depth > DEEPEST_INCLUDE)
      throw new InputError(`"${name}" includes itself without end`, placeOf(token));
    replace(token, `"${paths.virtual(path)}"`);
    this.read(this.open(path), tokens, depth + 1);
  }
}

function endOfDirective(text: string, start: number): number {
  const lineEnd = /(?<!\\[ \t]*)\n|$/g;
  lineEnd.lastIndex = start;
  return lineEnd.exec(text)?.index ?? text.length;
}

function lengthBeforeComment(text: string, directive: Token, end: number): number {
  return text.slice(directive.start, end).split(/\/[/*]|\bmodule\b/)[0].length;
}
