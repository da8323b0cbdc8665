// Reads the sources before Yosys does: finds the top and the libraries that it needs, and edits the text.
import { dirname, join, sep } from 'node:path';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import type { Sources } from '../file-list.ts';
import type { Reads } from '../reads.ts';
import { chooseTop } from '../top.ts';
import { VirtualPaths } from '../yosys/paths.ts';
import { markBranch } from './branches.ts';
import { keepMemories } from './arrays.ts';
import { findUnits, reachableFrom, usedNames, type Unit } from './outline.ts';
import { defineLines } from './overrides.ts';
import { Preprocessor } from './preprocessor.ts';
import { findFamily, type Family } from './primitives.ts';
import { rewritePull } from './pulls.ts';
import { sparseCases } from './sparse-cases.ts';
import { SourceFile } from './source-file.ts';
import { rewriteTask } from './tasks.ts';
import { checkTiming } from './timing.ts';
import { afterGroup, blank, findOutside, isName, nameOf, placeOf, textAt, type Token } from './tokens.ts';
import { walk, type Block } from './walk.ts';

export interface Request {
  sources: Sources;
  reads: Reads;
  /** Verilog of our own, read after the sources. */
  extra?: string;
  /** Whose primitives it uses, if that is known. */
  family?: Family;
  /** As in `LoadOptions`. */
  keepWires?: boolean;
  signal?: AbortSignal;
}

export interface Survey {
  paths: VirtualPaths;
  /** Where to look for a file that is not beside the one that names it. */
  searchFolders: string[];
  /** What Yosys is to read, in order. */
  roots: SourceFile[];
  /** The user's files, included ones too, by path. */
  files: Map<string, SourceFile>;
  units: Map<string, Unit>;
  /** Absent when the sources are too broken to tell. */
  top?: Unit;
  /** The units that `top` may need, with what is wrong in each. */
  needed: Map<Unit, Problem[]>;
  family?: Family;
  /** Those of the family's models that are needed. */
  primitives: string[];
  hasSimulationCode: boolean;
  needsSlang: boolean;
  /** The tokens of each root that has a typedef. */
  typeSources: Token[][];
}

/** Words that `read_verilog` does not know, or does not always get right. */
const SLANG_WORD = /^(package|interface|import|typedef|struct|enum|property|unique|priority|inside|bind)$/;

/** Whether a name has two ranges after it. `read_verilog` numbers such an array's words with one index. */
function declaresTable(tokens: Token[], index: number): boolean {
  const isRange = (open: number): boolean => {
    if (textAt(tokens, open) !== '[') return false;
    const inside = tokens.slice(open + 1, afterGroup(tokens, open) - 1);
    return findOutside(inside, 0, ':') < findOutside(inside, 0, '?');
  };
  return isRange(index + 1) && isName(tokens[index].text) && isRange(afterGroup(tokens, index + 1));
}

function commonFolder(files: string[]): string[] {
  const contains = (folder: string): boolean => files.every((file) => file.startsWith(join(folder, sep)));
  let folder = files.length > 0 ? dirname(files[0]) : undefined;
  while (folder && !contains(folder)) folder = folder === dirname(folder) ? undefined : dirname(folder);
  return folder ? [folder] : [];
}

function missingInstances(users: Iterable<Unit>, units: Map<string, Unit>): Token[] {
  return [...users].flatMap(({ instances }) => instances.filter((token) => !units.has(nameOf(token))));
}

export function unknownModule(name: string, { units, family }: Pick<Survey, 'units' | 'family'>): string {
  if (family?.hollow.has(name))
    return `cannot simulate "${name}": this ${family.name} primitive has no model`;
  return `unknown module "${name}"${didYouMean(name, units.keys()) || '; add the file that defines it'}`;
}

function findTop(
  { sources }: Request,
  own: Unit[],
  found: Pick<Survey, 'units' | 'family'>,
): Unit | undefined {
  const modules = own.filter(({ kind }) => kind === 'module');
  if (modules.length === 0 || own.some(({ complete, name }) => !complete && name !== sources.top)) {
    if (modules.length !== 1) return undefined;
  }
  const used = new Set(own.flatMap((unit) => usedNames(unit).filter((name) => name !== unit.name)));
  const names = [...new Set(modules.map(({ name }) => name))];
  const candidates = names.filter((name) => !used.has(name));
  if (sources.top === undefined && candidates.length > 1) {
    // A misspelt instance leaves the module that was meant looking like a top.
    const misspelt = missingInstances(own, found.units).find((token) =>
      didYouMean(nameOf(token), candidates),
    );
    if (misspelt) throw new InputError(unknownModule(nameOf(misspelt), found), placeOf(misspelt));
  }
  const all = sources.top !== undefined && found.units.has(sources.top) ? [sources.top] : names;
  return found.units.get(chooseTop(sources.top, all, candidates, sources.files[0]));
}

function inspect(unit: Unit): Problem[] {
  const problems: Problem[] = [];
  let blocks: Block[] = [];
  walk(unit.tokens, (tokens, index, context) => {
    if (tokens === unit.tokens) blocks = context.blocks;
    const known = problems.length;
    rewriteTask(tokens, index, context, problems);
    if (!rewritePull(tokens, index, context)) checkTiming(tokens, index, context, problems);
    for (let added = known; added < problems.length; added++) markBranch(problems[added], blocks);
  });
  keepMemories(unit.tokens);
  return problems;
}

/** With `synthesis`, the code that a synthesiser would skip is skipped. */
export async function survey(request: Request, synthesis: boolean): Promise<Survey> {
  const { sources, reads, extra, signal } = request;
  const paths = new VirtualPaths();
  const folders = sources.files.map((file) => dirname(file));
  const searchFolders = [
    ...new Set([...sources.includeDirs, ...commonFolder(sources.files), ...folders, process.cwd()]),
  ];
  const preprocessor = new Preprocessor({ reads, paths, includeFolders: searchFolders, synthesis });
  const roots: SourceFile[] = [];
  const units = new Map<string, Unit>();
  const all: Unit[] = [];
  const typeSources: Token[][] = [];
  let needsSlang = sources.files.some((file) => /\.svh?$/i.test(file));
  const read = (file: SourceFile): Unit[] => {
    const tokens = preprocessor.read(file);
    const found = findUnits(tokens);
    needsSlang ||= tokens.some(({ text }, index) => SLANG_WORD.test(text) || declaresTable(tokens, index));
    if (tokens.some(({ text }) => text === 'typedef')) typeSources.push(tokens);
    roots.push(file);
    for (const unit of found) if (!units.has(unit.name)) units.set(unit.name, unit);
    all.push(...found);
    return found;
  };

  read(new SourceFile(defineLines({ YOSYS: '1', ...(synthesis && { SYNTHESIS: '1' }), ...sources.defines })));
  const own = sources.files.flatMap((file) => read(preprocessor.open(file)));
  if (extra) own.push(...read(new SourceFile(extra)));
  checkUnique(own, units);
  for (const file of sources.libraryFiles) read(preprocessor.open(file));
  for (const unit of all) {
    for (const name of new Set(unit.instances.map(nameOf))) {
      if (units.has(name)) continue;
      const inFolder = (folder: string): string[] =>
        sources.extensions.map((end) => join(folder, name + end));
      const file = reads.find(sources.libraryFolders.flatMap(inFolder));
      if (file && !preprocessor.files.has(file)) read(preprocessor.open(file));
    }
  }
  const unknown = [...new Set(missingInstances(all, units).map(nameOf))];
  const hasPortZ =
    unknown.length > 0 && all.some(({ tokens }) => tokens.some((_, at) => isPortZ(tokens, at)));
  const family = request.family ?? (await findFamily(unknown, hasPortZ, signal));
  const { hasSimulationCode, files } = preprocessor;
  const usesSlang = needsSlang;
  const models = family
    ? read(new SourceFile(family.models)).filter((unit) => units.get(unit.name) === unit)
    : [];
  for (const { name } of models) if (!family?.modelled.has(name)) units.delete(name);

  const top = findTop(request, own, { units, family });
  const needed = new Map([...(top ? reachableFrom(top, units) : [])].map((unit) => [unit, inspect(unit)]));
  hideUnneeded(all, own, units, needed);
  return {
    paths,
    searchFolders,
    roots,
    files,
    units,
    top,
    needed,
    family,
    hasSimulationCode,
    needsSlang: usesSlang || [...needed.keys()].some(({ tokens }) => sparseCases(tokens).length > 0),
    typeSources,
    primitives: models.filter((unit) => needed.has(unit)).map(({ name }) => name),
  };
}

const isPortZ = (tokens: Token[], index: number): boolean =>
  tokens[index].text === 'Z' && textAt(tokens, index - 1) === '.';

function checkUnique(own: Unit[], units: Map<string, Unit>): void {
  for (const unit of own) {
    const first = (units.get(unit.name) as Unit).tokens[1];
    const again = unit.tokens.at(1);
    // One file may be both listed and included.
    if (!again || !unit.complete || (first.file === again.file && first.start === again.start)) continue;
    const { file, line } = placeOf(first);
    throw new InputError(
      `${unit.kind} "${unit.name}" is already defined, at ${file}:${line}`,
      placeOf(again),
    );
  }
}

/** A module that the top never uses, such as its testbench, must not stop it from being read. */
function hideUnneeded(all: Unit[], own: Unit[], units: Map<string, Unit>, needed: Survey['needed']): void {
  if (needed.size === 0 || all.some(({ complete }) => !complete)) return;
  const isUncertain = [...needed.keys()].some(({ buildsNames }) => buildsNames);
  const users = new Set(own);
  for (const unit of all) {
    const first = units.get(unit.name);
    if (needed.has(unit) || (users.has(unit) && first !== unit)) continue;
    const isModule = unit.kind === 'module' || unit.kind === 'program' || unit.kind === 'primitive';
    if (first !== unit || (isModule && !(isUncertain && users.has(unit)))) blank(unit.tokens);
    else if (inspect(unit).some(({ severity }) => severity === 'error') && isModule) blank(unit.tokens);
  }
}
