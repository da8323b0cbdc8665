// Reads designs that are netlists already, and finds models for the FPGA primitives in them.
import { extname } from 'node:path';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { readBench } from './formats/bench.ts';
import { readBlif } from './formats/blif.ts';
import { readJson } from './formats/json.ts';
import { FLOATING, type Cell, type Elaborated, type Module, type Modules, type Parameter } from './module.ts';
import { chooseTop } from './top.ts';
import { elaborateVerilog } from './verilog/elaborate.ts';
import { findFamily } from './verilog/primitives.ts';
import type { Request } from './verilog/survey.ts';

const READERS: Record<string, ((text: string, file: string, warnings: Problem[]) => Modules) | undefined> = {
  '.json': readJson,
  '.blif': readBlif,
  '.eblif': readBlif,
  '.bench': readBench,
};

const readerOf = (file: string): (typeof READERS)[string] => READERS[extname(file).toLowerCase()];

export const isNetlistFile = (file: string): boolean => readerOf(file) !== undefined;

/** Yosys puts a space after text that would otherwise look like digits. */
function verilogConstant(value: Parameter): string {
  if (typeof value === 'number') return String(value);
  return /^[01xz]+$/.test(value) ? `${value.length}'b${value}` : JSON.stringify(value.replace(/ $/, ''));
}

/** BLIF names each bit of a port by itself, as `ADDR[3]`. */
function gatherBuses(cell: Cell, module: Module): void {
  for (const [name, [bit]] of Object.entries(cell.ports)) {
    const [, bus, index] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const port = module.ports.get(bus);
    if (!port) continue;
    (cell.ports[bus] ??= port.bits.map(() => FLOATING))[Number(index)] = bit;
    delete cell.ports[name];
  }
}

/** Has Yosys elaborate each primitive once for each set of parameters, and points the instances at the results. */
async function supplyPrimitives(modules: Modules, request: Request): Promise<void> {
  const lacksModel = ({ type }: Cell): boolean =>
    !type.startsWith('$') && modules.get(type)?.blackBox !== false;
  const unknown = [...modules.values()].flatMap(({ cells }) => cells.filter(lacksModel));
  const hasPortZ = unknown.some(({ ports }) => 'Z' in ports);
  const family = await findFamily([...new Set(unknown.map(({ type }) => type))], hasPortZ, request.signal);
  const variants = new Map<string, Cell[]>();
  for (const cell of unknown.filter(({ type }) => family?.modelled.has(type))) {
    const overrides = Object.entries(cell.parameters).map(
      ([name, value]) => `.\\${name} (${verilogConstant(value)})`,
    );
    const variant = overrides.length > 0 ? `${cell.type} #(${overrides.join(', ')})` : cell.type;
    if (!variants.has(variant)) variants.set(variant, []);
    variants.get(variant)?.push(cell);
  }
  if (variants.size === 0) return;

  const instances = [...variants.keys()].map((variant, index) => `${variant} variant${index} ();\n`);
  const extra = `module primitives;\n${instances.join('')}endmodule\n`;
  const sources = { ...request.sources, files: [], top: 'primitives', parameters: {} };
  const models = await elaborateVerilog({ ...request, sources, extra, family });
  for (const [key, module] of models.modules) if (module !== models.top) modules.set(key, module);
  const users = [...variants.values()];
  for (const { name, type } of models.top.cells) {
    for (const cell of users[Number(name.slice('variant'.length))] ?? []) {
      Object.assign(cell, { type, parameters: {} });
      gatherBuses(cell, modules.get(type) as Module);
    }
  }
}

export async function readNetlistFiles(request: Request): Promise<Elaborated> {
  const { sources, reads } = request;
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
  await supplyPrimitives(modules, request);
  return { modules, top, warnings };
}
