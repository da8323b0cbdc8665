// A registered sine of 256 steps, unfolded from a table of its first quarter.
module sine_table (
    input  wire              clk,
    input  wire       [ 7:0] angle,
    output reg signed [15:0] value
);
  wire negative = angle[7];
  wire falling = angle[6];
  wire [5:0] step = falling ? ~angle[5:0] : angle[5:0];
  reg signed [15:0] magnitude;

  always @* begin
    case (step)
      6'd0: magnitude = 402;
      6'd1: magnitude = 1206;
      6'd2: magnitude = 2009;
      6'd3: magnitude = 2811;
      6'd4: magnitude = 3612;
      6'd5: magnitude = 4410;
      6'd6: magnitude = 5205;
      6'd7: magnitude = 5998;
      6'd8: magnitude = 6786;
      6'd9: magnitude = 7571;
      6'd10: magnitude = 8351;
      6'd11: magnitude = 9126;
      6'd12: magnitude = 9896;
      6'd13: magnitude = 10659;
      6'd14: magnitude = 11417;
      6'd15: magnitude = 12167;
      6'd16: magnitude = 12910;
      6'd17: magnitude = 13645;
      6'd18: magnitude = 14372;
      6'd19: magnitude = 15090;
      6'd20: magnitude = 15800;
      6'd21: magnitude = 16499;
      6'd22: magnitude = 17189;
      6'd23: magnitude = 17869;
      6'd24: magnitude = 18537;
      6'd25: magnitude = 19195;
      6'd26: magnitude = 19841;
      6'd27: magnitude = 20475;
      6'd28: magnitude = 21096;
      6'd29: magnitude = 21705;
      6'd30: magnitude = 22301;
      6'd31: magnitude = 22884;
      6'd32: magnitude = 23452;
      6'd33: magnitude = 24007;
      6'd34: magnitude = 24547;
      6'd35: magnitude = 25072;
      6'd36: magnitude = 25582;
      6'd37: magnitude = 26077;
      6'd38: magnitude = 26556;
      6'd39: magnitude = 27019;
      6'd40: magnitude = 27466;
      6'd41: magnitude = 27896;
      6'd42: magnitude = 28310;
      6'd43: magnitude = 28706;
      6'd44: magnitude = 29085;
      6'd45: magnitude = 29447;
      6'd46: magnitude = 29791;
      6'd47: magnitude = 30117;
      6'd48: magnitude = 30424;
      6'd49: magnitude = 30714;
      6'd50: magnitude = 30985;
      6'd51: magnitude = 31237;
      6'd52: magnitude = 31470;
      6'd53: magnitude = 31685;
      6'd54: magnitude = 31880;
      6'd55: magnitude = 32057;
      6'd56: magnitude = 32213;
      6'd57: magnitude = 32351;
      6'd58: magnitude = 32469;
      6'd59: magnitude = 32567;
      6'd60: magnitude = 32646;
      6'd61: magnitude = 32705;
      6'd62: magnitude = 32745;
      6'd63: magnitude = 32765;
    endcase
  end

  always @(posedge clk) value <= negative ? -magnitude : magnitude;
endmodule
