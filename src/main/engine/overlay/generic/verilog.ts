// The instrumented design as Verilog: a top module like the user's, around their logic and the instrument.
import type { GenericSummary } from '../../../../shared/generic-overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import { bitsNamed, stateFinder, type NamedBit } from '../../fault/bits.ts';
import { describe } from '../../harden/describe.ts';
import type { Port, Storage } from '../../harden/schematic.ts';
import { escaped, portLine, verilogOf } from '../../harden/write.ts';
import type { InputBit } from '../../netlist/inputs.ts';
import type { Netlist, Signal } from '../../netlist/netlist.ts';
import type { Probed } from './probes.ts';
import { INSTANCE, PORTS } from './record.ts';

const PROBES = 'overscope_probes';
/** What Verilator finds in the logic is the user's to judge, in their own sources. */
const DESIGN_WAIVERS = ['UNUSED', 'CMPCONST', 'UNSIGNED', 'LATCH', 'COMBDLY', 'UNOPTFLAT', 'MULTIDRIVEN'];
/** A probe samples an asynchronous reset like any other bit, and the ports are as the user declared them. */
const PORT_WAIVERS = ['SYNCASYNCNET', 'LITENDIAN', 'SYMRSVDWORD'];

export const designModule = (top: string): string => `${top}_probed`;

const waiving = (rules: string[], text: string): string =>
  [...rules.map((rule) => `/* verilator lint_off ${rule} */`), text].join('\n');

/** Many FPGAs cannot give a first value to a latch, or to a flip-flop with an asynchronous load, so none is added. */
function asDeclared(netlist: Netlist): (storage: Storage) => Storage {
  const find = stateFinder(netlist);
  const isInitialised = (bit: NamedBit): boolean => {
    const state = find(bit);
    return state !== undefined && 'register' in state && netlist.registers[state.register].initialised !== 0n;
  };
  return (storage) => {
    const { path, loads } = storage;
    const startsUnknown =
      loads.length > 0 && path !== undefined && !bitsNamed(netlist, path).some(isInitialised);
    return { ...storage, startsUnknown };
  };
}

/** The user's logic, flattened, with the probes as one more output. `ports` are the user's own. */
export function probedDesign(netlist: Netlist, { nodes, node }: Probed): { text: string; ports: Port[] } {
  const { top, signals, ports = [] } = netlist;
  const clash = ports.find(({ path }) => [PROBES, INSTANCE, ...Object.values(PORTS)].includes(path));
  if (clash)
    throw new InputError(`the design already has a port "${clash.path}", and the instrument needs that name`);
  const { width } = nodes[node];
  const output: Signal = {
    ...{ path: PROBES, scope: '', name: PROBES, kind: 'wire', direction: 'output' },
    ...{ node, width, range: { left: width - 1, right: 0 }, signed: false },
  };
  const schematic = describe(
    {
      ...netlist,
      nodes,
      top: designModule(top),
      signals: new Map(signals).set(PROBES, output),
      ports: [...ports, { path: PROBES, isTriState: false }],
    },
    'instrument',
  );
  const text = verilogOf({ ...schematic, storage: schematic.storage.map(asDeclared(netlist)) }, [
    `${top}, flattened by Overscope, with its probes as one more output.`,
  ]);
  return { text: waiving([...DESIGN_WAIVERS, ...PORT_WAIVERS], text), ports: schematic.ports.slice(0, -1) };
}

const listed = (lines: string[]): string[] =>
  lines.map((line, position) => line + (position + 1 < lines.length ? ',' : ''));

const connected = (pairs: [string, string | number][]): string[] =>
  listed(pairs.map(([name, value]) => `      .${name}(${value})`));

function clockText({ inputs }: Netlist, { input, bit }: InputBit): string {
  const { name, range } = inputs[input];
  const index = range.right + Math.sign(range.left - range.right) * bit;
  return escaped(name) + (range.left === range.right ? '' : `[${index}]`);
}

export function topModule(
  netlist: Netlist,
  ports: Port[],
  summary: GenericSummary,
  { clock, clocksPerBit, identity }: { clock?: InputBit; clocksPerBit: number; identity: number },
): string {
  const { top, signals, pins, samples, engine, frequency, baud } = summary;
  const added = summary.ports.map((name) => `    ${name === PORTS.tx ? 'output' : 'input '} wire ${name}`);
  const lines = [
    `// ${top}, with Overscope's logic analyser beside it. Wire ${PORTS.rx} and ${PORTS.tx} to a serial adapter.`,
    `module ${escaped(top)} #(`,
    `    // For ${baud} baud at ${frequency} MHz.`,
    `    parameter OVERSCOPE_CLOCKS_PER_BIT = ${clocksPerBit}`,
    ') (',
    ...listed([...ports.map(portLine), ...added]),
    ');',
    `  wire [${signals - 1}:0] ${PROBES};`,
    '',
    `  ${escaped(designModule(top))} overscope_design (`,
    ...connected([...ports.map(({ name }) => escaped(name)), PROBES].map((name) => [name, name])),
    '  );',
    '',
    '  overscope_instrument #(',
    ...connected([
      ['PROBES', signals],
      ['WIDTH', pins],
      ['ADDRESS_BITS', Math.log2(samples)],
      ['CLOCKS_PER_BIT', 'OVERSCOPE_CLOCKS_PER_BIT'],
      ['IDENTITY', `16'h${identity.toString(16)}`],
      ...Object.entries(engine).map(([part, count]): [string, number] => [part.toUpperCase(), count]),
    ]),
    `  ) ${INSTANCE} (`,
    ...connected([
      ['clk', clock ? clockText(netlist, clock) : PORTS.clock],
      ['rx', PORTS.rx],
      ['tx', PORTS.tx],
      ['probes', PROBES],
    ]),
    '  );',
    'endmodule',
    '',
  ];
  return waiving(PORT_WAIVERS, lines.join('\n'));
}
