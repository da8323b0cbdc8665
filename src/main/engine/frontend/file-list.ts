// Expands `.f` file lists, in the dialect that simulators share, into everything that says what to read.
import { dirname, resolve } from 'node:path';
import { InputError, type Place, type Problem } from '../../../shared/problem.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import { kindOf, type Reads } from './reads.ts';

export interface Sources extends Omit<DesignSettings, 'sources'> {
  files: string[];
  /** Modules in these count only when they are instantiated. */
  libraryFiles: string[];
  /** A module `name` is looked for in these, as `name` with each of the `extensions`. */
  libraryFolders: string[];
  extensions: string[];
}

interface Word {
  text: string;
  place: Place;
}

const COMMENT = /(?<=^|\s)(?:\/\/|#).*|(?<=^|\s)\/\*[^]*?\*\/|\\$/gm;
const WORD = /(?:"[^"\n]*"|\S)+/g;
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g;
const TAKES_VALUE = /^(-[fFyvIDGs]|--?top(-module)?|-incdir|-define)$/;
/** Other tools' options that take a value, which must not be mistaken for a file. */
const SKIPS_VALUE = /^--?(timescale|l|o|work|Mdir|prefix|threads|default-language|x-assign|x-initial)$/;

function words(file: string, text: string): Word[] {
  const lines = text.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, ' ')).split('\n');
  return lines.flatMap((line, index) =>
    Array.from(line.matchAll(WORD), (match) => {
      const place = { file, line: index + 1, column: match.index + 1, length: match[0].length };
      const expanded = match[0].replace(VARIABLE, (_, ...names: (string | undefined)[]) => {
        const name = names[0] ?? names[1] ?? names[2] ?? '';
        const value = process.env[name];
        if (value === undefined) throw new InputError(`the environment variable ${name} is not set`, place);
        return value;
      });
      return { text: expanded, place };
    }),
  );
}

function setPair(table: Record<string, string>, pair: string, fallback: string): void {
  const [name, ...value] = pair.split('=');
  table[name] = value.length > 0 ? value.join('=') : fallback;
}

class Expander {
  readonly warnings: Problem[] = [];
  readonly sources: Sources = {
    files: [],
    includeDirs: [],
    defines: {},
    parameters: {},
    libraryFiles: [],
    libraryFolders: [],
    extensions: ['.v', '.sv'],
  };
  private readonly reads: Reads;
  /** The lists being read, innermost first. */
  private readonly open: string[] = [];

  constructor(reads: Reads) {
    this.reads = reads;
  }

  addSource(path: string, place?: Place): void {
    if (/\.(f|flist)$/i.test(path)) this.addList(path, place);
    else this.sources.files.push(path);
  }

  private addList(file: string, place?: Place): void {
    if (this.open.includes(file)) throw new InputError('this file list includes itself', place);
    this.open.unshift(file);
    const remaining = words(file, this.reads.text(file)).reverse();
    for (let word; (word = remaining.pop());) {
      const { text, place } = word;
      if (SKIPS_VALUE.test(text)) remaining.pop();
      const value = TAKES_VALUE.test(text) ? remaining.pop() : undefined;
      const joined = /^(-[IDG])(.+)|^(\+\w+\+)(.+)/.exec(text);
      if (value) this.option(text, value);
      else if (TAKES_VALUE.test(text)) throw new InputError(`${text} needs a value`, place);
      else if (joined?.[1]) this.option(joined[1], { text: joined[2], place });
      else if (joined)
        for (const text of joined[4].match(/("[^"]*"|[^+])+/g) ?? []) this.option(joined[3], { text, place });
      else if (/^[-+]/.test(text)) this.option(text, word);
      else this.addSource(this.locate(word, 'file'), place);
    }
    this.open.shift();
  }

  private option(option: string, value: Word): void {
    const { sources } = this;
    if (option === '-f' || option === '-F') this.addList(this.locate(value, 'file'), value.place);
    else if (option === '-v') sources.libraryFiles.push(this.locate(value, 'file'));
    else if (option === '-y') sources.libraryFolders.push(this.locate(value, 'folder'));
    else if (option === '+libext+') sources.extensions.push(value.text);
    else if (option === '-G') setPair(sources.parameters, value.text, '');
    else if (/^(-I|-incdir|\+incdir\+)$/.test(option)) sources.includeDirs.push(this.locate(value, 'folder'));
    else if (/^(-D|-define|\+define\+)$/.test(option)) setPair(sources.defines, value.text, '1');
    else if (/^(-s|--?top(-module)?)$/.test(option)) sources.top = value.text;
    else
      this.warnings.push({ ...value.place, severity: 'warning', message: `the option ${option} is ignored` });
  }

  /** Tools disagree on what a path is relative to, so each meaning is tried: this list, outer ones, and here. */
  private locate({ text, place }: Word, kind: 'file' | 'folder'): string {
    const name = text.replaceAll('"', '');
    const paths = [...this.open.map((list) => dirname(list)), process.cwd()].map((folder) =>
      resolve(folder, name),
    );
    const found = paths.find((path) => kindOf(path) === kind);
    if (found) return found;
    const message = `cannot find the ${kind} "${name}"`;
    if (kind === 'file') throw new InputError(message, place);
    this.warnings.push({ ...place, severity: 'warning', message });
    return paths[0];
  }
}

/** The settings win over the lists. */
export function expandFileLists(
  settings: DesignSettings,
  reads: Reads,
): { sources: Sources; warnings: Problem[] } {
  const expander = new Expander(reads);
  for (const path of settings.sources) expander.addSource(resolve(path));
  const { sources: listed, warnings } = expander;
  if (listed.files.length === 0)
    throw new InputError('this file list names no source', { file: resolve(settings.sources[0]) });
  const sources: Sources = {
    ...listed,
    files: [...new Set(listed.files)],
    top: settings.top ?? listed.top,
    includeDirs: [...settings.includeDirs.map((folder) => resolve(folder)), ...listed.includeDirs],
    defines: { ...listed.defines, ...settings.defines },
    parameters: { ...listed.parameters, ...settings.parameters },
  };
  return { sources, warnings };
}
