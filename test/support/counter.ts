// A netlist that needs no Yosys: `count` has three bits and reads the cycle modulo 8.
const [clk, count, next] = [[2], [3, 4, 5], [6, 7, 8]];
const sizes = { A_SIGNED: 0, B_SIGNED: 0, A_WIDTH: 3, B_WIDTH: 1, Y_WIDTH: 3 };

export const COUNTER_JSON = JSON.stringify({
  modules: {
    counter: {
      ports: { clk: { direction: 'input', bits: clk }, count: { direction: 'output', bits: count } },
      cells: {
        add: { type: '$add', parameters: sizes, connections: { A: count, B: ['1'], Y: next } },
        store: {
          type: '$dff',
          parameters: { WIDTH: 3, CLK_POLARITY: 1 },
          connections: { CLK: clk, D: next, Q: count },
        },
      },
      netnames: { clk: { bits: clk }, count: { bits: count } },
    },
  },
});
