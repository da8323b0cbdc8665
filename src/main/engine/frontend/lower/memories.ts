// Turns gathered ports into a netlist's memory. A synchronous read port becomes a register.
import { InputError } from '../../../../shared/problem.ts';
import { evaluate } from '../../netlist/evaluate.ts';
import type { Memory, NodeId, WritePort } from '../../netlist/netlist.ts';
import { isConstant, isDefined, maskOf, ONE, valueOf, ZERO, type Bit } from '../module.ts';
import { chunk, chunks, type Draft } from './draft.ts';
import { joinPath } from './flatten.ts';
import { inDependencyOrder } from './graph.ts';
import type { MemoryPorts, Port, ReadPort } from './memory-ports.ts';
import { makeRegister, type DraftRegister } from './registers.ts';

/** The address, counted from 0, of one word of a port. */
function wordAddress(draft: Draft, { array }: MemoryPorts, { address }: Port, word: number): NodeId {
  const distance = array.first - word;
  if (distance === 0) return draft.word(address);
  // With room for a borrow, an address below the first word wraps to far beyond the last.
  const room = Math.max(address.length, (array.first + array.count).toString(2).length) + 1;
  const width = array.first < 0 ? address.length : room;
  return draft.subtract(draft.sized(address, width), draft.constant(width, distance));
}

function writePorts(draft: Draft, memory: MemoryPorts, port: Port): WritePort[] {
  const { width, scope, name } = memory.array;
  const { clock, source } = port;
  if (!clock) {
    throw new InputError(
      `cannot simulate a write to memory "${joinPath(scope, name)}" without a clock`,
      source,
    );
  }
  return chunks(port.data, width).map((data, word) => ({
    edges: [draft.edge(clock.bits, clock.rising)],
    address: wordAddress(draft, memory, port, word),
    data: draft.word(data),
    mask: draft.word(chunk(port.enable, width, word)),
    source,
  }));
}

function readData(draft: Draft, memory: MemoryPorts, index: number, port: ReadPort): NodeId {
  const { width } = memory.array;
  const { clock } = port;
  const forwarded = memory.writes
    .filter((write) => clock && write.clock?.bits[0] === clock.bits[0] && write.clock.rising === clock.rising)
    .filter((write) => port.seesWrite(write.order))
    .flatMap((write) => writePorts(draft, memory, write));
  const words = chunks(port.data, width).map((_, word) => {
    const address = wordAddress(draft, memory, port, word);
    return forwarded.reduce(
      (value, write) => {
        const common = Math.max(draft.width(address), draft.width(write.address));
        const hit = draft.equal(draft.resize(address, common), draft.resize(write.address, common));
        return draft.mux(hit, draft.blend(write.mask, write.data, value), value);
      },
      draft.read(index, width, address),
    );
  });
  return draft.concat(words);
}

export function lowerMemory(
  draft: Draft,
  memory: MemoryPorts,
  index: number,
  registers: DraftRegister[],
): Memory {
  // The read ports of a whole memory share one output.
  const outputs = new Map<NodeId, NodeId[]>();
  for (const port of memory.reads) {
    const { clock, initial, source } = port;
    let value = readData(draft, memory, index, port);
    if (clock) {
      const data = value;
      const reset = (active: Bit[], bits: Bit[]): { active: NodeId; value: NodeId } => ({
        active: draft.word(active),
        value: draft.sized(bits, port.data.length),
      });
      value = draft.placeholder(port.data.length);
      const register = makeRegister(draft, {
        output: value,
        clock: draft.edge(clock.bits, clock.rising),
        data,
        enable: draft.word(port.enable.map((bit) => (isConstant(bit) && bit !== ZERO ? ONE : bit))),
        syncReset: { ...reset(port.syncReset, port.syncValue), needsEnable: port.resetNeedsEnable },
        asyncLoad: reset(port.asyncReset, port.asyncValue),
        initial,
        source,
      });
      registers.push(register);
    }
    const output = draft.holder(port.data[0]);
    outputs.set(output, [...(outputs.get(output) ?? []), value]);
  }
  for (const [output, values] of outputs) draft.define(output, draft.concat(values));
  const writes = memory.writes.flatMap((port) => writePorts(draft, memory, port));
  return { width: memory.array.width, depth: memory.array.count, initial: new Map(), writes };
}

/** Yosys leaves some constant expressions as cells. */
function constantOf(draft: Draft, bits: Bit[], port: Port): bigint {
  if (bits.every(isConstant)) return valueOf(bits);
  const values = new Map<NodeId, bigint>();
  const root = draft.word(bits);
  const isKnown = (id: NodeId): boolean => values.has(id);
  inDependencyOrder(draft.nodes, root, isKnown, (id) => {
    const node = draft.nodes[id];
    if (node.op === 'variable' || node.op === 'read') {
      throw new InputError('the initial contents of a memory must be constant', port.source);
    }
    const operands = node.operands.map((operand) => values.get(operand) ?? 0n);
    values.set(
      id,
      evaluate(
        node,
        operands,
        node.operands.map((operand) => draft.width(operand)),
      ),
    );
  });
  return values.get(root) ?? 0n;
}

/** Call it once the draft is complete and has no loops. */
export function initialContents(draft: Draft, { array, contents }: MemoryPorts): Map<number, bigint> {
  const words = new Map<number, bigint>();
  for (const port of contents) {
    const address = constantOf(draft, port.address, port);
    const signedAddress = array.first < 0 ? BigInt.asIntN(port.address.length, address) : address;
    const start = port.address.length === 0 ? 0 : Number(signedAddress) - array.first;
    const enabled = port.enable.length === 0 ? -1n : constantOf(draft, port.enable, port);
    for (let word = Math.max(0, -start); word * array.width < port.data.length; word++) {
      if (start + word >= array.count) break;
      const bits = chunk(port.data, array.width, word);
      const mask = enabled & maskOf(bits, (bit) => isDefined(bit) || !isConstant(bit));
      if (mask === 0n) continue;
      const kept = (words.get(start + word) ?? 0n) & ~mask;
      words.set(start + word, kept | (constantOf(draft, bits, port) & mask));
    }
  }
  return words;
}
