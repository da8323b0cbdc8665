// Compiles a netlist and its clocks into the procedures that simulate it. `Interpreter` defines what they do.
//
//   start    brings the initial state to rest
//   edge     moves to the next clock edge and updates what it triggers; inputs may change after it
//   rest     settles, follows derived clocks, and performs the effects that watch for changes
//   instant  `edge`, then `rest`
//   cycle    goes from one cycle's sample point to the next
//   run      repeats `cycle` up to `until`
import { generate, type Executable } from '../../compile/generate.ts';
import { Allocator, type Slot } from '../../compile/layout.ts';
import { assign, call, Program, when, type Step } from '../../compile/program.ts';
import { Update } from '../../compile/update.ts';
import type { Netlist, NodeId } from '../../netlist/netlist.ts';
import { randomValues } from '../../stimulus/random.ts';
import type { Clock } from '../clocks.ts';
import { detectEdges } from './edges.ts';
import { settleSteps, untilRest } from './settling.ts';
import { keepTime, wholeCycle, type Control } from './timekeeping.ts';
import { settledView, usesBehind, withClocks, type DesignPlacement } from './views.ts';

/** What it takes to run a design, on any thread. */
export interface DesignCode extends Executable {
  control: Control<number>;
  ticksPerCycle: number;
  /** If only the rising edge of one clock matters: the procedures that do its work, in order. */
  edgeWork?: string[];
  inputs: Slot[];
  /** Inputs that hold a clock which the log drives. Due with an edge of our own clocks, theirs is part of it. */
  loggedClocks?: number[];
  /** All that a run remembers lies below this address. */
  stateEnd: number;
}

export interface CompiledDesign {
  netlist: Netlist;
  clocks: Clock[];
  random?: RandomInputs;
  code: DesignCode;
  placement: DesignPlacement;
  /** Where the host finds each effect's values when it is notified with the effect's index. */
  effectValues: Slot[][];
}

export interface RandomInputs {
  seed: number;
  /** Indices into `Netlist.inputs`. */
  inputs: number[];
}

export type Drive = Pick<CompiledDesign, 'clocks' | 'random'> & { code: Pick<DesignCode, 'loggedClocks'> };

const isEmpty = (step: Step): boolean => step.kind === 'assign' && step.assignments.length === 0;

export interface DesignProgram extends Pick<CompiledDesign, 'placement' | 'effectValues'> {
  code: Omit<DesignCode, keyof Executable>;
  /** For a back end that leaves time and inputs to another: what `start` and `edge` do besides. */
  steps: { start: Step[]; edge: Step[]; nextLevels: NodeId[] };
}

export function compileDesign(netlist: Netlist, clocks: Clock[], random?: RandomInputs): CompiledDesign {
  const program = new Program(new Allocator(0));
  const { code, placement, effectValues } = describeDesign(program, netlist, clocks, random);
  return {
    netlist,
    clocks,
    random,
    placement,
    effectValues,
    code: { ...generate(program, { tables: true }), ...code },
  };
}

/** Another netlist with the same inputs, and perhaps more after them, driven in the same way. */
export function compileLike({ clocks, random, code }: Drive, netlist: Netlist): CompiledDesign {
  const design = compileDesign(netlist, clocks, random);
  design.code.loggedClocks = code.loggedClocks;
  return design;
}

export function describeDesign(
  program: Program,
  netlist: Netlist,
  clocks: Clock[],
  random?: RandomInputs,
): DesignProgram {
  const { nodes, registers, memories, inputs, effects } = netlist;
  const { graph, procedures } = program;
  const time = keepTime(program, clocks);
  const variables = [...inputs.map(({ node }) => node), ...registers.map(({ stored }) => stored)];
  const slots = new Map(variables.map((node) => [node, program.slot(nodes[node].width)]));
  const placement: DesignPlacement = {
    variables: slots,
    memories: memories.map(({ width, depth, taps }) => ({
      ...program.memory(width, depth),
      taps: taps?.map(({ word, bit, control }) => ({ word, bit, control: slots.get(control) as Slot })),
    })),
    clockLevels: time.levels.map((level) => program.slotOf(level)),
  };
  const clocked = (levels: NodeId[]): ((node: NodeId) => NodeId) =>
    program.view(nodes, placement, withClocks(program, netlist, placement, clocks, levels));
  const moving = clocked(time.levels);
  const settled = settledView(program, netlist, nodes, placement, clocks);
  const moved = clocked(time.nextLevels);
  const edges = detectEdges(program, netlist, moved, time.nextLevels);

  const [onEdge, onStart, onChange] = [0, 1, 2].map(() => new Update(program));
  for (const { stored, next, level, loop, edges: triggers } of registers) {
    if (triggers.length > 0) onEdge.set(settled(stored), settled(next), edges.fired(triggers));
    // A latch follows the clocks before any register can close it.
    else if (!loop && moved(level) !== moving(level)) onEdge.set(settled(stored), moved(level));
  }
  memories.forEach(({ writes }, memory) => {
    for (const { edges: triggers, address, data, mask } of writes) {
      onEdge.write(
        placement.memories[memory],
        edges.fired(triggers),
        settled(address),
        settled(data),
        settled(mask),
      );
    }
  });
  const effectValues = effects.map((effect, code) => {
    const [enable, ...values] = [effect.enable, ...effect.values].map(settled);
    if (effect.when === 'initial') return onStart.notify(code, enable, values);
    if (effect.when !== 'change')
      return onEdge.notify(code, onEdge.both(edges.fired(effect.when), enable), values);
    const watched = graph.concat([enable, ...values]);
    const last = program.variable(graph.width(watched));
    onChange.set(last, graph.mux(enable, watched, graph.constant(graph.width(watched), 0)));
    return onChange.notify(code, onChange.both(enable, graph.not(graph.equal(watched, last))), values);
  });

  const inputSlots = inputs.map(({ node }) => placement.variables.get(node) as Slot);
  const drawn = (random?.inputs ?? []).map((input) => inputSlots[input]);
  const draws = randomValues(
    graph,
    random?.seed ?? 0,
    time.control.cycle,
    drawn.map(({ width }) => width),
  );
  const draw = assign(
    ...drawn.map((slot, input): [NodeId, NodeId] => [program.variableAt(slot), draws[input]]),
  );

  const followEdges = [call('settle'), call('detect'), when(edges.any, call('update'))];
  procedures.set('update', onEdge.steps());
  procedures.set('settle', settleSteps(program, registers, moving));
  procedures.set('detect', [edges.detect]);
  procedures.set('watch', onChange.steps());
  const start = [call('settle'), edges.start];
  const edge = [call('detect'), when(edges.any, call('update')), time.applyLevels];
  procedures.set('start', [time.start, draw, ...start, ...onStart.steps(), call('watch')]);
  procedures.set('edge', [time.tick, ...edge, when(time.startsCycle, draw)]);
  procedures.set('rest', [
    ...(edges.derived ? untilRest(program, followEdges, edges.any) : [call('settle')]),
    call('watch'),
  ]);
  procedures.set('instant', [call('edge'), call('rest')]);

  const between = [
    ...registers.map(({ level }) => moving(level)),
    ...effects.flatMap(({ when, enable, values }) =>
      when === 'change' ? [enable, ...values].map(settled) : [],
    ),
  ];
  const synchronous =
    clocks.length === 1 && edges.firstClockOnly && !usesBehind(graph.nodes, between).has(time.levels[0]);
  const { until, cycle, atSample } = time.control;
  const addressOf = (name: keyof Control<NodeId>): number => program.slotOf(time.control[name]).address;
  const control = {
    until: addressOf('until'),
    cycle: addressOf('cycle'),
    time: addressOf('time'),
    upcoming: addressOf('upcoming'),
    atSample: addressOf('atSample'),
  };
  const ticksPerCycle = 2 * clocks[0].halfPeriod;
  procedures.set('draw', [draw]);
  const edgeWork = synchronous
    ? ['update', 'draw', 'settle', 'watch'].filter((procedure) => !procedures.get(procedure)?.every(isEmpty))
    : undefined;
  const everyEdge: Step = {
    kind: 'repeat',
    steps: [call('edge'), call('rest')],
    condition: graph.not(atSample),
  };
  procedures.set(
    'cycle',
    edgeWork ? wholeCycle(program, control, ticksPerCycle, edgeWork.map(call)) : [everyEdge],
  );
  procedures.set('run', [
    { kind: 'repeat', steps: [call('cycle')], condition: graph.compare('less', cycle, until) },
  ]);

  const code = { control, ticksPerCycle, edgeWork, inputs: inputSlots, stateEnd: program.allocator.end };
  return { code, placement, effectValues, steps: { start, edge, nextLevels: time.nextLevels } };
}
