// Designs whose arms count themselves under Icarus. Before a branch, `/*@name*/` names it. `/*+name 2*/` is where
// Icarus counts its arm 2, and `/*: … */` is text for Icarus alone, which spells out an implicit arm or a `?:`.

export const COMMON = `
\`define IDLE 2'd0
module leaf #(parameter LIMIT = 3, FAST = 0) (input clk, input [3:0] a, output reg [3:0] q = 0);
  always @(posedge clk)
    /*@limit*/ if (a < LIMIT) begin /*+limit 0*/ q <= a; end
    /*: else /*+limit 1*/ */
  generate
    if (FAST) begin : fast
      reg [3:0] r = 0;
      always @(negedge clk) /*@fast*/ if (a[0]) begin /*+fast 0*/ r <= a; end else begin /*+fast 1*/ end
    end
    if (LIMIT > 100) begin : never
      reg r = 0;
      always @(posedge clk) if (a[1]) r <= a[2] ? a[0] : 1'b0;
    end
  endgenerate
endmodule

module top (input clk, input slow, input rst_n, input [3:0] a, input [7:0] b, output [7:0] y, output [3:0] q0, q1);
  function integer log2(input integer n);
    begin log2 = 0; while (n > 1) begin n = n >> 1; if (n) log2 = log2 + 1; end end
  endfunction
  localparam WIDTH = log2(16) > 2 ? 4 : 2;
  function [3:0] clip(input [3:0] v);
    /*@clip*/ if (v > 9) begin /*+clip 0*/ clip = 9; end else begin /*+clip 1*/ clip = v; end
  endfunction
  function [3:0] twice(input [3:0] v);
    twice = clip(v) + clip(~v);
  endfunction
  function odd(input [3:0] v);
    /*@odd*/ case (v[1:0]) 1, 3: begin /*+odd 0*/ odd = 1; end default: begin /*+odd 1*/ odd = 0; end endcase
  endfunction

  reg [1:0] state = 0;
  reg [WIDTH-1:0] count = 0, sum = 0, clipped = 0, other = 0, held = 0, both = 0, marks = 0;
  reg [7:0] memory [0:3];
  reg half = 0, quarter = 0;
  integer i, k;

  task bump(input [3:0] by);
    /*@task*/ if (by[3]) begin /*+task 0*/ count <= count + 1; end /*: else /*+task 1*/ */
  endtask

  always @(posedge clk) begin : machine
    reg [3:0] t;
    t = a ^ b[3:0];
    (* full_case *) /*@state*/ case (state)
      \`IDLE: begin /*+state 0*/
        /*@go*/ if (t[0]) begin /*+go 0*/ state <= 1; end
        else begin /*+go 1*/ /*@empty*/ if (t[1]) begin /*+empty 0*/ end /*: else /*+empty 1*/ */ end
      end
      2'd1, 2'd3: begin /*+state 1*/ state <= 2; bump(t); end
      2'd2: begin /*+state 2*/
        /*@wild*/ casez (b[3:0])
          4'b1???: begin /*+wild 0*/ state <= 0; end
          4'b ?1?1, 4'b00_1?: begin /*+wild 1*/ state <= 3; end
          /*: default: /*+wild 2*/ */
        endcase
      end
      /*: default: /*+state 3*/ */
    endcase
    t = 0;
    for (i = 0; i < 8; i = i + 1) /*@loop*/ if (b[i]) begin /*+loop 0*/ t = t + 1; end /*: else /*+loop 1*/ */
    sum <= t;
    /*: if (a[0]) /*+outer 0*/ else begin /*+outer 1*/ if (a[1]) /*+inner 0*/ else /*+inner 1*/ end */
    clipped <= a[0] /*@outer*/ ? twice(b[3:0]) : {2'b0, a[1] /*@inner*/ ? b[1:0] : 2'd3};
    for (i = 0; i < 4; i = i + 1) marks[i] <= odd(i) ^ a[i];
    /*@dead*/ if (WIDTH == 2) begin /*+dead 0*/
      /*@under*/ if (a[0]) begin /*+under 0*/ sum <= 0; end /*: else /*+under 1*/ */
    end /*: else /*+dead 1*/ */
  end

  always @(posedge slow)
    /*@slow*/ casex (a)
      default begin /*+slow 0*/ other <= 0; end
      4'b1xx0: begin /*+slow 1*/ other <= other + 1; end
    endcase

  always @(posedge clk) half <= !half;
  always @(posedge half) /*@derived*/ if (quarter) begin /*+derived 0*/ quarter <= 0; end else begin /*+derived 1*/ quarter <= 1; end

  always @(posedge clk or negedge rst_n) begin
    /*@reset*/ if (!rst_n) begin /*+reset 0*/ held <= 0; for (k = 0; k < 2; k = k + 1) both[k] <= 0; end
    else begin /*+reset 1*/
      /*@load*/ if (a[2]) begin /*+load 0*/ held <= clip(b[7:4]); both[1:0] <= a[1:0]; end /*: else /*+load 1*/ */
    end
  end
  always @(negedge clk) /*@write*/ if (b[7]) begin /*+write 0*/ memory[a[1:0]] <= b; end /*: else /*+write 1*/ */

  reg [7:0] mixed;
  always @* begin
    mixed = 0;
    /*@comb*/ if (state == 2) /*@nested*/ case (a[1:0]) 0: mixed = b; 1: ; endcase
  end
  assign y = a[3] /*@first*/ ? mixed : a[2] /*@second*/ ? b : {held, other};
  wire [3:0] w = b[0] /*@net*/ ? count : 4'd1?sum:clipped;
  leaf #(.LIMIT(WIDTH > 1 ? 3 : 4)) one (.clk(clk), .a(b[1] /*@port*/ ? a : w), .q(q0));
  leaf #(9, 1) two (clk, a, q1);
  /*: task settled; begin
    if (state == 2) begin /*+comb 0*/ case (a[1:0]) 0: /*+nested 0*/ 1: /*+nested 1*/ default: /*+nested 2*/ endcase end
    else /*+comb 1*/
    if (a[3]) /*+first 0*/ else begin /*+first 1*/ if (a[2]) /*+second 0*/ else /*+second 1*/ end
    if (b[0]) /*+net 0*/ else begin /*+net 1*/ /*+literal 0*/ end
    if (b[1]) /*+port 0*/ else /*+port 1*/
  end endtask */
endmodule
`.replace("4'd1?", "4'd1/*@literal*/?");

export const SYSTEM_VERILOG = `
package limits;
  function automatic logic [3:0] least(input logic [3:0] x, y);
    /*@least*/ if (x < y) begin /*+least 0*/ return x; end /*: else /*+least 1*/ */
    /*@equal*/ if (x == y) begin /*+equal 0*/ return 0; end /*: else /*+equal 1*/ */
    return y;
  endfunction
endpackage

module top (input clk, input slow, input rst_n, input [3:0] a, input [7:0] b, output [3:0] y, output logic [3:0] z);
  import limits::*;
  typedef enum logic [1:0] {A, B, C} state_t;
  state_t state = A;
  logic [3:0] low = 0, high = 0;
  always_ff @(posedge clk, negedge rst_n)
    /*@reset*/ if (!rst_n) begin /*+reset 0*/ state <= A; end
    else begin /*+reset 1*/
      unique /*@state*/ case (state)
        A: begin /*+state 0*/ state <= B; end
        B: begin : named /*+state 1*/ /*@stay*/ if (a[0]) begin /*+stay 0*/ state <= C; end /*: else /*+stay 1*/ */ end : named
        C: begin /*+state 2*/ state <= A; end
        /*: default: /*+state 3*/ */
      endcase
    end
  always_ff @(posedge slow) begin
    low <= least(a, b[3:0]);
    high <= limits::least(a, b[7:4]);
  end
  for (genvar lane = 0; lane < 4; lane++)
    assign y[lane] = a[lane] /*@lane*/ ? low[lane] : high[lane];
  always_comb
    /*@full*/ case (b[0]) 1'b0: z = low; 1'b1: z = a; endcase
  /*: task settled; begin
    for (int lane = 0; lane < 4; lane++) if (a[lane]) /*+lane 0*/ else /*+lane 1*/
    if (b[0]) /*+full 1*/ else /*+full 0*/
  end endtask */
endmodule
`;

/** Only `read_verilog` takes two asynchronous resets. */
export const TWO_RESETS = `
module top (input clk, input slow, input rst_n, input [3:0] a, input [7:0] b, output reg [3:0] twofold = 0);
  reg clear = 0;
  always @(negedge clk) clear <= &b[1:0] && !clear;
  always @(posedge clk or negedge rst_n or posedge clear)
    /*@first*/ if (!rst_n) begin /*+first 0*/ twofold <= 0; end
    else /*: begin /*+first 1*/ */
      /*@second*/ if (clear) begin /*+second 0*/ twofold <= 1; end else begin /*+second 1*/ twofold <= twofold + a; end
    /*: end */
  /*: task settled; begin end endtask */
endmodule
`;
