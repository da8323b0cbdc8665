// A trigger engine that is programmed at run time. It takes single bits, patterns and fields from each sample, and
// compares fields, registers and constants. A logic array turns those results and its flags into the next flags, what
// each register does, and whether to trigger and to store.
module overscope_trigger #(
    // A power of two, and at least 32.
    parameter WIDTH = 32,
    parameter TAPS = 6,
    parameter PATTERNS = 3,
    parameter FIELDS = 2,
    parameter COMPARATORS = 2,
    parameter REGISTERS = 2,
    parameter FLAGS = 6,
    parameter TERMS = 24
) (
    input  wire             clk,
    // The chain of settings.
    input  wire             shift,
    input  wire [      7:0] chain_in,
    output wire [      7:0] chain_out,
    // The sample comes a cycle before all the rest that belongs to it.
    input  wire [WIDTH-1:0] early_sample,
    // Until this is high, the trigger stays in its first state.
    input  wire             live,
    input  wire             armed,
    output wire             trigger,
    output wire             store
);
  localparam VALUE_BITS = 32, ACTION_BITS = 2, PAIR_BITS = 2 * VALUE_BITS;
  // Links of the chain.
  localparam AT_PATTERNS = 0, AT_FIELDS = 1, AT_OPERANDS = 2, AT_REGISTERS = 3, AT_ARRAY = AT_REGISTERS + REGISTERS;

  wire [7:0] chain[0:AT_ARRAY];
  wire [TAPS-1:0] early_taps;
  wire [PATTERNS-1:0] early_patterns;
  wire [FIELDS*VALUE_BITS-1:0] early_fields;
  reg [TAPS-1:0] taps = 0;
  reg [PATTERNS-1:0] patterns = 0;
  reg [FIELDS*VALUE_BITS-1:0] fields = 0;
  reg [FLAGS-1:0] flags = 0;
  wire [FLAGS-1:0] next_flags;
  wire [REGISTERS*VALUE_BITS-1:0] values;
  wire [REGISTERS*ACTION_BITS-1:0] actions;
  wire [REGISTERS-1:0] hits;
  wire [REGISTERS*PAIR_BITS-1:0] loads;
  wire [COMPARATORS*PAIR_BITS-1:0] sides;
  wire [COMPARATORS-1:0] equal, less;
  wire fires, stores;

  overscope_fields #(
      .COUNT(TAPS),
      .WIDTH(WIDTH),
      .FIELD_BITS(1)
  ) tap_bank (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain[AT_PATTERNS]),
      .word(early_sample),
      .fields(early_taps)
  );

  overscope_patterns #(
      .COUNT(PATTERNS),
      .WIDTH(WIDTH)
  ) pattern_bank (
      .clk(clk),
      .shift(shift),
      .chain_in(chain[AT_PATTERNS]),
      .chain_out(chain[AT_FIELDS]),
      .word(early_sample),
      .hits(early_patterns)
  );

  overscope_fields #(
      .COUNT(FIELDS),
      .WIDTH(WIDTH),
      .FIELD_BITS(VALUE_BITS)
  ) field_bank (
      .clk(clk),
      .shift(shift),
      .chain_in(chain[AT_FIELDS]),
      .chain_out(chain[AT_OPERANDS]),
      .word(early_sample),
      .fields(early_fields)
  );

  overscope_operands #(
      .COUNT(2 * (COMPARATORS + REGISTERS)),
      .SOURCES(FIELDS + REGISTERS),
      .VALUE_BITS(VALUE_BITS)
  ) operand_bank (
      .clk(clk),
      .shift(shift),
      .chain_in(chain[AT_OPERANDS]),
      .chain_out(chain[AT_REGISTERS]),
      .sources({values, fields}),
      .operands({loads, sides})
  );

  genvar number;
  generate
    for (number = 0; number < COMPARATORS; number = number + 1) begin : comparator
      wire [VALUE_BITS-1:0] left, right;
      assign {right, left} = sides[number*PAIR_BITS+:PAIR_BITS];
      assign equal[number] = left == right;
      assign less[number] = left < right;
    end

    for (number = 0; number < REGISTERS; number = number + 1) begin : storage
      overscope_register #(
          .VALUE_BITS(VALUE_BITS)
      ) register (
          .clk(clk),
          .shift(shift),
          .chain_in(chain[AT_REGISTERS+number]),
          .chain_out(chain[AT_REGISTERS+number+1]),
          .live(live),
          .action(actions[number*ACTION_BITS+:ACTION_BITS]),
          .operands(loads[number*PAIR_BITS+:PAIR_BITS]),
          .value(values[number*VALUE_BITS+:VALUE_BITS]),
          .hit(hits[number])
      );
    end
  endgenerate

  overscope_array #(
      .INPUTS(FLAGS + REGISTERS + 2 * COMPARATORS + PATTERNS + TAPS + 1),
      .TERMS(TERMS),
      .OUTPUTS(REGISTERS * ACTION_BITS + FLAGS + 2)
  ) array (
      .clk(clk),
      .shift(shift),
      .chain_in(chain[AT_ARRAY]),
      .chain_out(chain_out),
      .inputs({flags, hits, less, equal, patterns, taps, armed}),
      .outputs({actions, next_flags, stores, fires})
  );

  assign trigger = live && fires;
  assign store = live && stores;

  always @(posedge clk) begin
    {taps, patterns, fields} <= {early_taps, early_patterns, early_fields};
    flags <= live ? next_flags : {FLAGS{1'b0}};
  end
endmodule
