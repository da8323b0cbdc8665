import { describe, expect, it } from 'vitest';
import { complaintAbout, fromForm, toForm } from '../../../src/renderer/settings/form.ts';
import { likelyReset } from '../../../src/renderer/settings/resets.ts';
import { projectSchema } from '../../../src/shared/project.ts';

describe('likelyReset', () => {
  const guess = (path, width = 1) => likelyReset([{ path, width }])?.activeLow;

  it.each(['rst', 'reset', 'RST', 'i_rst', 'rst_i', 'rst_in', 'wb_rst_i', 'areset', 'main_rst', 'srst'])(
    '%s is active high',
    (name) => expect(guess(name)).toBe(false),
  );

  it.each([
    'rst_n',
    'rstn',
    'resetn',
    'nrst',
    'n_reset',
    'nRESET',
    'aresetn',
    'HRESETn',
    'rst_ni',
    'sys_rst_n',
    'i_rst_n',
    'reset_b',
  ])('%s is active low', (name) => expect(guess(name)).toBe(true));

  it.each(['first', 'burst', 'reset_done', 'clk', 'preset_value'])('%s is no reset', (name) =>
    expect(guess(name)).toBeUndefined(),
  );

  it('a bus is no reset', () => expect(guess('reset', 8)).toBeUndefined());
});

describe('the form', () => {
  const { design, run } = projectSchema.parse({
    design: { sources: ['a.v'], top: 'a', defines: { FAST: '' }, parameters: { WIDTH: '8' } },
    run: {
      clocks: [{ name: 'clk' }],
      resets: [{ name: 'rst' }],
      stimulus: 'a.vcd',
      instance: 'tb.dut',
      edgeSees: 'new',
      seed: 7,
      cycles: 9,
    },
  });
  const form = toForm({ design, run });

  it('gives back what it was given, without blank lines', () => {
    const padded = {
      ...form,
      defines: [...form.defines, ['', '']],
      clocks: [...form.clocks, { name: ' ', period: 1 }],
    };
    expect(complaintAbout(padded)).toBeUndefined();
    expect(JSON.stringify(fromForm(padded))).toBe(JSON.stringify({ design, run }));
  });

  it.each([
    [{ sources: [] }, 'at least one source'],
    [
      {
        parameters: [
          ['A', '1'],
          ['A ', '2'],
        ],
      },
      'parameter A is listed twice',
    ],
    [{ parameters: [['A', '']] }, 'A needs a value'],
    [{ defines: [['', '1']] }, 'no name'],
    [{ resets: [{ name: 'clk' }] }, 'clk is listed twice'],
  ])('refuses %j', (change, complaint) =>
    expect(complaintAbout({ ...form, ...change })).toContain(complaint),
  );
});
