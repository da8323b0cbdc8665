// Habits of published designs, each in a few lines.
import { describe, expect, it } from 'vitest';
import { missing } from '../../../support/tools.ts';
import { agree, load, READERS, refusal, run } from './support.ts';

const latchWidths = ({ registers, nodes }) =>
  registers.filter(({ edges }) => edges.length === 0).map(({ stored }) => nodes[stored].width);

describe.skipIf(missing('iverilog')).each(READERS)('agrees with Icarus, as %s, on', (file) => {
  it('open-drain buses with pull-ups', async () => {
    const { netlist, warnings } = await agree({
      [file]: `module pin(input low, inout line); assign line = low ? 1'b0 : 1'bz; endmodule
        module top(input [3:0] low, input [1:0] d, output [7:0] y);
        wire shared, lone, down; wire [1:0] half; tri1 [1:0] pair; tri0 quiet;
        pin first(low[0], shared), second(low[1], shared);
        pullup (shared); pullup (weak1) one(lone), other(half[1]);
        pulldown (down), (half[0]);
        assign pair = low[2] ? d : 2'bz, half = low[3] ? d : 2'bz, down = low[0] ? d[0] : 1'bz;
        assign y = {shared, lone, down, half, pair, quiet}; endmodule`,
    });
    expect([...netlist.signals.keys()].join()).not.toContain('overscope');
    expect(warnings).toEqual([]);
  });

  it('latches, which are as wide as the bits that share an enable', async () => {
    const { netlist } = await agree({
      [file]: `module top(input clk, input [1:0] pick, input [7:0] a, output reg [7:0] q, output reg [3:0] r);
        reg [1:0] s = 0; reg [7:0] b = 0;
        always @(posedge clk) {s, b} <= {pick, a};
        always @* (* full_case *) case (s) 0: q = b; 1: q = ~b; 2: q[2:0] = b[7:5]; endcase
        always @* if (s[0]) r = b[3:0]; endmodule`,
    });
    expect(latchWidths(netlist).sort()).toEqual([3, 4, 5]);
  });

  it('a variable that is written on both edges of a clock', () =>
    agree(
      {
        [file]: `module top(input clk, input [3:0] d, output reg [3:0] high, low); reg [3:0] q = 9;
        always @(posedge clk) begin if (d[0]) q <= q + d; low <= q; end
        always @(negedge clk) begin if (d[1]) q <= ~q; high <= q; end endmodule`,
      },
      { names: ['high', 'low'] },
    ));

  it('a synthesis hint inside a macro', () =>
    agree({
      [file]: `\`define ONE_HOT (* parallel_case, full_case *) case (1'b1)
        module top(input [1:0] s, output reg [1:0] q);
        always @* begin q = 3; \`ONE_HOT s[0]: q = 1; s[1]: q = 2; endcase end endmodule`,
    }));
});

it('keeps the earlier value when no branch of a unique or priority statement matches', async () => {
  const interpreter = await run({
    'top.sv': `module top(input clk, output logic [3:0] u, p, i); logic [1:0] s = 0;
      always_ff @(posedge clk) s <= s + 1;
      always_comb begin
        {u, p, i} = 12'h999;
        unique case (1'b1) s[0]: u = 1; s[1]: u = 2; endcase
        priority casez (s) 2'b?1: p = 1; 2'b1?: p = 2; endcase
        unique0 if (s[0]) i = 1; else if (s[1]) i = 2;
      end endmodule`,
  });
  for (const expected of [9n, 1n, 2n, 1n]) {
    expect(['u', 'p', 'i'].map((name) => interpreter.get(name))).toEqual([expected, expected, expected]);
    interpreter.step();
  }
});

describe.each(READERS)('as %s', (file) => {
  const logging = `module top #(parameter LOG = 0) (input clk, output reg [3:0] n = 0);
    always @(posedge clk) n <= n + 1;
    generate if (LOG) begin : log integer f = 0;
      always @(posedge clk) $fwrite(f, "%d", n); end endgenerate endmodule`;

  it('accepts anything in a generate block that is not chosen', async () => {
    expect((await run({ [file]: logging }, 3)).get('n')).toBe(3n);
  });

  it('refuses it once the block is chosen', async () => {
    expect(await refusal({ [file]: logging }, { parameters: { LOG: '1' } })).toMatch(
      /:4:29: error: cannot simulate \$fwrite to a file/,
    );
    const random = logging.replace('$fwrite(f, "%d", n)', 'f <= $random');
    expect(await refusal({ [file]: random }, { parameters: { LOG: '1' } })).toMatch(
      /cannot simulate \$random/,
    );
  });

  it('refuses a variable that two blocks write on one edge, even with an x', async () => {
    const design = `module top(input clk, input [1:0] d, output reg q);
      always @(posedge clk) q <= d[0] ? d[1] : 1'bx;
      always @(posedge clk) q <= d[0]; endmodule`;
    expect(await refusal({ [file]: design })).toContain('"q" has 2 drivers');
  });

  it('warns that the stimulus overrides a pull-up on a port, and not of an open output', async () => {
    const { warnings } = await load({
      [file]: `module pin(input low, inout line, output seen); assign line = low ? 1'b0 : 1'bz, seen = line; endmodule
        module top(input low, inout sda); pullup (sda); pin pin(.low(low), .line(sda)); endmodule`,
    });
    expect(warnings).toEqual([expect.stringContaining('the pull-up on "sda" is ignored')]);
  });
});

it.skipIf(missing('iverilog'))('does not take a part of a word at a sliced address for a table', () =>
  // Only `read_verilog` keeps the last value of a loop's variable.
  agree(`module top(input clk, input [7:0] a, output [7:0] q); reg [7:0] m [0:3]; integer i;
    always @(posedge clk) for (i = 0; i < 2; i = i + 1) m[a[1:0]][4 * i +: 4] <= a[7:4];
    assign q = m[a[3:2]]; endmodule`),
);

describe('a variable that is assigned with both = and <=', () => {
  it.skipIf(missing('iverilog'))('agrees with Icarus', () =>
    agree(
      {
        'top.sv': `module top(input clk, input clear, input [3:0] d, output logic [3:0] n, m, k, seen);
        initial begin n = 0; m = 0; k = 0; seen = 0; end
        logic reset = 0; always @(negedge clk) reset <= clear && d[0];
        always @(posedge clk) if (clear) n <= 0; else begin n = n + d; if (n > 11) n = n - 12; seen <= n; end
        always @(posedge clk) begin if (d[1]) m = 0; else m <= m + d; end
        always @(posedge clk or posedge reset) if (reset) k <= 1; else k = k + d;
        // Only slang reads this.
        \`ifndef __ICARUS__ wire is = n inside {1, [4:5]}; \`endif endmodule`,
      },
      { names: ['n', 'm', 'k', 'seen'] },
    ),
  );

  it('is never read as if an earlier <= had taken effect', async () => {
    const design = `module top(input clk, output logic [3:0] n, seen); wire is = n inside {1, [4:5]};
      always @(posedge clk) begin n = n + 1; if (n == 2) n <= 9; seen <= n; end endmodule`;
    expect(await refusal({ 'top.sv': design })).toContain('non-blocking assignment');
  });
});

it('names what is wrong for a simulator as well as for a synthesiser', async () => {
  const problems = await refusal(`module top(input clk, output reg [3:0] q);
    \`ifdef SYNTHESIS vendor_noise noise(clk, q);
    \`else always @(posedge clk) q <= $random; \`endif endmodule`);
  expect(problems).toMatch(/cannot simulate \$random[^]*with -D SYNTHESIS: unknown module "vendor_noise"/);
});
