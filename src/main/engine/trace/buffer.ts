// A trace buffer made of observer logic, so that it fills inside the compiled loop.
//
// Each segment is a ring whose size is a power of two. One counter numbers the segment's samples, and its
// low bits are the place in the ring. The segment closes a fixed number of samples after the trigger's.
import { bitLength } from '../../../shared/literal.ts';
import { InputError } from '../../../shared/problem.ts';
import { bytesFor } from '../compile/layout.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverRegister, ObserverState } from '../netlist/observer.ts';
import { Columns, ringBits } from './columns.ts';
import type { SamplingClock, Stamp } from './sampling.ts';
import type { CaptureSettings } from './settings.ts';

const COUNT_WIDTH = 64;
const MAX_BUFFER_MEBIBYTES = 256;
/** Values are read out one by one, which takes far more room than they do packed. */
const MAX_VALUES = 2 ** 25;

/** What a segment that has triggered holds. Samples count from 0. */
export interface Extent {
  length: number;
  /** Which sample is the trigger's. */
  position: number;
  stampOf: (sample: number) => Stamp;
  /** By node, one value for each sample, if they were kept. */
  values: () => Map<NodeId, bigint[]> | undefined;
}

interface Inputs {
  /** One bit each. Without `qualifies`, every sample does. */
  trigger: NodeId;
  qualifies?: NodeId;
  traced: NodeId[];
  /** Even those of consecutive cycles, which a replay could give. */
  keepsValues: boolean;
}

function checkSize(bytes: number, values: number): void {
  const advice = 'lower the depth or the number of segments, or trace fewer signals';
  const mebibytes = Math.ceil(bytes / 2 ** 20);
  if (mebibytes > MAX_BUFFER_MEBIBYTES) {
    throw new InputError(
      `the capture needs ${mebibytes} MiB, and the limit is ${MAX_BUFFER_MEBIBYTES}; ${advice}`,
    );
  }
  if (values > MAX_VALUES) {
    throw new InputError(`the capture holds ${values} values, and the limit is ${MAX_VALUES}; ${advice}`);
  }
}

export class TraceBuffer {
  readonly segments: number;
  /** One bit each: some segment has room; that segment has not triggered. */
  readonly open: NodeId;
  readonly armed: NodeId;

  private readonly observer: Observer;
  private readonly settings: CaptureSettings;
  private readonly clock: SamplingClock;
  /** Segments that are full. */
  private readonly segment: ObserverRegister;
  /** Of the open segment: samples stored so far, and whether it has triggered. */
  private readonly count: ObserverRegister;
  private readonly triggered: ObserverRegister;
  private readonly ringSize: number;
  /** Each is absent where it follows from the trigger's stamp. */
  private samples?: Columns;
  private stamps?: Columns;
  /** For each segment, its trigger's stamp and count. */
  private triggers!: Columns;

  constructor(observer: Observer, settings: CaptureSettings, clock: SamplingClock) {
    this.observer = observer;
    this.settings = settings;
    this.clock = clock;
    this.segments = settings.segments ?? 1;
    this.ringSize = 2 ** ringBits(settings.depth);
    this.segment = observer.register(bitLength(BigInt(this.segments)));
    this.count = observer.register(COUNT_WIDTH);
    this.triggered = observer.register(1);
    this.open = observer.not(observer.equals(this.segment.stored, this.segments));
    this.armed = observer.and(this.open, observer.not(this.triggered.stored));
  }

  /** Returns one bit each: this sample is a segment's trigger; it fills the last segment. */
  connect({ trigger, qualifies, traced, keepsValues }: Inputs): { fires: NodeId; completes: NodeId } {
    const { observer, segment, count, triggered, segments, ringSize, clock, open } = this;
    const { depth, pre, storeOnChange } = this.settings;
    const bytes = [...new Set(traced), clock.stamp].reduce(
      (sum, node) => sum + bytesFor(observer.width(node)),
      0,
    );
    checkSize(bytes * ringSize * segments, depth * segments * (traced.length + 1));
    const number = (value: number): NodeId => observer.constant(COUNT_WIDTH, value);
    const plus = ({ stored }: ObserverRegister, bit: NodeId): NodeId =>
      observer.add(stored, observer.resize(bit, observer.width(stored)));

    const last = storeOnChange ? traced.map((node) => observer.register(observer.width(node))) : [];
    const isNews = last
      .map(({ stored }, position) => observer.not(observer.equal(stored, traced[position])))
      .reduce((any, each) => observer.or(any, each), observer.equals(count.stored, 0));
    const wanted = storeOnChange ? observer.and(qualifies ?? open, isNews) : qualifies;
    const fires = observer.and(trigger, this.armed);
    const stores = wanted === undefined ? open : observer.or(fires, observer.and(open, wanted));
    last.forEach(
      (register, position) => (register.next = observer.mux(stores, traced[position], register.stored)),
    );

    // Nearly all of a run is spent waiting, so all else hangs on this one test.
    const isBusy = observer.or(trigger, triggered.stored);
    const ifBusy = (value: NodeId, otherwise = observer.constant(1, 0)): NodeId =>
      observer.mux(isBusy, value, otherwise);
    const lastCount = observer.register(COUNT_WIDTH);
    const closesAt = observer.mux(
      fires,
      observer.add(count.stored, number(depth - pre - 1)),
      lastCount.stored,
    );
    const closes = observer.and(stores, observer.equal(count.stored, closesAt));
    lastCount.next = ifBusy(closesAt, lastCount.stored);
    triggered.next = ifBusy(observer.and(open, observer.not(closes)), triggered.stored);
    const counted = wanted === undefined ? observer.add(count.stored, number(1)) : plus(count, stores);
    count.next = ifBusy(observer.mux(closes, number(0), counted), counted);
    segment.next = ifBusy(plus(segment, closes), segment.stored);

    const address = observer.concat([observer.slice(count.stored, 0, ringBits(depth)), segment.stored]);
    const eachSample = (nodes: NodeId[]): Columns =>
      new Columns(observer, nodes, ringSize * segments, stores, address);
    const isConsecutive = clock.isRegular && wanted === undefined;
    this.stamps = isConsecutive ? undefined : eachSample([clock.stamp]);
    this.samples = isConsecutive && !keepsValues ? undefined : eachSample(traced);
    this.triggers = new Columns(
      observer,
      [clock.stamp, count.stored],
      segments,
      ifBusy(fires),
      segment.stored,
    );
    return { fires, completes: ifBusy(observer.and(closes, observer.equals(segment.stored, segments - 1))) };
  }

  progress(state: ObserverState): { full: number; filling: boolean; held: number } {
    const { depth, pre } = this.settings;
    const [full, filling] = [Number(state.get(this.segment)), state.get(this.triggered) === 1n];
    if (full === this.segments) return { full, filling, held: depth };
    const held = filling ? this.extent(state, full).length : Math.min(pre, Number(state.get(this.count)));
    return { full, filling, held };
  }

  /** How many segments have triggered. */
  started(state: ObserverState): number {
    return Number(state.get(this.segment) + state.get(this.triggered));
  }

  extent(state: ObserverState, index: number): Extent {
    const { ringSize, clock, stamps } = this;
    const { depth, pre } = this.settings;
    const triggerStamp = this.triggers.valueAt(state, clock.stamp, index);
    const triggerCount = Number(this.triggers.valueAt(state, this.count.stored, index));
    const first = Math.max(0, triggerCount - pre);
    const end = index < state.get(this.segment) ? triggerCount + depth - pre : Number(state.get(this.count));
    const [length, position] = [end - first, triggerCount - first];
    const addressOf = (sample: number): number => index * ringSize + ((first + sample) % ringSize);
    return {
      length,
      position,
      stampOf: (sample) =>
        clock.read(
          stamps?.valueAt(state, clock.stamp, addressOf(sample)) ?? triggerStamp + BigInt(sample - position),
        ),
      values: () =>
        this.samples?.read(
          state,
          Array.from({ length }, (_, sample) => addressOf(sample)),
        ),
    };
  }
}
