// The main programs that move the wrapper's clocks and resets: one in C++, and one in Verilog for Icarus.
//
// Each takes `+stride=N` and `+samples=K`, and prints the outputs at cycles N-1, 2N-1 and so on.
import type { Subject } from '../subject.ts';
import { controlPorts, sampleWords, WRAPPER } from './wrapper.ts';

export const SAMPLE_MARK = '@sample ';

/** C++ that declares `Model` and the macros `SET(port, level)`, `EVALUATE()` and `SAMPLED(word)`. */
export type Binding = string;

const ONE_CLOCK = `
    SET(clock0, true);
    EVALUATE();
    PASSED_RISE();
    SET(clock0, false);
    EVALUATE();`;

/** Goes from edge to edge until the first clock has risen. */
function severalClocks({ clocks }: Subject): string {
  const toggles = clocks.map(
    ({ halfPeriod }, clock) => `
      if (due[${clock}] == now) {
        SET(clock${clock}, high[${clock}] = !high[${clock}]);
        due[${clock}] += ${halfPeriod};
      }`,
  );
  return `
    static uint64_t due[] = {${clocks.map(({ halfPeriod }) => 2 * halfPeriod).join(', ')}};
    static bool high[${clocks.length}];
    for (bool rises = false; !rises;) {
      const uint64_t now = std::min({${clocks.map((_, clock) => `due[${clock}]`).join(', ')}});
      rises = due[0] == now && !high[0];${toggles.join('')}
      EVALUATE();
    }
    PASSED_RISE();`;
}

/** The start of a C++ `main`. It leaves `model` at cycle 0, and declares `cycle` and `passCycle()`. */
export function compiledStart(subject: Subject, binding: Binding): string {
  const { resets } = subject.project.run;
  const setResets = resets.map(
    ({ activeLow, cycles }, reset) => `SET(reset${reset}, (cycle < ${cycles}) != ${activeLow});`,
  );
  const lastReset = Math.max(0, ...resets.map(({ cycles }) => cycles));
  return `#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
${binding}
#define PASSED_RISE() if (__builtin_expect(++cycle <= ${lastReset}, 0)) driveResets(cycle)

int main(int, char** arguments) {
  static Model model;
  uint64_t cycle = 0;
  const auto driveResets = [&](uint64_t cycle) {
    ${setResets.join('\n    ')}
    EVALUATE();
  };
  const auto passCycle = [&]() {${subject.clocks.length === 1 ? ONE_CLOCK : severalClocks(subject)}
  };

  // Resets start released, so that an asynchronous one sees an edge.
  driveResets(UINT64_MAX);
  driveResets(0);`;
}

export function compiledDriver(subject: Subject, binding: Binding): string {
  return `${compiledStart(subject, binding)}
  const uint64_t stride = atoll(strchr(arguments[1], '=') + 1);
  const int samples = atoi(strchr(arguments[2], '=') + 1);
  for (int sample = 0; sample < samples; sample++) {
    for (uint64_t left = stride; left > 0; left--) {
      SET(sampling, left == 1);
      passCycle();
    }
    printf("${SAMPLE_MARK}");
    for (int word = ${sampleWords(subject) - 1}; word >= 0; word--) printf("%08x", SAMPLED(word));
    printf("\\n");
    fflush(stdout);
  }
}
`;
}

export function verilogDriver(subject: Subject): string {
  const { clocks, timebase, project } = subject;
  const ports = controlPorts(subject);
  const tick = timebase.exponent === -9 ? '1ns' : '1ps';
  const clocking = clocks.map(
    ({ halfPeriod }, clock) => `
  reg clock${clock} = 0;
  initial #${halfPeriod} forever #${halfPeriod} clock${clock} = !clock${clock};`,
  );
  const resetting = project.run.resets.map(
    ({ activeLow, cycles }, reset) => `
  reg reset${reset};
  initial begin
    reset${reset} <= ${Number(!activeLow)};
    repeat (${cycles}) @(posedge clock0);
    reset${reset} <= ${Number(activeLow)};
  end`,
  );
  return `\`timescale ${tick} / 1ps
module BenchDriver;
  reg sampling;${clocking.join('')}${resetting.join('')}
  wire [${32 * sampleWords(subject) - 1}:0] sampled;
  ${WRAPPER} wrapper (${ports.join(', ')}, sampled);
  integer stride, samples;
  initial begin
    if (!$value$plusargs("stride=%d", stride) || !$value$plusargs("samples=%d", samples)) $finish;
    repeat (samples) begin
      sampling <= 0;
      repeat (stride - 1) @(posedge clock0);
      sampling <= 1;
      @(posedge clock0) #1 $display("${SAMPLE_MARK}%h", sampled);
      $fflush;
    end
    $finish;
  end
endmodule
`;
}
