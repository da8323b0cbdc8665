// An upset campaign the usual way: a Verilator model that is run again from cycle 0 for each fault.
//
// A generated injector reaches the state. Were that declared public and writable instead, Verilator would work out
// all the logic behind it on every call.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { bitsNamed } from '../../../src/main/engine/fault/bits.ts';
import type { FaultVerdict } from '../../../src/main/engine/fault/campaign/report.ts';
import type { Outcome } from '../../../src/shared/campaign.ts';
import type { SignalInfo } from '../../../src/shared/design.ts';
import { parseFaults } from '../../../src/shared/fault.ts';
import { output } from '../processes.ts';
import type { Subject } from '../subject.ts';
import { compiledStart, type Binding } from './drivers.ts';
import { sampleWords, WRAPPER } from './wrapper.ts';

const INJECTOR = 'BenchInjector';

/** By path, so that a kept build numbers them as a later front end does. */
const stateOf = ({ netlist }: Subject): SignalInfo[] =>
  [...netlist.signals.values()]
    .filter(({ kind }) => kind !== 'wire')
    .sort((one, other) => (one.path < other.path ? -1 : 1));

const bitsOf = (signals: SignalInfo[]): number =>
  signals.reduce((sum, { width, words }) => sum + width * (words?.count ?? 1), 0);

/** Verilog that lets C++ flip any bit of state, and read all of it. */
export function upsetInjector(subject: Subject): string {
  const variables = stateOf(subject);
  const wordOf = ({ path, words }: SignalInfo): string =>
    `${WRAPPER}.subject.${path}${words ? `[word + ${words.first}]` : ''}`;
  const flips = variables.map(
    (signal, variable) =>
      `${variable}: ${wordOf(signal)} = ${wordOf(signal)} ^ (${signal.width}'d1 << offset);`,
  );
  const reads = variables.map(
    (signal, variable) =>
      `for (int word = 0; word < ${signal.words?.count ?? 1}; word++) all[${bitsOf(variables.slice(0, variable))} + ${signal.width} * word +: ${signal.width}] = ${wordOf(signal)};`,
  );
  return `module ${INJECTOR};
  export "DPI-C" function flip;
  export "DPI-C" function read_state;
  function void flip(input int variable, input int word, input int offset);
    case (variable)
      ${flips.join('\n      ')}
    endcase
  endfunction
  function void read_state(output bit [${bitsOf(variables) - 1}:0] all);
    ${reads.join('\n    ')}
  endfunction
endmodule
bind ${WRAPPER} ${INJECTOR} injector ();
`;
}

/** For one clock. It takes the last cycle and a file of faults, and prints a verdict for each. */
export function upsetDriver(subject: Subject, binding: Binding): string {
  const declarations = `${binding}
#include <array>
#include <vector>
#include "V${WRAPPER}___024root.h"
#include "V${WRAPPER}__Dpi.h"`;
  return `${compiledStart(subject, declarations)}
  svSetScope(svGetScopeFromName("TOP.${WRAPPER}.injector"));
  const auto state = []() {
    std::vector<svBitVecVal> all(${Math.ceil(bitsOf(stateOf(subject)) / 32)});
    read_state(all.data());
    return all;
  };
  auto& root = *model.rootp;
  const std::vector<uint8_t> start((uint8_t*)&root, (uint8_t*)(&root + 1));
  const uint64_t last = atoll(arguments[1]);

  // The edge that ends a cycle samples its outputs.
  std::vector<std::array<uint32_t, ${sampleWords(subject)}>> expected(last + 1);
  std::vector<svBitVecVal> expectedState;
  SET(sampling, true);
  for (auto& outputs : expected) {
    if (cycle == last) expectedState = state();
    passCycle();
    memcpy(&outputs, &SAMPLED(0), sizeof outputs);
  }

  FILE* faults = fopen(arguments[2], "r");
  for (unsigned long at, variable, word, bit; fscanf(faults, "%lu %lu %lu %lu", &at, &variable, &word, &bit) == 4;) {
    memcpy((void*)&root, start.data(), start.size());
    for (cycle = 0; cycle < at;) passCycle();
    flip(variable, word, bit);
    EVALUATE();
    SET(sampling, true);
    bool isWrong = false, isLatent = false;
    while (cycle <= last && !isWrong) {
      if (cycle == last) isLatent = state() != expectedState;
      passCycle();
      isWrong = memcmp(&expected[cycle - 1], &SAMPLED(0), sizeof expected[0]);
    }
    if (isWrong) printf("failure %lu\\n", (unsigned long)cycle - 1);
    else puts(isLatent ? "latent" : "masked");
  }
}
`;
}

/** Shares the flips among one process for each core. */
export async function rerunEach(
  [program]: string[],
  subject: Subject,
  faults: string[],
  cycles: number,
  scratch: string,
): Promise<FaultVerdict[]> {
  const variables = stateOf(subject);
  const lines = parseFaults(faults).map(({ signal: name, from }) => {
    const [{ signal, word = 0, offset }] = bitsNamed(subject.netlist, name);
    return `${from} ${variables.indexOf(signal)} ${word} ${offset}\n`;
  });
  const cores = availableParallelism();
  const shares = await Promise.all(
    Array.from({ length: cores }, async (_, core) => {
      const list = join(scratch, `upsets-${core}.txt`);
      writeFileSync(list, lines.filter((_, fault) => fault % cores === core).join(''));
      return (await output(program, [String(cycles), list], subject.folder)).split('\n');
    }),
  );
  return faults.map((fault, position) => {
    const [outcome, cycle] = shares[position % cores][Math.floor(position / cores)].split(' ');
    return { fault, outcome: outcome as Outcome, ...(cycle && { cycle: Number(cycle) }) };
  });
}
