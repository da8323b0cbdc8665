// A trigger as a synthesizable Verilog module, with an input for each signal that it reads.
import { parseTrigger } from '../../../shared/trigger/parse.ts';
import { Simplifier } from '../compile/optimise/simplifier.ts';
import { lazily } from '../compile/optimise/walk.ts';
import type { MemorySignal, Netlist, Node, NodeId } from '../netlist/netlist.ts';
import { Observer } from '../netlist/observer.ts';
import { Identifiers, numberOf, rangeOf, spellLogic } from '../netlist/verilog.ts';
import { compileTrigger, type Signal } from './machine.ts';

const OUTPUTS: Record<Signal, string> = {
  trigger: 'trigger',
  mark: 'mark',
  pause: 'pause',
  startStoring: 'start_storing',
  stopStoring: 'stop_storing',
};

export interface TriggerPort {
  name: string;
  direction: 'input' | 'output';
  width: number;
  /** The design's signal, for an input that is one. */
  signal?: string;
  remark?: string;
}

export interface TriggerModule {
  name: string;
  ports: TriggerPort[];
  text: string;
}

/** The same names with no logic behind them, so that the trigger's own logic ends at each. */
function namesOnly(netlist: Netlist): { cut: Netlist; paths: string[] } {
  const [nodes, paths]: [Node[], string[]] = [[], []];
  const signals = new Map(netlist.signals);
  for (const [path, signal] of signals) {
    if (signal.kind === 'memory') continue;
    const node = paths.push(path) - 1;
    nodes.push({ op: 'variable', width: signal.width, operands: [], index: node, value: 0n });
    signals.set(path, { ...signal, node });
  }
  return { cut: { ...netlist, nodes, signals, registers: [] }, paths };
}

function moduleText(
  { name, ports }: Omit<TriggerModule, 'text'>,
  source: string,
  sections: string[][],
): string {
  const declared = ports.map(
    ({ name: port, direction, width }, position) =>
      `    ${direction.padEnd(6)} wire ${rangeOf(width)}${port}${position + 1 < ports.length ? ',' : ''}`,
  );
  const column = Math.max(...declared.map(({ length }) => length));
  const remarked = declared.map((line, position) => {
    const { signal, remark = signal } = ports[position];
    return remark ? `${line.padEnd(column)}  // ${remark}` : line;
  });
  const body = sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `  ${line}`).join('\n'));
  return [
    '// Exported by Overscope from this trigger:',
    '//',
    ...source
      .trim()
      .split(/\r\n?|\n/)
      .map((line) => `//   ${line}`.trimEnd()),
    '//',
    '// Each rising edge of clk is a sample. An output is high just before the edge at which its action is taken.',
    `module ${name} (`,
    ...remarked,
    ');',
    body.join('\n\n'),
    'endmodule\n',
  ].join('\n');
}

export function triggerModule(
  netlist: Netlist,
  wantedName: string,
  source: string,
  vivado?: boolean,
): TriggerModule {
  const { cut, paths } = namesOnly(netlist);
  const observer = new Observer(cut);
  const others = new Map<NodeId, string>();
  const triggered = (name: string): NodeId => {
    const known = [...others].find(([, other]) => other === name)?.[0] ?? observer.variable(1);
    others.set(known, name);
    return known;
  };
  const program = parseTrigger(source, vivado);
  const logic = compileTrigger(observer, program, { triggered });

  const identifiers = new Identifiers();
  const ports: TriggerPort[] = [];
  const addPort = (wanted: string, port: Omit<TriggerPort, 'name'>): string =>
    ports[ports.push({ name: identifiers.from(wanted), ...port }) - 1].name;
  addPort('clk', { direction: 'input', width: 1 });
  addPort('restart', { direction: 'input', width: 1, remark: 'starts afresh at the next edge' });
  const actions = Object.entries({ trigger: observer.constant(1, 0), ...logic.signals }).map(
    ([action, node]) => ({
      name: identifiers.from(OUTPUTS[action as Signal]),
      node,
    }),
  );
  const registers = observer.registers.map((register) => ({
    ...register,
    name: identifiers.from(register.name ?? 'earlier'),
    width: observer.width(register.stored),
  }));
  const memories = observer.memories.map((memory) => ({ ...memory, name: identifiers.from('history') }));

  const graph = new Simplifier();
  const names = new Map<NodeId, string>();
  const addresses: { name: string; node: NodeId }[] = [];
  const input = (id: NodeId, wanted: string, about: Partial<TriggerPort>): NodeId => {
    const width = observer.width(id);
    const node = graph.make('variable', width, [], id);
    names.set(node, addPort(wanted, { direction: 'input', width, ...about }));
    return node;
  };
  /** The design's memory stays outside: a fixed word is an input, and any other is read through a pair of ports. */
  const words = new Map<string, NodeId>();
  const designWord = (id: NodeId, address: NodeId): NodeId => {
    const isIt = (signal: object): signal is MemorySignal =>
      'memory' in signal && signal.memory === observer.nodes[id].index;
    const {
      path,
      words: { first },
    } = [...cut.signals.values()].find(isIt) as MemorySignal;
    const fixed = graph.constantValue(address);
    if (fixed !== undefined) {
      const signal = `${path}[${BigInt(first) + fixed}]`;
      return words.get(signal) ?? (words.set(signal, input(id, signal, { signal })).get(signal) as NodeId);
    }
    const remark = `counts the words of ${path} from 0`;
    const name = addPort(`${path}_address`, { direction: 'output', width: graph.width(address), remark });
    addresses.push({ name, node: address });
    return input(id, `${path}_word`, { remark: `the word at ${name}, or 0 if there is none` });
  };
  const simplified = lazily<NodeId>(
    (id) => observer.nodes[id].operands,
    (id, operands) => {
      const { op, width, index, value } = observer.nodes[id];
      if (id < paths.length) return input(id, paths[id], { signal: paths[id] });
      if (others.has(id))
        return input(id, `triggered_${others.get(id)}`, {
          remark: `the trigger "${others.get(id)}", one sample late`,
        });
      if (op === 'read' && index < cut.memories.length) return designWord(id, operands[0]);
      return graph.make(op, width, operands, index, value);
    },
  );
  for (const { stored, name } of registers) names.set(simplified(stored), name);

  const writes = memories.flatMap(({ name, writes: ports }) => ports.map((port) => ({ name, ...port })));
  const roots = [
    ...writes.flatMap(({ enable, address, data }) => [enable, address, data]),
    ...registers.map(({ next }) => next),
    ...actions.map(({ node }) => node),
  ].map(simplified);
  // A history is read only where it has been written, or before its value counts.
  const word = (memory: number, address: string): string =>
    `${memories[memory - cut.memories.length].name}[${address}]`;
  const { wires, values } = spellLogic(graph.nodes, [...roots, ...addresses.map(({ node }) => node)], {
    identifiers,
    nodes: names,
    word,
  });
  const take = (): string => values.shift() as string;
  const stores = writes.map(({ name }) => `  if (${take()}) ${name}[${take()}] <= ${take()};`);
  const updates = registers.map(({ name }) => `    ${name} <= ${take()};`);
  const assignments = [...actions, ...addresses].map(({ name }) => `assign ${name} = ${take()};`);
  ports.push(...actions.map(({ name }): TriggerPort => ({ name, direction: 'output', width: 1 })));

  const stateNames = program.states.map(({ name }, number) => `${number} ${name.text}`).join(', ');
  const declarations = [
    ...registers.map(({ name, width, initial, stored }) => {
      const remark = stored === logic.state?.stored ? `  // ${stateNames}` : '';
      return `reg ${rangeOf(width)}${name} = ${numberOf(width, initial)};${remark}`;
    }),
    ...memories.map(({ name, width, depth }) => `reg ${rangeOf(width)}${name}[0:${depth - 1}];`),
  ];
  const resets = registers.map(({ name, width, initial }) => `    ${name} <= ${numberOf(width, initial)};`);
  const clocked = [
    'always @(posedge clk) begin',
    ...stores,
    '  if (restart) begin',
    ...resets,
    '  end else begin',
    ...updates,
    '  end',
    'end',
  ];
  const outline = { name: new Identifiers().from(wantedName), ports };
  return {
    ...outline,
    text: moduleText(outline, source, [
      declarations,
      wires,
      assignments,
      registers.length > 0 ? clocked : [],
    ]),
  };
}
