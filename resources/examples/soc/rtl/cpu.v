// A multi-cycle RV32I processor. On a free bus an instruction takes four cycles, and a load or store six.
// There are no traps: ECALL, EBREAK, an unknown instruction or a misaligned address halts it until reset.
module cpu #(
    parameter [31:0] RESET_ADDRESS = 0
) (
    input wire clk,
    input wire reset,

    output wire        request,
    output wire [31:0] address,
    output wire [31:0] write_data,
    output wire [ 3:0] byte_enable,
    input  wire        ready,
    input  wire [31:0] read_data,

    output wire halted
);
  localparam [2:0] FETCH = 0;
  localparam [2:0] DECODE = 1;
  localparam [2:0] EXECUTE = 2;
  localparam [2:0] MEMORY = 3;
  localparam [2:0] HALT = 4;

  localparam [6:0] OPCODE_LOAD = 7'b0000011;
  localparam [6:0] OPCODE_FENCE = 7'b0001111;
  localparam [6:0] OPCODE_IMMEDIATE = 7'b0010011;
  localparam [6:0] OPCODE_AUIPC = 7'b0010111;
  localparam [6:0] OPCODE_STORE = 7'b0100011;
  localparam [6:0] OPCODE_REGISTER = 7'b0110011;
  localparam [6:0] OPCODE_LUI = 7'b0110111;
  localparam [6:0] OPCODE_BRANCH = 7'b1100011;
  localparam [6:0] OPCODE_JALR = 7'b1100111;
  localparam [6:0] OPCODE_JAL = 7'b1101111;

  // Values of funct3 and funct7.
  localparam [2:0] BEQ = 3'b000, BNE = 3'b001, BLT = 3'b100, BGE = 3'b101, BLTU = 3'b110, BGEU = 3'b111;
  localparam [2:0] BYTE = 3'b000, HALF = 3'b001, WORD = 3'b010;
  localparam [2:0] BYTE_UNSIGNED = 3'b100, HALF_UNSIGNED = 3'b101;
  localparam [2:0] ADD = 3'b000, SHIFT_LEFT = 3'b001, SHIFT_RIGHT = 3'b101;
  localparam [6:0] NORMAL = 7'b0000000, ALTERNATE = 7'b0100000;

  localparam INSTRUCTION_BYTES = 4;

  reg [ 2:0] state = FETCH;
  reg [31:0] pc = RESET_ADDRESS;
  reg [31:0] instruction = 0;
  reg [31:0] immediate = 0;
  reg [31:0] data_address = 0;

  // Decode

  wire [6:0] opcode = instruction[6:0];
  wire [4:0] rd = instruction[11:7];
  wire [2:0] funct3 = instruction[14:12];
  wire [4:0] rs1 = instruction[19:15];
  wire [4:0] rs2 = instruction[24:20];
  wire [6:0] funct7 = instruction[31:25];
  wire       sign = instruction[31];

  wire is_load = opcode == OPCODE_LOAD;
  wire is_store = opcode == OPCODE_STORE;
  wire is_shift = funct3 == SHIFT_LEFT || funct3 == SHIFT_RIGHT;
  wire uses_memory = is_load || is_store;
  wire writes_rd = !is_store && opcode != OPCODE_BRANCH && opcode != OPCODE_FENCE;
  wire has_alternate = funct3 == SHIFT_RIGHT || (funct3 == ADD && opcode == OPCODE_REGISTER);
  wire alternate = has_alternate && funct7 == ALTERNATE;

  reg [31:0] decoded_immediate;

  always @* begin
    case (opcode)
      OPCODE_LUI, OPCODE_AUIPC:
        decoded_immediate = {instruction[31:12], 12'b0};
      OPCODE_JAL:
        decoded_immediate = {{12{sign}}, instruction[19:12], instruction[20], instruction[30:21], 1'b0};
      OPCODE_BRANCH:
        decoded_immediate = {{20{sign}}, instruction[7], instruction[30:25], instruction[11:8], 1'b0};
      OPCODE_STORE:
        decoded_immediate = {{20{sign}}, instruction[31:25], instruction[11:7]};
      default:
        decoded_immediate = {{20{sign}}, instruction[31:20]};
    endcase
  end

  reg known;

  always @* begin
    case (opcode)
      OPCODE_LUI, OPCODE_AUIPC, OPCODE_JAL: known = 1;
      OPCODE_JALR, OPCODE_FENCE: known = funct3 == 0;
      OPCODE_BRANCH:    known = funct3 <= BNE || funct3 >= BLT;
      OPCODE_LOAD:      known = funct3 <= WORD || funct3 == BYTE_UNSIGNED || funct3 == HALF_UNSIGNED;
      OPCODE_STORE:     known = funct3 == BYTE || funct3 == HALF || funct3 == WORD;
      OPCODE_IMMEDIATE: known = funct7 == NORMAL || alternate || !is_shift;
      OPCODE_REGISTER:  known = funct7 == NORMAL || alternate;
      default:          known = 0;
    endcase
  end

  // Execute

  wire [31:0] rs1_value, rs2_value, alu_result;

  alu alu (
      .operation(funct3),
      .alternate(alternate),
      .left     (rs1_value),
      .right    (opcode == OPCODE_REGISTER ? rs2_value : immediate),
      .result   (alu_result)
  );

  wire [31:0] following_pc = pc + INSTRUCTION_BYTES;
  wire [31:0] pc_relative = pc + immediate;
  wire [31:0] rs1_relative = rs1_value + immediate;

  reg branch_taken;

  always @* begin
    case (funct3)
      BEQ:     branch_taken = rs1_value == rs2_value;
      BNE:     branch_taken = rs1_value != rs2_value;
      BLT:     branch_taken = $signed(rs1_value) < $signed(rs2_value);
      BGE:     branch_taken = $signed(rs1_value) >= $signed(rs2_value);
      BLTU:    branch_taken = rs1_value < rs2_value;
      BGEU:    branch_taken = rs1_value >= rs2_value;
      default: branch_taken = 0;
    endcase
  end

  reg [31:0] next_pc;

  always @* begin
    case (opcode)
      OPCODE_JAL:    next_pc = pc_relative;
      OPCODE_JALR:   next_pc = {rs1_relative[31:1], 1'b0};
      OPCODE_BRANCH: next_pc = branch_taken ? pc_relative : following_pc;
      default:       next_pc = following_pc;
    endcase
  end

  wire next_pc_aligned = next_pc[1:0] == 0;

  // Memory

  wire data_aligned;
  wire [3:0] data_lanes;
  wire [31:0] load_value;

  byte_lanes byte_lanes (
      .size       (funct3[1:0]),
      .zero_extend(funct3[2]),
      .offset     (data_address[1:0]),
      .aligned    (data_aligned),
      .store_value(rs2_value),
      .store_word (write_data),
      .lanes      (data_lanes),
      .load_word  (read_data),
      .load_value (load_value)
  );

  assign request     = state == FETCH || (state == MEMORY && data_aligned);
  assign address     = state == MEMORY ? data_address : pc;
  assign byte_enable = state == MEMORY && is_store ? data_lanes : 0;

  // Write back

  // High in the last cycle of an instruction, whose results are in `pc` and the registers one cycle later.
  wire retire = (state == EXECUTE && !uses_memory && next_pc_aligned) || (state == MEMORY && ready);

  reg [31:0] rd_value;

  always @* begin
    case (opcode)
      OPCODE_LUI:              rd_value = immediate;
      OPCODE_AUIPC:            rd_value = pc_relative;
      OPCODE_JAL, OPCODE_JALR: rd_value = following_pc;
      OPCODE_LOAD:             rd_value = load_value;
      default:                 rd_value = alu_result;
    endcase
  end

  register_file registers (
      .clk      (clk),
      .read     (state == DECODE),
      .rs1      (rs1),
      .rs2      (rs2),
      .rs1_value(rs1_value),
      .rs2_value(rs2_value),
      .write    (retire && writes_rd),
      .rd       (rd),
      .rd_value (rd_value)
  );

  // Control

  assign halted = state == HALT;

  always @(posedge clk) begin
    if (reset) begin
      state <= FETCH;
      pc    <= RESET_ADDRESS;
    end else begin
      if (retire) pc <= next_pc;

      case (state)
        FETCH: begin
          if (ready) begin
            instruction <= read_data;
            state       <= DECODE;
          end
        end
        DECODE: begin
          immediate <= decoded_immediate;
          state     <= known ? EXECUTE : HALT;
        end
        EXECUTE: begin
          if (uses_memory) begin
            data_address <= rs1_relative;
            state        <= MEMORY;
          end else begin
            state <= next_pc_aligned ? FETCH : HALT;
          end
        end
        MEMORY: begin
          if (!data_aligned) state <= HALT;
          else if (ready) state <= FETCH;
        end
        default: state <= HALT;
      endcase
    end
  end
endmodule
