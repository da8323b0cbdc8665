// Has Yosys synthesise the design, and apart from it the capture controller, for an iCE40.
//
// The design is written out again from its netlist, so that it is the very one that is simulated. Each signal that
// must keep its name is an output while Yosys works: an attribute would not stop it from changing a wire's value in
// the cycles when nothing looks at it.
import type { OverlaySettings } from '../../../../shared/overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import { runYosys } from '../../frontend/yosys/process.ts';
import { OUTPUT_FILE } from '../../frontend/yosys/protocol.ts';
import { describe } from '../../harden/describe.ts';
import { verilogOf } from '../../harden/write.ts';
import { controllerSources, instrumentSource } from '../../link/controller.ts';
import { Builder } from '../../netlist/builder.ts';
import type { Memory, Netlist, Signal } from '../../netlist/netlist.ts';
import { readText } from '../../system/text.ts';

/** A wire's number, or a constant's digit. */
export type Bit = number | string;

export interface JsonCell {
  type: string;
  parameters?: Record<string, string>;
  attributes?: Record<string, string>;
  port_directions: Record<string, 'input' | 'output'>;
  connections: Record<string, Bit[]>;
}

/** In Yosys's JSON. */
export interface JsonModule {
  ports: Record<string, { direction: string; bits: Bit[] }>;
  cells: Record<string, JsonCell>;
  netnames: Record<string, { bits: Bit[] }>;
}

export const [TOP, PROBES, MEMORY_PREFIX] = ['overscope_circuit', 'overscope_probes', 'overscope_memory'];

export async function synthesiseForIce40(
  top: string,
  sources: string[],
  setup: string,
  signal?: AbortSignal,
): Promise<JsonModule> {
  const generated = Object.fromEntries(sources.map((text, index) => [`@${index}.v`, text]));
  const script = [
    ...Object.keys(generated).map((file) => `read_verilog /${file}`),
    setup,
    `synth_ice40 -top ${top} -run :check`,
    `json -o ${OUTPUT_FILE} ${top}`,
  ].join('\n');
  const { succeeded, output, log, crash } = await runYosys(
    { script, generated, texts: {}, pathParts: [], dataFolders: [] },
    signal,
  );
  if (!succeeded)
    throw new InputError(
      `Yosys cannot make an iCE40 of this design: ${/ERROR: (.*)/.exec(log)?.[1] ?? crash}`,
    );
  return (JSON.parse(output) as { modules: Record<string, JsonModule> }).modules[top];
}

/** A wire that is read from a memory at once is left out, since keeping it would put that memory in flip-flops. */
export function keptSignals({ nodes, signals }: Netlist, keep: OverlaySettings['keep']): Signal[] {
  const readsMemory: boolean[] = [];
  for (const { op, operands } of nodes)
    readsMemory.push(op === 'read' || operands.some((operand) => readsMemory[operand]));
  return [...signals.values()].filter(
    (signal): signal is Signal =>
      signal.kind === 'register' ||
      (signal.kind === 'wire' &&
        ((signal.scope === '' && !!signal.direction) || (keep === 'all' && !readsMemory[signal.node]))),
  );
}

/** With `probes` side by side in one more output. */
export function circuitText(netlist: Netlist, probes: Signal[]): string {
  const builder = new Builder(netlist.nodes.slice());
  const signals = new Map(netlist.signals);
  if (probes.length > 0) {
    const node = builder.concat(probes.map((signal) => signal.node));
    const width = builder.width(node);
    signals.set(PROBES, {
      path: PROBES,
      name: PROBES,
      scope: '',
      kind: 'wire',
      direction: 'output',
      signed: false,
      width,
      range: { left: width - 1, right: 0 },
      node,
    });
  }
  const ports = [...(netlist.ports ?? []), { path: PROBES, isTriState: false }];
  const schematic = describe({ ...netlist, top: TOP, nodes: builder.nodes, signals, ports }, 'instrument');
  for (const { name, path, clock, loads } of schematic.storage) {
    const cause =
      !clock && loads.length > 0
        ? 'is a latch'
        : loads.length > 1
          ? 'is both set and cleared asynchronously'
          : undefined;
    if (cause)
      throw new InputError(`"${name}" ${cause}, which an iCE40 cannot hold`, signals.get(path ?? '')?.source);
  }
  // Yosys may make anything of a word with no initial value.
  const memories = schematic.memories.map((memory, index) => ({
    ...memory,
    name: MEMORY_PREFIX + index,
    initial: new Map(
      Array.from({ length: memory.depth }, (_, address) => [address, memory.initial.get(address) ?? 0n]),
    ),
  }));
  return verilogOf({ ...schematic, memories }, []);
}

/** The bits of a memory that Yosys has put in flip-flops as it was, word after word. */
export function wordsOf(
  { netnames }: JsonModule,
  { width, depth }: Memory,
  index: number,
): Bit[] | undefined {
  const words = Array.from(
    { length: depth },
    (_, address) => netnames[`${MEMORY_PREFIX}${index}[${address}]`]?.bits,
  );
  return words.every((bits) => bits?.length === width) ? words.flat() : undefined;
}

export const synthesiseController = (buffers: number, signal?: AbortSignal): Promise<JsonModule> =>
  synthesiseForIce40(
    'overscope_ice40',
    [instrumentSource('ice40'), ...controllerSources()].map(readText),
    `chparam -set BUFFERS ${buffers} overscope_ice40`,
    signal,
  );
