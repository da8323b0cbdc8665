// A flat design as test engineers see it: stems, their fan-out branches, and which stuck-at faults are equivalent.
import { isConstant, type Bit, type Wire } from '../module.ts';
import { joinPath, type FlatCell, type FlatDesign, type Placed } from './flatten.ts';
import { outputPorts } from './outputs.ts';

/** One reader of a net that has several. It reads `bits[index]`. */
export interface Branch {
  name: string;
  bits: Bit[];
  index: number;
}

export interface Line {
  name: string;
  /** The path of the wire that it is a bit of, or a branch of. */
  wire: string;
  /** For stuck at 0 and at 1: a number that equivalent faults share. */
  classes: [number, number];
  branch?: Branch;
}

interface Reader extends Omit<Branch, 'name'> {
  /** What it drives: a named bit, a cell's output, or nothing for an output of the top module. */
  output?: Bit;
  gate?: Gate;
}

/** An input stuck at one of the `controlling` values decides the output. */
interface Gate {
  controlling: number[];
  inverts: boolean;
}

export function bitName({ scope, name, bits, offset, ascending }: Placed<Wire>, position: number): string {
  const index = offset + (ascending ? bits.length - 1 - position : position);
  return joinPath(scope, name) + (bits.length > 1 ? `[${index}]` : '');
}

function gateOf({ type, ports }: FlatCell): Gate | undefined {
  const [, family, kind] = /^\$(_|reduce_|logic_|)(n?and|n?or|not|pos)_?$/i.exec(type.toLowerCase()) ?? [];
  const { A = [], B = A, Y = [] } = ports;
  if (!kind || (family === 'reduce_' ? Y.length > 1 : A.length !== Y.length || B.length !== Y.length))
    return undefined;
  if (family === 'logic_' && Y.length > 1) return undefined;
  const controlling = kind.endsWith('and') ? [0] : kind.endsWith('or') ? [1] : [0, 1];
  return { controlling, inverts: kind.startsWith('n') };
}

/** `drivers` is that of the design's `Nets`, before any `origin` has shortened it. */
export function findLines(flat: FlatDesign, drivers: Bit[]): Line[] {
  const named = new Map<Bit, { name: string; wire: Placed<Wire> }>();
  for (const wire of flat.wires) {
    wire.bits.forEach((bit, position) => {
      if (!isConstant(bit) && !named.has(bit)) named.set(bit, { name: bitName(wire, position), wire });
    });
  }

  const readers = new Map<Bit, Reader[]>();
  const addReader = (reader: Reader): void => {
    let stem = reader.bits[reader.index];
    for (
      let steps = 0;
      stem >= 0 && !isConstant(stem) && !named.has(stem) && drivers[stem] !== stem;
      steps++
    ) {
      stem = steps > drivers.length ? -1 : drivers[stem];
    }
    if (stem < 0 || isConstant(stem)) return;
    const list = readers.get(stem);
    if (list) list.push(reader);
    else readers.set(stem, [reader]);
  };
  for (const cell of flat.cells) {
    const [outputs, gate] = [outputPorts(cell), gateOf(cell)];
    const driven = cell.ports[outputs[0]] ?? [];
    for (const [port, bits] of Object.entries(cell.ports)) {
      if (!outputs.includes(port))
        bits.forEach((_, index) => addReader({ bits, index, output: driven[index] ?? driven[0], gate }));
    }
  }
  for (const bit of named.keys())
    addReader({ bits: drivers, index: bit, output: bit, gate: { controlling: [0, 1], inverts: false } });
  for (const wire of flat.wires) {
    if (wire.scope !== '' || wire.direction !== 'output') continue;
    // These bits are the module's own, and a tap changes them.
    wire.bits = [...wire.bits];
    wire.bits.forEach((_, index) => addReader({ bits: wire.bits, index }));
  }

  /** Fault 2n + v is line n stuck at v. A stem's number is its bit, and branches come after the last. */
  const parents = new Map<number, number>();
  const classOf = (fault: number): number => {
    let root = fault;
    for (let parent; (parent = parents.get(root)) !== undefined;) root = parent;
    if (root !== fault) parents.set(fault, root);
    return root;
  };
  const destinationOf = ({ output }: Reader): string => {
    let bit = output;
    for (let steps = 0; bit !== undefined && !named.has(bit) && steps < readers.size; steps++)
      bit = readers.get(bit)?.[0].output;
    return output === undefined ? 'output' : (named.get(bit ?? -1)?.name ?? 'logic');
  };

  const branches = new Map<Bit, { line: number; branch: Branch }[]>();
  let lineCount = drivers.length;
  for (const [stem, list] of readers) {
    const name = named.get(stem)?.name;
    const repeats = new Map<string, number>();
    const own = list.map((reader) => {
      const { output, gate, bits, index } = reader;
      const line = list.length > 1 ? lineCount++ : stem;
      for (const value of gate?.controlling ?? []) {
        const [input, result] = [2 * line + value, 2 * (output as Bit) + (value ^ Number(gate?.inverts))].map(
          classOf,
        );
        if (input !== result) parents.set(input, result);
      }
      const destination = list.length > 1 && name ? destinationOf(reader) : '';
      const repeat = repeats.set(destination, (repeats.get(destination) ?? 0) + 1).get(destination) as number;
      return {
        line,
        branch: { name: `${name}->${destination}${repeat > 1 ? `#${repeat}` : ''}`, bits, index },
      };
    });
    if (list.length > 1) branches.set(stem, own);
  }

  const classesOf = (line: number): Line['classes'] => [classOf(2 * line), classOf(2 * line + 1)];
  return [...named].flatMap(([bit, { name, wire: declared }]): Line[] => {
    const wire = joinPath(declared.scope, declared.name);
    const own = (branches.get(bit) ?? []).map(({ line, branch }) => ({
      name: branch.name,
      wire,
      classes: classesOf(line),
      branch,
    }));
    return [{ name, wire, classes: classesOf(bit) }, ...own];
  });
}
