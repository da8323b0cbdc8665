// The commands that take a trigger, as a user runs them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { COUNTER_JSON } from '../../support/counter.ts';
import { scratch } from '../../support/tools.ts';
import { parseVcd } from '../../support/vcd.ts';

const THIRD_LAP = `// The 2 after the second 7.
counter laps
state counting
  when count == 7 && laps == 1: mark, goto waiting
  when count == 7: laps++
state waiting
  when count == 2: trigger
`;

function commandIn(files) {
  const cwd = scratch({ 'counter.json': COUNTER_JSON, ...files });
  const command = (words, ...more) => overscope([...words.split(' '), ...more], { cwd });
  return { command, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

const fromWindows = (text, encoding) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding);

it('captures with a file of states, saved as UTF-16', async () => {
  const { command } = commandIn({ 'laps.trigger': fromWindows(THIRD_LAP, 'utf16le') });
  const { code, stdout } = await command(
    'capture counter.json --trigger-file laps.trigger --signals count --depth 2 --json',
  );
  expect([code, JSON.parse(stdout)]).toEqual([
    0,
    {
      segments: [{ trigger: 18, cycles: [17, 18], values: { count: ['0x1', '0x2'] } }],
      marks: [15],
      complete: true,
    },
  ]);
});

it('says where a .tsm file that never fires got stuck', async () => {
  const text = `# Bit 2 rises only at 4.
state first:
  if (count == 3'u5) then goto second; else goto first; endif
state second:
  if (count == 3'bRX1) then trigger; else goto second; endif
`;
  const { command } = commandIn({ 'stuck.tsm': fromWindows(text, 'utf8') });
  const { code, stderr } = await command(
    'capture counter.json --trigger-file stuck.tsm --signals count --cycles 20',
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/never fired in 20 cycles[^]*state "second", since cycle 5\b/);
  expect(stderr).toMatch(/ 6 +first\n +15 +second\n[^]* 2 +\(count == 3'u5\)\n +0 +\(count == 3'bRX1\)/);
});

it('gives the file, line and column of a mistake', async () => {
  const { command } = commandIn({ 'laps.trigger': THIRD_LAP.replace('count == 2', 'cuont == 2') });
  const { code, stderr } = await command('search counter.json --trigger-file laps.trigger');
  expect([code, stderr.trim()]).toEqual([
    2,
    'laps.trigger:7:8: error: unknown signal "cuont"; did you mean "count"?',
  ]);
});

it('arms others with a trigger, and writes files that can be searched', async () => {
  const triggers = [
    { name: 'six', condition: 'count == 6', signals: ['count'], depth: 16, pre: 4 },
    { name: 'after six', condition: 'triggered("six")', signals: ['count'], depth: 2, pre: 0 },
    { name: 'after, six', condition: 'count == 1', signals: ['count'], depth: 1, pre: 0 },
  ];
  const project = {
    format: 'overscope-project',
    version: 1,
    design: { sources: ['counter.json'] },
    triggers,
  };
  const { command, read } = commandIn({ 'p.overscope': JSON.stringify(project) });
  const captured = await command(
    'capture p.overscope --vcd out.vcd --json --with',
    'after six',
    '--with',
    'after, six',
  );
  expect(JSON.parse(captured.stdout)).toMatchObject({
    segments: [{ trigger: 6 }],
    others: [{ name: 'after six', segments: [{ cycles: [7, 8] }] }, { segments: [{ trigger: 1 }] }],
  });
  expect(parseVcd(read('out.after-six.vcd')).get('counter.count')).toEqual([
    [70, '111'],
    [80, '000'],
  ]);
  expect(parseVcd(read('out.after-six.2.vcd')).get('counter.count')).toEqual([[10, '001']]);

  const { code, stdout } = await command('search out.vcd --json --trigger', 'counter.count == 7');
  expect([code, JSON.parse(stdout).hits.map(({ time }) => time)]).toEqual([0, ['70', '150']]);
});

it('lists the hits in a run, up to a limit', async () => {
  const { command } = commandIn({});
  const { stdout, stderr } = await command(
    'search counter.json --cycles 30 --limit 2 --trigger',
    'count[2] for 3',
  );
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.trim().split(' ')[0]),
  ).toEqual(['cycle', '6', '7']);
  expect(stderr).toContain('7 hits in 31 samples; --limit lists more');
});

it('exports a module that is named after its file', async () => {
  const { command, read } = commandIn({ 'laps.trigger': THIRD_LAP });
  const { stdout } = await command(
    'export-trigger counter.json --trigger-file laps.trigger -o third-lap.v --json',
  );
  const { module, ports } = JSON.parse(stdout);
  expect(ports.map(({ name }) => name)).toEqual(['clk', 'restart', 'count', 'trigger', 'mark']);
  expect([module, ports[2]]).toMatchObject(['third_lap', { signal: 'count', width: 3 }]);
  expect(read('third-lap.v')).toContain('module third_lap (');
});
