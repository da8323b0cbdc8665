// The attributes and the small modules that carry a hardened design's copies through synthesis.

/** For Yosys, Vivado, Quartus, and Synplify with the tools built on it. */
export const KEEP = {
  register: '(* dont_touch = "true", preserve, dont_merge, syn_preserve = 1 *)',
  /** Yosys merges flip-flops unless the block that makes them is marked. */
  block: '(* keep *)',
  wire: '(* keep, dont_touch = "true", syn_keep = 1 *)',
  module: '(* keep_hierarchy = "yes", dont_touch = "true", syn_hier = "hard" *)',
};

const MODULES = {
  voter: {
    about: 'The majority of three, bit by bit.',
    inputs: 'a, b, c',
    value: '(a & b) | (c & (a | b))',
  },
  buffer: { about: 'Gives one copy an input of its own.', inputs: 'a', value: 'a' },
};

export type ModuleKind = keyof typeof MODULES;

export function moduleLines(kind: ModuleKind, name: string): string[] {
  const { about, inputs, value } = MODULES[kind];
  return [
    `// ${about} It stays a module, so that the logic after it is not merged.`,
    KEEP.module,
    `module ${name} #(`,
    '    parameter WIDTH = 1',
    ') (',
    '    (* syn_keep = 1 *) output wire [WIDTH-1:0] y,',
    `    input wire [WIDTH-1:0] ${inputs}`,
    ');',
    `  assign y = ${value};`,
    'endmodule',
  ];
}
