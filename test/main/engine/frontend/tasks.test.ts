import { describe, expect, it } from 'vitest';
import { missing } from '../../../support/tools.ts';
import { agree, load, READERS, refusal, run } from './support.ts';

const counting = (statement, rest = '') =>
  `module top(input clk);\n  reg [3:0] n = 0;\n  always @(posedge clk) begin n <= n + 1;\n    ${statement}\n  end\n${rest}\nendmodule`;

describe.each(READERS)('%s', (file) => {
  it.skipIf(missing('iverilog'))('prints what Icarus prints', () =>
    agree(
      {
        [file]: `\`define SAY(what) $display("said %0d in %m", what)
          module top(input clk, input [7:0] a); reg [7:0] last = 0;
            initial $display("start {%0d}", 3);
            always @(posedge clk) begin
              last <= a;
              $strobe("after %h", last);
              $display("%d|%0d|%5d|%h|%b|%o|%s|%c|100%%", a, $signed(a), a, a, a, a, "text", 8'd65);
              $write(a,, last); $write(" é\\t\\"\\n");
              if (a[0]) \`SAY(a);
            end
          endmodule`,
      },
      { cycles: 8 },
    ),
  );

  it('neither prints nor asserts the clocked part of a block during its asynchronous reset', async () => {
    const { text, ending } = await run(
      {
        [file]: `module top(input clk); reg [3:0] n = 0, o = 0; reg rst_n = 1;
          always @(posedge clk) begin n <= n + 1; rst_n <= n < 2 || n > 4; end
          always @(posedge clk or negedge rst_n)
            if (!rst_n) begin o <= 0; $write("R"); end
            else begin o <= o + 1; $write("%0d", o); assert (rst_n); end endmodule`,
      },
      9,
    );
    expect([text, ending]).toEqual(['012R012', undefined]);
  });

  it('gives %m the instance and its blocks', async () => {
    const { text } = await run({
      [file]: `module top; inner unit(); endmodule
        module inner; genvar i; for (i = 1; i < 3; i = i + 1) begin : lane initial begin : start $display("%m %0d", i * 2); end end endmodule`,
    });
    expect(text.trim().split('\n').sort()).toEqual(['top.unit.lane[1].start 2', 'top.unit.lane[2].start 4']);
  });

  it.each([
    ['if (n == 3) $finish;', 'finish', ''],
    ['if (n == 3) $finish(0);', 'finish', ''],
    ['if (n == 3) $stop;', 'failure', '$stop'],
    ['if (n == 3) $fatal;', 'failure', '$fatal'],
    ['if (n == 3) $fatal(1, "broken");', 'failure', 'broken'],
    ['if (n == 3) $error("wrong in %m");', 'failure', 'wrong in top'],
    ['assert (n != 3);', 'failure', 'assertion failed'],
    ['check: assert (n != 3) else $error("three");', 'failure', 'three'],
    ['assert (n != 3) $write(""); else $fatal(2, "three");', 'failure', 'three'],
  ])('ends at %s', async (statement, kind, message) => {
    const { ending, cycle } = await run({ [file]: counting(statement) }, 10);
    expect([cycle, ending.kind, ending.format.join(''), ending.source.line]).toEqual([4, kind, message, 4]);
  });

  it('prints warnings, the console descriptors and $monitor', async () => {
    const { text, ending } = await run(
      {
        [file]: counting(
          `if (n == 0) $warning("w"); if (n == 1) $fwrite(32'h80000002, "e%0d\\n", n);`,
          'initial $monitor("n=%0d", n);',
        ),
      },
      2,
    );
    expect([text, ending]).toEqual(['n=0\nWarning: w\nn=1\ne1\nn=2\n', undefined]);
  });

  it('leaves a check of parameters to elaboration', async () => {
    const files = { [file]: 'module top #(parameter N = 1) ();\nif (N > 4) $error("too many");\nendmodule' };
    expect((await load(files)).netlist.effects).toEqual([]);
    expect(await refusal(files, { parameters: { N: '5' } })).toMatch(/^top\.s?v:2:.*too many/);
  });

  it('warns once about harmless delays, and about tasks that do nothing', async () => {
    const { warnings } = await load({
      [file]: `module top(input clk, d, output reg q, r, output y);\nalways @(posedge clk) begin q <= #1 d; r <= #(1) d; end\nassign #2 y = q;\ninitial $dumpvars(0, top);\nendmodule`,
    });
    expect(warnings).toEqual([
      `${file}:2:34: warning: delays are ignored`,
      `${file}:4:9: warning: $dumpvars is ignored`,
    ]);
  });

  it.each([
    ['initial #10 $finish;', '6:9: error: cannot simulate this delay'],
    ['reg tick; always #5 tick = ~tick;', '6:18: error: cannot simulate this delay'],
    ['initial begin @(posedge clk); $finish; end', '6:15: error: cannot simulate waiting for an event'],
    ['initial wait (n == 2) $finish;', '6:9: error: cannot simulate "wait"'],
    ['reg [31:0] r; always @(posedge clk) r <= $random;', '6:42: error: cannot simulate $random'],
    ['integer f; always @(posedge clk) $fdisplay(f, n);', '6:34: error: cannot simulate $fdisplay to a file'],
    ['wire w; nmos (w, clk, clk);', '6:9: error: cannot simulate "nmos"'],
    [
      'assert property (@(posedge clk) n[0] |=> !n[0]);',
      /6:\d+: error: cannot simulate a concurrent assertion/,
    ],
  ])('refuses %s', async (item, expected) => {
    expect(await refusal({ [file]: counting('', item) })).toMatch(expected);
  });

  it('refuses a testbench, and runs the design inside it', async () => {
    const files = {
      [file]: counting(''),
      'bench.v':
        'module bench; reg clk = 0; real r; top unit(clk);\nalways #5 clk = ~clk; initial fork join endmodule',
    };
    expect(await refusal(files)).toMatch(
      /^bench\.v:2:8: error: .*testbench; to run the design inside it, use --top top/,
    );
    expect((await run(files, 3, { top: 'top' })).get('n')).toBe(3n);
  });

  it('runs code for simulation only, unless SYNTHESIS is defined', async () => {
    const files = {
      [file]: counting(
        '`ifndef SYNTHESIS $write("a"); `endif\n// synthesis translate_off\n$write("b");\n// synthesis translate_on',
      ),
    };
    expect((await run(files, 2)).text).toBe('abab');
    expect((await run(files, 2, { defines: { SYNTHESIS: '1' } })).text).toBe('');
  });

  it('leaves out code for simulation only that cannot be run, and says so', async () => {
    const { warnings, netlist } = await load({
      [file]: counting('', '`ifndef SYNTHESIS\ninitial #1 $finish;\n`endif'),
    });
    expect(netlist.effects).toEqual([]);
    expect(warnings).toEqual([
      expect.stringMatching(/^top\.s?v:7:9: warning: code for simulation only is left out.*delay/),
    ]);
  });
});

it('checks a concurrent assertion about one cycle', async () => {
  const { ending, cycle } = await run(
    counting('', 'assert property (@(posedge clk) disable iff (n == 1) !n[0]);'),
    10,
  );
  expect([cycle, ending.kind, ending.source.line]).toEqual([4, 'failure', 6]);
});
