// A trigger as gates over the signals that the device has. It is the very logic that a direct capture runs.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { parseTrigger } from '../../../../shared/trigger/parse.ts';
import { placeOf, type Span } from '../../../../shared/trigger/syntax.ts';
import { lazily } from '../../compile/optimise/walk.ts';
import type { Clocking } from '../../fabric/device.ts';
import { coneOf, copyGate, GateCircuit } from '../../fabric/synthesis/circuit.ts';
import { memoryError } from '../../fabric/synthesis/memories.ts';
import { operate, select, type Word } from '../../fabric/synthesis/operators.ts';
import { HIGH, LOW, type GateId, type Gates } from '../../netlist/gates.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { qualifier } from '../../trace/qualifier.ts';
import { inSetting, locate, usesVivado, type TriggerSettings } from '../../trace/settings.ts';
import { compileTrigger, type TriggerLogic } from '../../trigger/machine.ts';
import type { Overlay } from '../overlay.ts';

export interface LoweredTrigger {
  circuit: GateCircuit;
  /** By leaf, the signal that it reads. */
  signals: Map<GateId, number>;
  /** The leaf that says that the buffers are waiting for a trigger. */
  armed: GateId;
  trigger: GateId;
  store?: GateId;
  warnings: Problem[];
}

const MOST_HISTORY_BITS = 4096;
const MOST_STATES_APART = 64;

/**
 * Reads a gate of the design. One that synthesis did away with is built again from those that are left. Unless
 * `isStrict`, what is not on the device at all is a leaf that `signals` lacks.
 */
export function designReader(
  { names, signalOf }: Pick<Overlay, 'names' | 'signalOf'>,
  circuit: GateCircuit,
  signals: Map<GateId, number>,
  isStrict = true,
): (gate: GateId) => GateId {
  const { list } = names.gates;
  return lazily(
    (gate) => (gate <= HIGH || signalOf.has(gate) || list[gate].op === 'leaf' ? [] : list[gate].operands),
    (gate, operands) => {
      const [{ op }, signal] = [list[gate], signalOf.get(gate)];
      if (op === 'constant') return gate;
      if (op !== 'leaf' && signal === undefined) return copyGate(circuit.gates, op, operands);
      if (signal === undefined && isStrict)
        throw new InputError(
          'this trigger reads a wire that comes straight from a memory, and synthesis left no such wire; use the register that takes it',
        );
      const [leaf] = circuit.leaves(1);
      if (signal !== undefined) signals.set(leaf, signal);
      return leaf;
    },
  );
}

/** The same functions, as a tree of multiplexers on the state. A chain of tests for each state maps far worse. */
function byState(gates: Gates, roots: Word, state: Word, count: number): Word {
  const cone = coneOf(gates, roots);
  return select(gates, state, count, roots.length, (number) => {
    const known = new Map(state.map((leaf, bit) => [leaf, (number >> bit) & 1]));
    const valueOf = (gate: GateId): GateId => known.get(gate) ?? gate;
    for (const gate of cone) {
      const { op, operands } = gates.list[gate];
      if (op !== 'leaf' && op !== 'constant' && operands.some((operand) => known.has(operand)))
        known.set(gate, copyGate(gates, op, operands.map(valueOf)));
    }
    return roots.map(valueOf);
  });
}

/** A trigger with no buffer and no other analyser beside it. `isArmed` is a variable. */
export function compileAlone(
  observer: Observer,
  settings: TriggerSettings,
  isClocked: boolean,
): { logic: TriggerLogic; isArmed: NodeId; qualifies?: NodeId; warnings: Problem[] } {
  if (settings.storeOnChange)
    throw new InputError("an overlay's buffers cannot store on change; use a storage condition instead");
  const isArmed = observer.variable(1);
  const triggered = (name: string, span: Span): never => {
    throw new InputError(
      `an overlay holds one trigger at a time, so this one cannot wait for "${name}"`,
      placeOf(span),
    );
  };
  const logic = inSetting(settings, 'condition', () =>
    compileTrigger(observer, parseTrigger(settings.condition, usesVivado(settings)), {
      armed: isArmed,
      isClocked,
      triggered,
    }),
  );
  const qualifies = qualifier(observer, settings, logic);
  const ignored = (['mark', 'pause'] as const).filter((action) => logic.signals[action] !== undefined);
  const warnings: Problem[] = [
    ...logic.program.warnings,
    ...ignored.map((action): Problem => ({
      severity: 'warning',
      message: `"${action}" does nothing in an overlay`,
    })),
  ];
  return {
    logic,
    isArmed,
    qualifies,
    warnings: warnings.map((warning) => locate(warning, settings, 'condition')),
  };
}

export function lowerTrigger(
  overlay: Overlay,
  settings: TriggerSettings,
  clock: Clocking,
  isClocked: boolean,
): LoweredTrigger {
  const { names } = overlay;
  const observer = new Observer(names.netlist);
  const { logic, isArmed, qualifies, warnings } = compileAlone(observer, settings, isClocked);

  const circuit = new GateCircuit();
  const { gates } = circuit;
  const signals = new Map<GateId, number>();
  const readDesign = designReader(overlay, circuit, signals);
  const [armed] = circuit.leaves(1);
  // Not every device's flip-flops can start at 1, so such a bit is stored inverted.
  const flipped = (word: Word, initial: bigint): Word =>
    word.map((gate, bit) => gates.xor(gate, Number((initial >> BigInt(bit)) & 1n)));
  const leaves = new Map(
    observer.registers.map(({ stored, initial }) => [
      stored,
      flipped(circuit.leaves(observer.width(stored)), initial),
    ]),
  );
  leaves.set(isArmed, [armed]);
  const rings = observer.memories.map(({ width, depth }) => {
    if (width * depth > MOST_HISTORY_BITS)
      throw new InputError(
        `this trigger remembers ${width * depth} bits of the past, and an overlay's may remember ${MOST_HISTORY_BITS}`,
      );
    return Array.from({ length: depth }, () => circuit.leaves(width));
  });
  const read = (memory: number, width: number, address: Word): Word => {
    const [own, ring] = [names.memories.at(memory), rings[memory - names.memories.length]];
    if (!own) return select(gates, address, ring.length, width, (index) => ring[index]);
    if (own.length === 0)
      throw memoryError(names.netlist, memory, 'is in a memory block, where no trigger can see its words');
    return select(gates, address, own.length / width, width, (index) =>
      own.slice(index * width, (index + 1) * width).map(readDesign),
    );
  };
  const wordOf = lazily<Word>(
    (id) => observer.nodes[id].operands,
    (id, operands) => {
      const node = observer.nodes[id];
      if (node.op === 'read') return read(node.index, node.width, operands[0]);
      return leaves.get(id) ?? names.words.get(id)?.map(readDesign) ?? operate(gates, node, operands);
    },
  );

  const { state, program } = logic;
  const isApart = state !== undefined && program.states.length <= MOST_STATES_APART;
  const controlled = (id: NodeId): Word =>
    isApart ? byState(gates, wordOf(id), wordOf(state.stored), program.states.length) : wordOf(id);
  for (const register of observer.registers) {
    const next = (register === state ? controlled : wordOf)(register.next);
    circuit.store(
      flipped(wordOf(register.stored), register.initial),
      flipped(next, register.initial),
      0n,
      clock,
    );
  }
  observer.memories.forEach(({ writes, width }, memory) => {
    const ports = writes.map(({ enable, address, data }) => ({
      address: wordOf(address),
      data: wordOf(data),
      mask: new Array<GateId>(width).fill(wordOf(enable)[0]),
    }));
    rings[memory].forEach((word, address) =>
      circuit.store(word, circuit.written(word, address, ports), 0n, clock),
    );
  });
  return {
    circuit,
    signals,
    armed,
    trigger: logic.signals.trigger === undefined ? LOW : controlled(logic.signals.trigger)[0],
    store: qualifies === undefined ? undefined : wordOf(qualifies)[0],
    warnings,
  };
}
