import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openDump } from '../../../../src/main/engine/wave/dump/open.ts';
import { importSaveFile } from '../../../../src/main/engine/wave/gtkw/import.ts';
import { wavesSchema } from '../../../../src/shared/project.ts';
import { scratch } from '../../../support/tools.ts';

const INSIDE = `$var wire 1 c clk $end $var wire 8 d data [7:0] $end $var wire 4 u up [1:4] $end
$var wire 8 m mem[3] [7:0] $end $var wire 1 o a+b $end
$scope module left $end $var wire 1 l busy $end $upscope $end
$scope module right $end $var wire 1 r busy $end $var wire 1 s only $end $upscope $end`;

async function load(lines, scopes = ['tb', 'dut']) {
  const folder = scratch({
    'list.gtkw': lines.join('\r\n'),
    'dump.vcd': `$timescale 10ps $end ${scopes.map((scope) => `$scope module ${scope} $end`).join(' ')}
${INSIDE} ${'$upscope $end '.repeat(scopes.length)} $enddefinitions $end
#0 1c b10110001 d b1000 u b0 m 1o 0l 0r 0s\n#100\n`,
  });
  const dump = await openDump(join(folder, 'dump.vcd'));
  const list = importSaveFile(join(folder, 'list.gtkw'), dump);
  wavesSchema.parse({ rows: list.rows, markers: list.markers });
  return { ...list, dump, signals: list.rows.map(({ signal }) => signal) };
}

it.each([
  ['22', { radix: 'hex' }],
  ['24', { radix: 'unsigned' }],
  ['29', { radix: 'binary' }],
  ['30', { radix: 'octal' }],
  ['420', { radix: 'signed' }],
  ['820', { radix: 'ascii' }],
  ['40020', { radix: 'float' }],
  ['40000024\n[fpshift_count] 3', { radix: 'fixed', fraction: 3 }],
  ['40000420\n[fpshift_count] 5', { radix: 'signedFixed', fraction: 5 }],
  ['8024', { radix: 'unsigned', plot: 'step' }],
  ['90420', { radix: 'signed', plot: 'line' }],
])('reads the flags %j', async (flags, row) => {
  expect((await load([`@${flags}`, 'tb.dut.data[7:0]'])).rows).toEqual([{ signal: 'tb.dut.data', ...row }]);
});

it('keeps groups, comments, blanks, heights, aliases and colours, and folds listed bits into their vector', async () => {
  const { rows } = await load([
    ...[
      '[*] A comment',
      '[size] 1000 600',
      '@800200',
      '-Outer',
      '@8022',
      '[color] 1',
      '+{My data} tb.dut.data[7:0]',
    ],
    ...['@20000', '-', '-', '@c00200', '-Inner', '@800022', 'tb.dut.up[1:4]', '@28', '(0)tb.dut.up[1:4]'],
    ...[
      '(1)tb.dut.up[1:4]',
      '@1001200',
      '-group_end',
      '@1401200',
      '-Inner',
      '@200',
      '-',
      '@1000200',
      '-Outer',
    ],
    ...['@200', '-The end', '[pattern_trace] 1', '!100000@@', '?01', 'tb.dut.clk', '!!'],
  ]);
  expect(rows).toEqual([
    { group: 'Outer' },
    {
      signal: 'tb.dut.data',
      radix: 'hex',
      label: 'My data',
      colour: 'red',
      plot: 'step',
      height: 3,
      depth: 1,
    },
    { group: 'Inner', collapsed: true, depth: 1 },
    { signal: 'tb.dut.up', radix: 'hex', expanded: 'bits', depth: 2 },
    { divider: '', depth: 1 },
    { divider: 'The end' },
  ]);
});

it.each([
  ['(1)tb.dut.data[7:0]', 'tb.dut.data[6]', 0n],
  ['(0)tb.dut.up[1:4]', 'tb.dut.up[1]', 1n],
  ['tb.dut.data[5:4]', 'tb.dut.data[5:4]', 3n],
  ['#{top} (0)tb.dut.data[7:0] (1)tb.dut.data[7:0] (2)tb.dut.data[7:0]', 'tb.dut.data[7:5]', 5n],
  ['#{mix} tb.dut.a+b (0)tb.dut.up[1:4] (1)tb.dut.up[1:4]', '={tb.dut.\\a+b , tb.dut.up[1:2]}', 6n],
  ['+{alias} :{mix} tb.dut.clk 0 28 tb.dut.left.busy 0 28', '={tb.dut.clk, tb.dut.left.busy}', 2n],
  ['@62\ntb.dut.data[7:0]', '=~tb.dut.data', 0b01001110n],
  ['@a2\ntb.dut.up[1:4]', '={tb.dut.up[4], tb.dut.up[3], tb.dut.up[2], tb.dut.up[1]}', 1n],
  ['tb.dut.data[15:0]', 'tb.dut.data', 0b10110001n],
  ['tb.dut.\\mem[3][7:0]', 'tb.dut.mem[3]', 0n],
  ['tb.dut.mem<3>[7:0]', 'tb.dut.mem[3]', 0n],
])('finds the bits of %j', async (line, signal, value) => {
  const { signals, dump } = await load([line]);
  expect(signals).toEqual([signal]);
  expect(dump.values(signals, 0n)).toEqual([value]);
});

it.each([
  ['tb.dut', []],
  ['TOP.chip', ['tb', 'dut']],
  ['chip', ['system', 'board', 'chip']],
  ['tb.dut', ['tb', 'dut']],
])(
  'moves names from under %s to under %j, and takes no namesake for a missing one',
  async (prefix, scopes) => {
    const names = ['clk', 'left.busy', 'left.only', 'right.busy', 'gone.busy'];
    const { signals, missing } = await load(
      names.map((name) => `${prefix}.${name}`),
      scopes,
    );
    expect(signals).toEqual(['clk', 'left.busy', 'right.busy'].map((name) => [...scopes, name].join('.')));
    expect(missing).toEqual(['left.only', 'gone.busy'].map((name) => `${prefix}.${name}`));
  },
);

it('reads markers in the unit of the timescale, and says what it leaves out', async () => {
  const { markers, ignored } = await load([
    ...['*-3.5 70 250 -1 90071992547409930', '[markername] AFirst beat'],
    ...['@2022', '^1 states.txt', '>20', 'tb.dut.data[7:0]'],
  ]);
  expect(markers).toEqual([
    { name: 'First beat', time: '25' },
    { name: 'C', time: '9007199254740993' },
  ]);
  expect(ignored).toEqual(['translation filters', 'time shifts']);
});

it.each([
  [['tb.dut.clk', '@wrong'], /list\.gtkw:2: .*hexadecimal/],
  [['#{cut off'], /list\.gtkw:1: .*needs a name/],
  [['$date today $end'], /not a GTKWave save file/],
  [['[size] 1 1'], /lists no signals/],
])('refuses %j', (lines, message) => expect(load(lines)).rejects.toThrow(message));
