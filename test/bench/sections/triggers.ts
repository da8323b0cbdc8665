// What an armed trigger costs `soc`, and how long it takes to change one.
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { describeSignal } from '../../../src/main/engine/netlist/names.ts';
import { Simulation } from '../../../src/main/engine/sim/simulation.ts';
import { buildAnalysers } from '../../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../../src/main/engine/trace/arming.ts';
import { searchRun } from '../../../src/main/engine/trace/search.ts';
import { createSession } from '../../../src/main/workbench/session/session.ts';
import { figure, median, paragraphs, progress, table, verdict, whole } from '../report.ts';
import type { Subject } from '../subject.ts';

const SLOWDOWN_TARGET = 0.2;
const MILLISECONDS_TARGET = 100;
const LAP_CYCLES = 2_000_000;
const WARM_LAPS = 5;
const LAPS_A_ROUND = 8;
const CHANGES = 40;

/** It follows a load to the next store, so it changes state every few cycles. It never fires. */
const condition = (never: number): string => `
  variable loaded
  counter rounds
  state fetching  when cpu.state == DECODE: goto decoding
  state decoding  when cpu.opcode == 7'b0000011: goto loading  else: goto fetching
  state loading   when cpu.state == MEMORY: loaded = cpu.data_address, goto waiting
  state waiting   when cpu.state == FETCH: goto seeking
  state seeking   when cpu.state == EXECUTE && cpu.opcode == 7'b0100011: goto storing
                  when rose(dma.engine.busy): goto fetching
  state storing   when cpu.state == MEMORY: goto comparing
  state comparing when cpu.data_address == loaded && cpu.pc == ${never}: trigger  else: goto counting
  state counting  else: rounds++, goto fetching`;

/** Registers, and wires that must be worked out for each sample. */
const TRACED = [
  ...['cpu.pc', 'cpu.instruction', 'cpu.immediate', 'cpu.data_address', 'dma.engine.destination', 'checksum'],
  ...['bus_address', 'leds', 'cpu.state', 'cpu.rd', 'cpu.rs1', 'cpu.rs2', 'dma.idle', 'dma.engine.busy'],
  ...['dma.queue.push', 'dma.queue.pop', 'dma.queue.empty', 'uart_tx'],
];

let yosysJobs = 0;
subscribe('child_process', ({ process: child }: { process: ChildProcess }) =>
  child.on('message', () => yosysJobs++),
);

export interface Triggers {
  states: number;
  bits: number;
  /** Cycles a second. */
  plain: number;
  armed: number;
  slowdown: number;
  changeMilliseconds: number[];
  yosysJobs: number;
}

async function measureSlowdown(
  { netlist, project }: Subject,
  rounds: number,
): Promise<Omit<Triggers, 'changeMilliseconds' | 'yosysJobs'>> {
  const trigger = { name: 'bench', condition: condition(1), signals: TRACED, depth: 1024, pre: 512 };
  const [plain, watched] = [0, 1].map(() => new Simulation(netlist, project.run));
  const arming = new Arming(watched, buildAnalysers(watched, [trigger]));
  const laps = Array.from({ length: WARM_LAPS + LAPS_A_ROUND * rounds }, (_, lap) =>
    [plain, arming].map((run) => {
      const started = performance.now();
      run.advance((lap + 1) * LAP_CYCLES);
      return (performance.now() - started) / 1000;
    }),
  ).slice(WARM_LAPS);
  const { states } = await searchRun(plain, [trigger], { to: LAP_CYCLES });
  if (watched.cycle !== plain.cycle || arming.status.state !== 'waiting')
    throw new Error('the trigger did not stay armed');
  return {
    states: states.filter(({ samples }) => samples > 0).length,
    bits: TRACED.reduce((sum, name) => sum + describeSignal(netlist, name).width, 0),
    plain: LAP_CYCLES / median(laps.map(([seconds]) => seconds)),
    armed: LAP_CYCLES / median(laps.map(([, seconds]) => seconds)),
    slowdown: median(laps.map(([free, armed]) => armed / free)) - 1,
  };
}

/** Each request has another trigger and other signals, and lasts until the first samples are taken. */
async function measureChanges({
  project,
}: Subject): Promise<Pick<Triggers, 'changeMilliseconds' | 'yosysJobs'>> {
  const session = createSession(() => undefined);
  await session.build(project);
  const jobsBefore = yosysJobs;
  const changeMilliseconds: number[] = [];
  for (let change = 0; change < CHANGES; change++) {
    const signals = TRACED.with(change % TRACED.length, `ram.mem[${change}]`);
    const trigger = { name: 'bench', condition: condition(2 * change + 1), signals, depth: 1024, pre: 512 };
    const started = performance.now();
    await session.arm({ trigger, from: 0, until: 10 });
    changeMilliseconds.push(performance.now() - started);
  }
  session.close({});
  return { changeMilliseconds, yosysJobs: yosysJobs - jobsBefore };
}

export async function measureTriggers(soc: Subject, rounds: number): Promise<Triggers> {
  progress('soc: changing a trigger, and running with it armed');
  const changes = await measureChanges(soc);
  return { ...changes, ...(await measureSlowdown(soc, rounds)) };
}

export function describeTriggers({ states, bits, plain, armed, slowdown, ...changes }: Triggers): string {
  const times = changes.changeMilliseconds;
  const worst = Math.max(...times);
  return paragraphs(
    '### Triggers',
    table(
      [`soc, with ${states} states in use and ${bits} bits traced`, 'Measured', 'Target'],
      [
        ['Cycles a second, with no trigger', figure(plain), ''],
        ['Cycles a second, armed', figure(armed), ''],
        [
          'More time for the same cycles',
          `${whole(100 * slowdown)}%`,
          `${100 * SLOWDOWN_TARGET}%: ${verdict(slowdown <= SLOWDOWN_TARGET)}`,
        ],
        [`A new trigger and signals, median of ${times.length}`, `${figure(median(times))} ms`, ''],
        [
          'A new trigger and signals, worst',
          `${figure(worst)} ms`,
          `${MILLISECONDS_TARGET} ms: ${verdict(worst < MILLISECONDS_TARGET)}`,
        ],
        ['Runs of Yosys meanwhile', whole(changes.yosysJobs), `0: ${verdict(changes.yosysJobs === 0)}`],
      ],
    ),
  );
}
