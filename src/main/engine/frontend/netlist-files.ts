// Reads designs that are netlists already.
import { extname } from 'node:path';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { Sources } from './file-list.ts';
import { readBench } from './formats/bench.ts';
import { readBlif } from './formats/blif.ts';
import { readJson } from './formats/json.ts';
import type { Elaborated, Module, Modules } from './module.ts';
import type { Reads } from './reads.ts';
import { chooseTop } from './top.ts';

const READERS: Record<string, ((text: string, file: string, warnings: Problem[]) => Modules) | undefined> = {
  '.json': readJson,
  '.blif': readBlif,
  '.eblif': readBlif,
  '.bench': readBench,
};

const readerOf = (file: string): (typeof READERS)[string] => READERS[extname(file).toLowerCase()];

export const isNetlistFile = (file: string): boolean => readerOf(file) !== undefined;

export function readNetlistFiles(sources: Sources, reads: Reads): Elaborated {
  const modules: Modules = new Map();
  const warnings: Problem[] = [];
  for (const file of sources.files) {
    const read = readerOf(file);
    if (!read) throw new InputError('Verilog cannot be mixed with JSON, BLIF or .bench netlists', { file });
    for (const [key, module] of read(reads.text(file), file, warnings)) {
      if (!module.blackBox || !modules.has(key)) modules.set(key, module);
    }
  }
  const [file] = sources.files;
  const parameter = Object.keys(sources.parameters).at(0);
  if (parameter)
    throw new InputError(`cannot set "${parameter}": a netlist has no parameters left`, { file });

  const used = new Set([...modules.values()].flatMap(({ cells }) => cells.map(({ type }) => type)));
  const names = [...modules].filter(([, { blackBox }]) => !blackBox).map(([key]) => key);
  const marked = names.filter((key) => modules.get(key)?.markedTop);
  // A module that was given parameters is only there to be instantiated.
  const unused = names.filter((key) => !used.has(key) && !key.startsWith('$'));
  const top = modules.get(
    chooseTop(sources.top, names, marked.length === 1 ? marked : unused, file),
  ) as Module;
  return { modules, top, warnings };
}
