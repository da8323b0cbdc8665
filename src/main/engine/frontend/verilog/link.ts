// Gives behaviour to the FPGA primitives that a netlist, or slang, leaves as instances of nothing.
import { FLOATING, type Cell, type Module, type Modules, type Parameter } from '../module.ts';
import { elaborateVerilog } from './elaborate.ts';
import { findFamily } from './primitives.ts';
import type { Request } from './survey.ts';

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
export async function linkPrimitives(modules: Modules, request: Request): Promise<void> {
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
  const sources = {
    ...request.sources,
    files: [],
    libraryFiles: [],
    libraryFolders: [],
    top: 'primitives',
    parameters: {},
  };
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
