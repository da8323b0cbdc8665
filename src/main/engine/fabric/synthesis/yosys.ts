// Covers gates with LUTs, by Yosys and its ABC. A net that is still some gate's value keeps that gate's number.
import { OUTPUT_FILE } from '../../frontend/yosys/protocol.ts';
import { runYosys } from '../../frontend/yosys/process.ts';
import { HIGH, type GateId, type Gates } from '../../netlist/gates.ts';
import { BUFFER } from '../device.ts';
import type { Lut, Net } from '../logic.ts';
import { coneOf } from './circuit.ts';

export interface Covering {
  luts: Lut[];
  netCount: number;
}

interface Request {
  /** Each of these becomes the output of a LUT. */
  roots: GateId[];
  /** So does each of these, and no LUT reaches past one. */
  boundaries: Set<GateId>;
  lutSize: number;
  signal?: AbortSignal;
}

/** A wire's number, or a constant's digit. */
type Bit = number | string;

interface MappedModule {
  cells: Record<string, { parameters: { LUT: string }; connections: { A: Bit[]; Y: [Bit] } }>;
  netnames: Record<string, { bits: [Bit] }>;
}

const CELLS = {
  not: ['$_NOT_', 'A'],
  and: ['$_AND_', 'A', 'B'],
  or: ['$_OR_', 'A', 'B'],
  xor: ['$_XOR_', 'A', 'B'],
  mux: ['$_MUX_', 'S', 'B', 'A'],
};

/** Gate n drives the wire `gn`. Where it is a leaf or a boundary, its readers have the input `in`. */
function blifOf(gates: Gates, roots: GateId[], boundaries: Set<GateId>): string {
  const inputs = new Set<string>();
  const read = (gate: GateId): string => {
    if (gates.list[gate].op !== 'leaf' && !boundaries.has(gate)) return `g${gate}`;
    inputs.add(`i${gate}`);
    return `i${gate}`;
  };
  const cells = coneOf(gates, roots).flatMap((gate) => {
    const { op, operands } = gates.list[gate];
    if (op === 'leaf' || op === 'constant') return [];
    const [type, ...pins] = CELLS[op];
    return `.subckt ${type} ${pins.map((pin, index) => `${pin}=${read(operands[index])}`).join(' ')} Y=g${gate}`;
  });
  const ports = [
    ...[...inputs].map((name) => `.inputs ${name}`),
    ...roots.map((gate) => `.outputs g${gate}`),
  ];
  return ['.model logic', ...ports, ...cells, '.end', ''].join('\n');
}

export async function coverByYosys(gates: Gates, request: Request): Promise<Covering> {
  const { boundaries, lutSize, signal } = request;
  const wanted = new Set([...request.roots, ...boundaries]);
  const luts: Lut[] = wanted.has(HIGH) ? [{ inputs: [], table: 1n, output: HIGH }] : [];
  const roots = [...wanted].filter((gate) => gate > HIGH && gates.list[gate].op !== 'leaf');
  let netCount = gates.list.length;
  if (roots.length === 0) return { luts, netCount };

  const script = `read_blif /@logic.blif\nabc -dress -lut ${lutSize} -script +strash;dch;if;mfs2\nopt_clean\nwrite_json ${OUTPUT_FILE}`;
  const generated = { '@logic.blif': blifOf(gates, roots, boundaries) };
  const outcome = await runYosys({ script, generated, texts: {}, pathParts: [], dataFolders: [] }, signal);
  if (!outcome.succeeded)
    throw new Error(`Yosys could not map the logic: ${outcome.crash ?? outcome.log.slice(-500)}`);
  const { cells, netnames } = (JSON.parse(outcome.output) as { modules: { logic: MappedModule } }).modules
    .logic;

  const nets = new Map<Bit, Net>();
  const named = Object.entries(netnames).filter(([name]) => /^[ig]\d+$/.test(name));
  const rank = (name: string): number => (name[0] === 'i' ? 0 : wanted.has(Number(name.slice(1))) ? 1 : 2);
  for (const [name, { bits }] of named.sort(([one], [other]) => rank(one) - rank(other))) {
    const [[bit], gate] = [bits, Number(name.slice(1))];
    const same = nets.get(bit);
    if (typeof bit === 'number' && same === undefined) nets.set(bit, gate);
    else if (rank(name) !== 1) continue;
    else if (same === undefined) luts.push({ inputs: [], table: bit === '1' ? 1n : 0n, output: gate });
    else luts.push({ inputs: [same], table: BUFFER, output: gate });
  }
  const netOf = (bit: Bit): Net => nets.get(bit) ?? (nets.set(bit, netCount), netCount++);
  for (const { parameters, connections } of Object.values(cells))
    luts.push({
      inputs: connections.A.map(netOf),
      table: BigInt(`0b${parameters.LUT}`),
      output: netOf(connections.Y[0]),
    });
  return { luts, netCount };
}
