// A schematic as the text of a synthesizable Verilog-2001 module.
import { isName } from '../frontend/verilog/tokens.ts';
import type { Edge, NodeId } from '../netlist/netlist.ts';
import { Identifiers, numberOf, rangeOf, spellLogic } from '../netlist/verilog.ts';
import { KEEP, moduleLines, type ModuleKind } from './modules.ts';
import { coneOf, rootsOf, type Port, type Ram, type Schematic, type Storage } from './schematic.ts';

/** So many equal words in a row are set by a loop. */
const SHORTEST_LOOP = 4;

export const isPlainName = (name: string): boolean => /^[A-Za-z_][\w$]*$/.test(name) && isName(name);

export const escaped = (name: string): string => (isPlainName(name) ? name : `\\${name} `);
const indented = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

const isLatch = ({ clock, loads }: Storage): boolean => !clock && loads.length > 0;

export function portLine({ name, direction, signed, range: { left, right } }: Port): string {
  const range = left === 0 && right === 0 ? '' : `[${left}:${right}] `;
  return `    ${direction.padEnd(6)} wire ${signed ? 'signed ' : ''}${range}${escaped(name)}`;
}

function contentsOf({ width, initial }: Ram, name: string, counter: string): string[] {
  const addresses = [...initial.keys()].sort((one, other) => one - other);
  const lines: string[] = [];
  for (let start = 0, length; start < addresses.length; start += length) {
    const first = addresses[start];
    const value = initial.get(first) as bigint;
    for (length = 1; initial.get(first + length) === value;) length++;
    if (length < SHORTEST_LOOP) length = 1;
    const loop = `for (${counter} = ${first}; ${counter} < ${first + length}; ${counter} = ${counter} + 1) `;
    lines.push(
      `${length > 1 ? `${loop}${name}[${counter}]` : `${name}[${first}]`} = ${numberOf(width, value)};`,
    );
  }
  return lines.length > 0 ? ['initial begin', ...indented(lines), 'end'] : [];
}

/** A line with logic in it, which is spelt once all of the logic is known. */
type Line = (string | NodeId)[];

class Writer {
  private readonly schematic: Schematic;
  private readonly identifiers = new Identifiers();
  private readonly nodes = new Map<NodeId, string>();
  private readonly pins = new Map<NodeId, string>();
  private readonly modules = new Map<ModuleKind, string>();
  private readonly declarations: string[] = [];
  private readonly connections: Line[] = [];
  private readonly memoryNames: string[] = [];

  constructor(schematic: Schematic) {
    this.schematic = schematic;
  }

  lines(): string[] {
    const { top, graph, ports, storage, memories, names } = this.schematic;
    const { identifiers, nodes, memoryNames } = this;
    this.declareAll();
    const blocks = [
      ...storage.flatMap((each) => this.storageBlock(each)),
      ...memories.flatMap((memory, index) => this.writeBlocks(memory, memoryNames[index])),
    ];
    const outputs = ports.flatMap(({ direction, name, node }): Line[] =>
      direction === 'output' ? [[`assign ${escaped(name)} = `, node, ';']] : [],
    );
    const roots = [this.connections, blocks, outputs].flat(2).filter((part) => typeof part === 'number');
    const word = (memory: number, address: string): string => `${memoryNames[memory]}[${address}]`;
    const { wires, values } = spellLogic(graph.nodes, roots, { identifiers, nodes, wanted: names, word });
    let taken = 0;
    const spelt = (lines: Line[]): string[] =>
      lines.map((parts) => parts.map((part) => (typeof part === 'string' ? part : values[taken++])).join(''));

    const counter = identifiers.from('address');
    const contents = memories.flatMap((memory, index) => contentsOf(memory, memoryNames[index], counter));
    const hasLoop = contents.some((line) => line.startsWith('  for ('));
    const sections: [string, string[]][] = [
      ['Declarations', this.declarations],
      ['Logic', wires],
      ['Connections', spelt(this.connections)],
      ['State', spelt(blocks)],
      ['Outputs', spelt(outputs)],
      ['Initial contents', hasLoop ? [`integer ${counter};`, ...contents] : contents],
    ];
    return [
      `module ${escaped(top)} (`,
      ...ports.map((port, position) => portLine(port) + (position + 1 < ports.length ? ',' : '')),
      ');',
      ...indented(
        sections
          .flatMap(([title, lines]) => (lines.length > 0 ? ['', `// ${title}`, ...lines] : []))
          .slice(1),
      ),
      'endmodule',
      ...[...this.modules].flatMap(([kind, name]) => ['', ...moduleLines(kind, name)]),
    ];
  }

  private range(node: NodeId): string {
    return rangeOf(this.schematic.graph.width(node));
  }

  private name(node: NodeId, wanted: string): string {
    const name = this.identifiers.from(wanted.replaceAll(']_', '_'));
    this.nodes.set(node, name);
    return name;
  }

  private declareAll(): void {
    const { top, graph, ports, storage, memories, cells } = this.schematic;
    const { identifiers, declarations, connections } = this;
    const used = coneOf(this.schematic, rootsOf(this.schematic));
    // These names must be just as they are given.
    for (const { name } of [...ports, ...[...cells.values()].filter(({ kind }) => kind === 'alarm')])
      identifiers.from(name);

    for (const { direction, name, node, signed, range } of ports) {
      if (direction !== 'input' || !used.has(node)) continue;
      // Logic is spelt over unsigned values whose bits count from 0.
      if (!signed && range.right === 0 && range.left >= 0) this.nodes.set(node, escaped(name));
      else
        declarations.push(`wire ${this.range(node)}${this.name(node, `${name}_bits`)} = ${escaped(name)};`);
    }
    for (const each of storage) {
      const { name, stored, initial, isKept } = each;
      const wanted = ports.some((port) => port.name === name) ? `${name}_reg` : name;
      const value = isLatch(each) || each.startsUnknown ? '' : ` = ${numberOf(graph.width(stored), initial)}`;
      const declared = `reg ${this.range(stored)}${this.name(stored, wanted)}${value};`;
      declarations.push(isKept ? `${KEEP.register} ${declared}` : declared);
    }
    for (const { name, width, depth } of memories) {
      this.memoryNames.push(identifiers.from(name));
      declarations.push(`reg ${rangeOf(width)}${this.memoryNames.at(-1)}[0:${depth - 1}];`);
    }
    for (const [node, { kind, name: wanted, inputs }] of cells) {
      if (!used.has(node)) continue;
      const name = kind === 'alarm' ? wanted : this.name(node, wanted);
      declarations.push(`${kind === 'alarm' ? `${KEEP.wire} ` : ''}wire ${this.range(node)}${name};`);
      if (kind === 'wire' || kind === 'alarm') {
        connections.push([`assign ${name} = `, inputs[0], ';']);
        continue;
      }
      const module = escaped(`${top}_hardening_${kind}`);
      this.modules.set(kind, module);
      const instance = `${module} #(${graph.width(node)}) ${identifiers.from(`${name}_${kind}`)}`;
      connections.push([`${instance} (${name}`, ...inputs.flatMap((input) => [', ', input]), ');']);
    }
  }

  /** Synthesis wants a plain name for a clock or an asynchronous control. */
  private pin(node: NodeId): string {
    let name = this.nodes.get(node) ?? this.pins.get(node);
    if (name === undefined) {
      this.pins.set(node, (name = this.identifiers.from(`control_${this.pins.size + 1}`)));
      this.declarations.push(`wire ${name};`);
      this.connections.push([`assign ${name} = `, node, ';']);
    }
    return name;
  }

  private event({ node, rising }: Edge): string {
    return `${rising ? 'posedge' : 'negedge'} ${this.pin(node)}`;
  }

  private storageBlock({ stored, initial, startsUnknown, clock, next, loads, isKept }: Storage): Line[] {
    const name = this.nodes.get(stored) as string;
    const always = `${isKept ? `${KEEP.block} ` : ''}always`;
    if (loads.length === 0)
      return clock ? [[`${always} @(${this.event(clock)}) ${name} <= `, next, ';']] : [];
    const edges = loads.map(({ active }): Edge => {
      const { op, operands } = this.schematic.graph.nodes[active];
      return op === 'not' ? { node: operands[0], rising: false } : { node: active, rising: true };
    });
    const arms = loads.map(({ active, value }, position): Line => {
      const { node, rising } = edges[position];
      const condition = clock ? `${rising ? '' : '!'}${this.pin(node)}` : active;
      return [`  ${position > 0 ? 'else ' : ''}if (`, condition, `) ${name} <= `, value, ';'];
    });
    if (!clock) {
      // A latch reads itself, so that its initial value wakes it: it may be open before anything has changed.
      const start = `initial ${name} = ${numberOf(this.schematic.graph.width(stored), initial)};`;
      return [[`${always} @*`], ...arms, [`  else ${name} <= ${name};`], ...(startsUnknown ? [] : [[start]])];
    }
    const events = [clock, ...edges].map((edge) => this.event(edge));
    return [[`${always} @(${events.join(' or ')})`], ...arms, [`  else ${name} <= `, next, ';']];
  }

  /** One block for each clock, in which the last write wins. */
  private writeBlocks({ width, writes }: Ram, name: string): Line[] {
    const { graph } = this.schematic;
    const blocks = new Map<string, Line[]>();
    for (const { clock, enable, address, offset, data } of writes) {
      const bits = graph.width(data) < width ? `[${offset + graph.width(data) - 1}:${offset}]` : '';
      const guard = graph.constantValue(enable) === 1n ? [] : ['if (', enable, ') '];
      const event = this.event(clock);
      blocks.set(event, [
        ...(blocks.get(event) ?? []),
        ['  ', ...guard, `${name}[`, address, `]${bits} <= `, data, ';'],
      ]);
    }
    return [...blocks].flatMap(([event, lines]) => [[`always @(${event}) begin`], ...lines, ['end']]);
  }
}

/** `remarks` head the file. */
export function verilogOf(schematic: Schematic, remarks: string[]): string {
  return [...remarks.map((line) => `// ${line}`), ...new Writer(schematic).lines(), ''].join('\n');
}
