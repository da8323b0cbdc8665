// Explanations of Verilog under both readers: what they name, when, and on which line.
import { describe, expect, it } from 'vitest';
import { Explainer } from '../../../../src/main/engine/explain/explain.ts';
import { modulesIn, readMemory, signalsSeenFrom } from '../../../../src/main/engine/explain/inspect.ts';
import { readRtlil } from '../../../../src/main/engine/frontend/formats/rtlil.ts';
import { describeSignal } from '../../../../src/main/engine/netlist/names.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { originText, valueText } from '../../../../src/shared/explain.ts';
import { runSchema } from '../../../../src/shared/project.ts';
import { load } from '../frontend/support.ts';

const DESIGN = `module top (input clk, input slow, input rst, input a, input b, input [7:0] d, output [7:0] y);
  localparam [1:0] IDLE = 0, RUN = 2, STOP = 2'b11;
  reg [31:0] tick = 0;
  reg [1:0] state;
  reg [7:0] held = 9, never = 7, latched, far, cleared;
  reg [15:0] mem[4:11];
  wire both = a && b;
  wire [7:0] mixed = {d[3:0], held[7:4]};
  always @(posedge clk) begin
    tick <= tick + 1;
    if (rst) state <= IDLE;
    else case (state)
      IDLE:
        if (a) state <= RUN;
      RUN:
        state <= STOP;
      default: ;
    endcase
    if (tick == 5)
      held <= d;
    else if (tick == 7)
      held <= 1;
    if (tick == 3) mem[tick + 3][7:0] <= d;
    if (tick == 4) mem[tick + 2][15:8] <= held;
    if (tick == 1) mem[tick + 6] <= 0;
    if (tick == 0 && b) never <= d;
  end
  always @* if (tick == 6) latched = d;
  always @(posedge slow) far <= held;
  always @(posedge clk or posedge rst)
    if (rst)
      cleared <= 3;
    else if (b)
      cleared <= d;
  pick inner (.choose(both), .left(d), .right(held), .out(y));
endmodule
module pick (input choose, input [7:0] left, input [7:0] right, output [7:0] out);
  assign out = choose ? left : right;
endmodule
`;

const summary = (reason) =>
  `${reason.signal} = ${valueText(reason)}, ${originText(reason)}, line ${reason.source.line}`;

describe.each(['top.v', 'top.sv'])('%s', (file) => {
  it('follows only what decided a value', async () => {
    const { netlist } = await load({ [file]: DESIGN });
    const settings = runSchema.parse({
      clocks: [
        { name: 'clk', period: 10 },
        { name: 'slow', period: 64 },
      ],
      resets: [{ name: 'rst', cycles: 2 }],
    });
    const simulation = new Simulation(netlist, settings);
    simulation.set({ a: 1, d: 0x5a });
    simulation.seek(2_000_000);
    const explainer = new Explainer(simulation, settings.resets);
    const at = (cycle) => (cycle + 1) * simulation.timebase.ticksPerCycle - 1;
    const why = async (name, cycle) => {
      const { reason, causes } = await explainer.explainSignal(name, at(cycle));
      return [reason, ...causes].map(summary);
    };

    expect(await why('y', 6)).toEqual([
      'y = 0x5a, cycle 6, line 38',
      'both = 0, cycle 6, line 7',
      'held = 0x5a, written in cycle 5, line 20',
    ]);
    const { causes } = await explainer.explainSignal('y', at(6));
    expect(causes.map(({ alias }) => alias)).toEqual(['inner.choose', 'inner.right']);
    expect(await why('both', 6)).toEqual(['both = 0, cycle 6, line 7', 'b = 0, input in cycle 6, line 1']);
    expect(await why('mixed[2:1]', 6)).toEqual([
      'mixed[2:1] = 2, written in cycle 5, line 20',
      'tick = 5, written in cycle 4, line 10',
      'd[6:5] = 2, input in cycle 5, line 1',
    ]);
    expect((await why('held', 2_000_000))[0]).toBe('held = 1, written in cycle 7, line 22');
    const derived = await explainer.explainSignal('=a || held == 0', at(6));
    expect(derived.causes.map(summary)).toEqual(['a = 1, input in cycle 6, line 1']);
    expect((await why('mixed[5:2]', 6))[0]).toBe('mixed[5:2] = 9, cycle 6, line 8');
    expect(await why('never', 50)).toEqual(['never = 7, initial value, line 5']);
    expect(await why('state', 2)).toEqual([
      'state = IDLE, written in cycle 1, line 11',
      'rst = 1, reset in cycle 1, line 1',
    ]);
    expect((await why('state', 3))[0]).toBe('state = RUN, written in cycle 2, line 14');
    expect((await why('state', 900))[0]).toBe('state = STOP, written in cycle 3, line 16');
    expect(await why('cleared', 900)).toEqual([
      'cleared = 3, written in cycle 1, line 32',
      'rst = 1, reset in cycle 1, line 1',
    ]);
    expect((await why('latched', 900))[0]).toBe('latched = 0x5a, written in cycle 6, line 28');
    expect(await why('far', 11)).toEqual([
      'far = 0x5a, written in cycle 6, line 29',
      'held = 0x5a, written in cycle 5, line 20',
    ]);
    expect((await why('mem[6]', 900)).slice(1)).toEqual([
      'mem[6][15:8] = 9, written in cycle 4, line 24',
      'mem[6][7:0] = 0x5a, written in cycle 3, line 23',
    ]);
    // The write changed nothing, and is found all the same.
    expect((await why('mem[7]', 2_000_000))[0]).toBe('mem[7] = 0, written in cycle 1, line 25');
    expect(simulation.cycle).toBe(2_000_000);

    const cancel = new AbortController();
    const cancelled = new Explainer(simulation, [], {
      signal: cancel.signal,
      onProgress: () => cancel.abort(),
    });
    await expect(cancelled.explainSignal('mem[8]', at(2_000_000))).rejects.toThrow(/abort/);
    await expect(explainer.explainSignal('y', at(2_000_001))).rejects.toThrow(/not within the run/);
    await expect(explainer.explainSignal('mem', 0)).rejects.toThrow(/name one word/);
    await expect(explainer.explain({ node: 1e9, mask: 1n, time: 0 })).rejects.toThrow(/has changed/);

    expect(readMemory(simulation, 'mem', at(5), 1, 3)).toEqual({
      values: Uint32Array.of(0, 0x095a, 0),
      changed: Uint8Array.of(0, 1, 0),
    });
    expect(readMemory(simulation, 'mem', at(6), 2, 99).changed).toEqual(new Uint8Array(6));
    expect(modulesIn(netlist, netlist.signals.get('a').source.file)).toEqual([
      { name: 'top', firstLine: 1, lastLine: 36, scopes: [''] },
      { name: 'pick', firstLine: 37, lastLine: 39, scopes: ['inner'] },
    ]);
    expect(
      signalsSeenFrom(netlist, 'inner')
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['choose', 'left', 'out', 'right']);
  });
});

describe('names from the source', () => {
  it('come from enums and packed structs', async () => {
    const { netlist } = await load({
      'top.sv': `package p; typedef enum logic [1:0] {IDLE, RUN = 2, STOP} state_t; endpackage
      module top (input clk, input [9:0] d, output p::state_t state);
        struct packed { logic valid; p::state_t state; struct packed { logic [2:0] a; logic [1:0][1:0] b; } in; } pair;
        enum {BACK = -1, STILL} way;
        p::state_t log[4];
        always_ff @(posedge clk) begin pair <= d; state <= pair.state; log[d[1:0]] <= state; way <= d[0] ? BACK : STILL; end
      endmodule`,
    });
    const labels = { 0: 'IDLE', 2: 'RUN', 3: 'STOP' };
    expect(describeSignal(netlist, 'state').labels).toEqual(labels);
    expect(describeSignal(netlist, 'log[1]').labels).toEqual(labels);
    expect(describeSignal(netlist, 'state[0]').labels).toBeUndefined();
    expect(describeSignal(netlist, 'way').labels).toEqual({ 0: 'STILL', [2 ** 32 - 1]: 'BACK' });
    expect(describeSignal(netlist, 'pair').fields).toEqual([
      { name: 'valid', offset: 9, width: 1 },
      { name: 'state', offset: 7, width: 2 },
      { name: 'in.a', offset: 4, width: 3 },
      { name: 'in.b', offset: 0, width: 4 },
    ]);
  });

  it("come from read_verilog's enums", () => {
    const text = String.raw`module \top
      attribute \enum_type "$enum0"
      attribute \enum_value_00 "\\IDLE"
      attribute \enum_value_10 "\\RUN"
      wire width 2 \state
    end
    `;
    expect(readRtlil(text, () => undefined).get('top').wires[0].labels).toEqual({ 0: 'IDLE', 2: 'RUN' });
  });

  it('come from the parameters of a state machine, but not from those of a counter or from overridden ones', async () => {
    const { netlist } = await load(`module top (input clk, input go);
        parameter A = 1, B = 1 << 1;
        localparam C = 3'b100, FIRST = 1, LAST = 9;
        reg [2:0] state, next;
        reg [3:0] count;
        always @* next = state == C ? A : go ? B : state;
        always @(posedge clk) begin state <= next; count <= count == LAST ? FIRST : count + 1; end
        part #(.ON(2)) part (clk, go);
      endmodule
      module part (input clk, input go);
        parameter OFF = 0, ON = 1;
        reg [1:0] mode;
        always @(posedge clk) mode <= go ? ON : OFF;
      endmodule`);
    const labels = ['state', 'next', 'count', 'part.mode'].map(
      (name) => describeSignal(netlist, name).labels,
    );
    const states = { 1: 'A', 2: 'B', 4: 'C' };
    expect(labels).toEqual([states, states, undefined, undefined]);
  });
});
