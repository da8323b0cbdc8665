// "Why this value?", one step at a time: from some bits at a time to the named values that decided them.
import type { SignalInfo } from '../../../shared/design.ts';
import { isLeaf, type Explanation, type Reason, type Subject } from '../../../shared/explain.ts';
import { ones } from '../../../shared/literal.ts';
import { InputError } from '../../../shared/problem.ts';
import { DERIVED } from '../../../shared/wave.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { Observer } from '../netlist/observer.ts';
import { channelNode, describeWave } from '../sim/replay/channels.ts';
import type { Simulation } from '../sim/simulation.ts';
import type { Work } from '../wave/source.ts';
import { findAssignment } from './assignment.ts';
import { bitLength, decidingBits, isWiring, lowestBit, walkBack, type Bits } from './influence.ts';
import { Instant } from './instant.ts';
import { Moment } from './moment.ts';
import { namingOf, partName, runMask, runName, type Naming } from './naming.ts';
import { Past } from './past.ts';
import { inputsOf, registerStore, watchWrites, wordStore, type Store, type Write } from './writes.ts';

/** So many of a step's causes have their writes looked for at once, if those are recent. */
const MOST_DATED = 24;
/** Each holds a copy of the design's state. */
const MOMENTS_KEPT = 4;

/** A reason, and what decided it. */
interface Step {
  reason: Reason;
  causes: Subject[];
}

/** It sees the run as it was when it was made. */
export class Explainer {
  private readonly netlist: Netlist;
  private readonly naming: Naming;
  private readonly past: Past;
  private readonly resets: readonly string[];
  private readonly work: Work;
  /** The design's nodes, and those added here. */
  private readonly graph: Observer;
  private readonly moments = new Map<number, Moment>();

  constructor(simulation: Simulation, resets: readonly { name: string }[], work: Work = {}) {
    this.netlist = simulation.netlist;
    this.naming = namingOf(this.netlist);
    this.past = new Past(simulation);
    this.resets = resets.map(({ name }) => name);
    this.work = work;
    this.graph = new Observer(this.netlist);
  }

  /** Of a signal, a slice, a memory's word or a derived signal. */
  async explainSignal(name: string, time: number): Promise<Explanation> {
    const info = describeWave(this.netlist, name);
    const { node } = channelNode(this.graph, name);
    const moment = this.at(time);
    const parts = this.causesOf([{ node, mask: ones(info.width) }], moment);
    const asked = { signal: info.path, ...this.valued(moment.value(node), info.width, time, info) };
    const isDerived = name.startsWith(DERIVED);
    if (!isDerived && parts.length === 1 && this.describe(parts[0]).width === info.width) {
      const { reason, causes } = await this.explain(parts[0]);
      return { reason: { ...reason, ...asked, label: asked.label ?? reason.label }, causes };
    }
    const source = findAssignment(this.netlist, info, { node, mask: 1n }, moment) ?? info.source;
    const kind = parts.length === 0 ? 'constant' : 'wire';
    return this.withCauses({ reason: { ...asked, kind, source, scope: info.scope }, causes: parts });
  }

  async explain(subject: Subject): Promise<Explanation> {
    const { node, word, mask } = subject;
    const { width = 0, op } =
      word === undefined ? { ...this.netlist.nodes[node] } : { ...this.netlist.memories[node], op: 'read' };
    if (mask >> BigInt(width) !== 0n || op === 'constant')
      throw new InputError('the design has changed; ask again');
    return this.withCauses(await this.step(subject, false));
  }

  private async withCauses({ reason, causes }: Step): Promise<Explanation> {
    const reasons: Reason[] = [];
    for (const subject of causes) {
      const known = this.describe(subject);
      const isQuick = known.kind === 'wire' || reasons.length < MOST_DATED;
      const cause = isQuick ? (await this.step(subject, true)).reason : known;
      const local = subject.word === undefined ? this.naming.localName(subject, reason.scope) : undefined;
      const alias = local && runName(local, subject.mask);
      reasons.push(alias && alias !== cause.signal ? { ...cause, alias } : cause);
    }
    return { reason, causes: reasons };
  }

  private async step(subject: Subject, nearOnly: boolean): Promise<Step> {
    const { netlist, graph } = this;
    const { node, word, mask, time } = subject;
    const reason = this.describe(subject);
    const signal = this.signalOf(subject);
    if (isLeaf(reason)) return { reason, causes: [] };

    const register = word === undefined ? this.naming.registers.get(node) : undefined;
    if (reason.kind === 'wire') {
      const moment = this.at(time);
      const bits = { node: register?.level ?? node, mask };
      reason.source = (signal && findAssignment(netlist, signal, bits, moment, bits.node)) ?? reason.source;
      return { reason, causes: this.causesOf([bits], moment, bits.node) };
    }

    const store = register ? registerStore(graph, register) : wordStore(graph, node, word ?? 0);
    const found = await this.lastWrite(store, subject, nearOnly);
    if (found === 'far') return { reason, causes: [] };
    if (found === 'never') {
      return {
        reason: { ...reason, written: 'initial', source: signal?.source ?? reason.source },
        causes: [],
      };
    }
    const { write, instant } = found;
    if (write.mask !== mask) {
      return { reason, causes: [write.mask, mask & ~write.mask].map((part) => ({ ...subject, mask: part })) };
    }
    const { writer, moment } = write;
    const when = moment.time ?? instant?.after.time ?? time;
    const own = writer.edges.length === 0 ? writer.data : undefined;
    const assigned = { node: writer.port?.mask ?? writer.data, mask };
    const assignment = signal && findAssignment(netlist, signal, assigned, moment, own);
    reason.written = { cycle: this.past.cycleOf(when), time: BigInt(when) };
    reason.source =
      (writer.port ? (writer.source ?? assignment) : (assignment ?? writer.source)) ?? reason.source;
    return { reason, causes: this.causesOf(inputsOf(graph, write), moment, own, instant) };
  }

  private async lastWrite(
    store: Store,
    { mask, time }: Subject,
    nearOnly: boolean,
  ): Promise<{ write: Write; instant?: Instant } | 'never' | 'far'> {
    const { graph, past } = this;
    if (store.writers.length === 0) return 'never';
    const [writer] = store.writers;
    const open = writer.edges.length === 0 ? this.at(time).value(writer.written) & mask : 0n;
    if (open !== 0n) return { write: { writer, mask: open, moment: this.at(time) } };
    for (let until = time; ;) {
      graph.registers.length = 0;
      const tick = await past.lastTime(graph, watchWrites(graph, store, mask), until, {
        ...this.work,
        nearOnly,
      });
      if (typeof tick !== 'number') return tick;
      const instant = new Instant(
        past.design,
        graph.nodes,
        this.naming.registers,
        this.at(tick - 1),
        this.at(tick),
      );
      const write = instant.lastWrite(store, mask);
      if (write) return { write, instant };
      this.work.signal?.throwIfAborted();
      until = tick - 1;
    }
  }

  /**
   * The nearest named values and state behind `roots`, without stopping at `own`. A moment within an instant
   * has no time at which to show a wire, so there only state is listed, from before or after the instant.
   */
  private causesOf(roots: Bits[], moment: Moment, own?: number, instant?: Instant): Subject[] {
    const { nodes } = this.graph;
    const causes = new Map<string, Subject>();
    const add = (part: Omit<Subject, 'time'>, name = ''): void => {
      const valueIn = ({ state }: Moment): bigint =>
        part.mask & (part.word === undefined ? state.variable(part.node) : state.word(part.node, part.word));
      const time =
        moment.time ??
        [instant?.before, instant?.after].find((each) => each && valueIn(each) === valueIn(moment))?.time ??
        instant?.after.time ??
        0;
      const key = `${part.node} ${part.word} ${name} ${time}`;
      causes.set(key, { ...part, mask: part.mask | (causes.get(key)?.mask ?? 0n), time });
    };
    const visit = (bits: Bits): boolean => {
      const { node } = bits;
      const { op, operands, index } = nodes[node];
      if (isWiring(nodes[node])) return true;
      const stops = op === 'variable' || (node !== own && moment.time !== undefined);
      let { mask } = bits;
      for (
        let run;
        stops && mask !== 0n && (run = this.naming.driverOf({ node, mask }));
        mask &= ~runMask(run)
      ) {
        add({ node, mask: mask & runMask(run) }, run.signal.path);
      }
      if (mask === 0n) return false;
      if (op === 'variable') add({ node, mask });
      const word = op === 'read' ? Number(moment.value(operands[0])) : Infinity;
      if (op === 'read' && word < this.netlist.memories[index].depth) add({ node: index, word, mask });
      if (mask !== bits.mask) walkBack(nodes, decidingBits(nodes, { node, mask }, moment), moment, visit);
      return mask === bits.mask;
    };
    walkBack(nodes, roots, moment, visit);
    return [...causes.values()];
  }

  private signalOf(subject: Subject): SignalInfo | undefined {
    if (subject.word !== undefined) return this.naming.memories.get(subject.node);
    return this.naming.driverOf(this.asRead(subject))?.signal;
  }

  /** A register with an asynchronous reset, or a latch, has its name on its `level`. */
  private asRead({ node, mask }: Bits): Bits {
    const register = this.naming.registers.get(node);
    const isNamed = this.naming.namesOf({ node, mask }).length > 0;
    return { node: register && !register.loop && !isNamed ? register.level : node, mask };
  }

  /** All that can be said without looking further back. */
  private describe(subject: Subject): Reason {
    const { node, word, mask, time } = subject;
    const moment = this.at(time);
    const [low, high] = [lowestBit(mask), bitLength(mask) - 1];
    const whole = word === undefined ? moment.value(node) : moment.state.word(node, word);
    const signal = this.signalOf(subject);
    const common = {
      ...this.valued(whole >> BigInt(low), high - low + 1, time, signal),
      source: signal?.source,
      scope: signal?.scope ?? '',
    };
    if (word !== undefined) {
      const name =
        signal && partName(`${signal.path}[${(signal.words?.first ?? 0) + word}]`, signal, low, high);
      return { signal: name, kind: 'memory', ...common, subject };
    }
    const run = this.naming.driverOf(this.asRead(subject));
    const name = run && runName(run, mask);
    const register = this.naming.registers.get(node);
    if (register && !register.loop) {
      return { signal: name, kind: 'register', ...common, source: register.source ?? common.source, subject };
    }
    const input = this.netlist.inputs.findIndex((each) => each.node === node);
    if (input < 0) return { signal: name, kind: 'wire', ...common, subject };
    const { name: port } = this.netlist.inputs[input];
    const isClock = this.past.design.clocks.some(
      ({ pin }) => pin?.input === input && mask === 1n << BigInt(pin.bit),
    );
    const isReset = this.resets.includes(name ?? port);
    return {
      signal: name ?? port,
      kind: isClock ? 'clock' : isReset ? 'reset' : 'input',
      ...common,
      subject,
    };
  }

  private valued(
    bits: bigint,
    width: number,
    time: number,
    signal?: SignalInfo,
  ): Pick<Reason, 'value' | 'width' | 'label' | 'cycle' | 'time'> {
    const value = bits & ones(width);
    const label = signal?.width === width ? signal.labels?.[`${value}`] : undefined;
    return { width, value, label, cycle: this.past.cycleOf(time), time: BigInt(time) };
  }

  private at(time: number): Moment {
    const { moments } = this;
    const moment = moments.get(time) ?? new Moment(this.graph.nodes, this.past.stateAt(time), time);
    moments.delete(time);
    moments.set(time, moment);
    if (moments.size > MOMENTS_KEPT) moments.delete([...moments.keys()][0]);
    return moment;
  }
}
