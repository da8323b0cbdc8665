import { describe, expect, it } from 'vitest';
import { load } from './support.ts';

const SET_AND_RESET = `reg other; always @(posedge clk or posedge a[0] or posedge a[1])
  if (a[0]) other <= 0; else if (a[1]) other <= 1; else other <= a[2];`;

const design = (extra: string) => `typedef struct packed { logic [5:0] most; logic [1:0] rest; } local_t;
typedef struct packed { logic [3:0] high, low; } byte_t;
package p;
  localparam W = 3;
  typedef enum logic [1:0] {IDLE, RUN} state_t;
  typedef struct packed { logic valid; state_t state; logic [W-1:0] data; } item_t;
endpackage
module inner #(parameter N = 1) (input p::item_t item);
  typedef struct packed { logic [N-1:0] x, y; } local_t;
  local_t point;
  assign point = item;
endmodule
module top (input clk, input [7:0] a);
  typedef struct packed { p::item_t item; logic [1:0] tag; } tagged_t;
  tagged_t first, second;
  local_t shared;
  byte_t log [0:3];
  union packed { byte_t halves; logic [7:0] all; } either;
  assign first = a, second = a, shared = a, either = a;
  always @(posedge clk) log[a[1:0]] <= log[a[3:2]] + a;
  for (genvar i = 1; i < 3; i++) begin : lane
    struct packed { logic [i:0] wide; logic flag; } entry;
    assign entry = a;
    inner #(i) unit (first.item);
  end
  ${extra}
endmodule`;

describe.each([
  ['slang', ''],
  ['read_verilog', SET_AND_RESET],
])('a design that %s reads', (_, extra) => {
  it('gives its packed structs their fields, and no other signal any', async () => {
    const { netlist, warnings } = await load(design(extra));
    const fields = [...netlist.signals.values()]
      .filter(({ path }) => path !== 'other')
      .map(({ path, fields = [] }) => [
        path,
        fields.map(({ name, offset, width }) => `${name} ${offset}+${width}`).join(', '),
      ]);
    const item = 'valid 5+1, state 3+2, data 0+3';
    const tagged = 'item.valid 7+1, item.state 5+2, item.data 2+3, tag 0+2';
    expect(Object.fromEntries(fields)).toEqual({
      clk: '',
      a: '',
      first: tagged,
      second: tagged,
      shared: 'most 2+6, rest 0+2',
      log: 'high 4+4, low 0+4',
      either: 'halves.high 4+4, halves.low 0+4, all 0+8',
      'lane[1].entry': 'wide 1+2, flag 0+1',
      'lane[1].unit.item': item,
      'lane[1].unit.point': 'x 1+1, y 0+1',
      'lane[2].entry': 'wide 1+3, flag 0+1',
      'lane[2].unit.item': item,
      'lane[2].unit.point': 'x 2+2, y 0+2',
    });
    expect(warnings).toEqual([]);
  });
});
