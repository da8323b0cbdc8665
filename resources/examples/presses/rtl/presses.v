// Counts the presses of a button, and shows the count on five LEDs.
module presses #(
    // A third of a microsecond at 12 MHz, which is far shorter than a button bounces for.
    parameter QUIET_CYCLES = 4
) (
    input  wire       clk,
    input  wire       button,
    output reg  [4:0] leds = 0
);
  wire pressed;
  reg  was_pressed = 0;
  wire counts = pressed && !was_pressed;

  debouncer #(
      .QUIET_CYCLES(QUIET_CYCLES)
  ) debouncer (
      .clk(clk),
      .button(button),
      .pressed(pressed)
  );

  always @(posedge clk) begin
    was_pressed <= pressed;
    if (counts) leds <= leds + 1;
  end
endmodule
