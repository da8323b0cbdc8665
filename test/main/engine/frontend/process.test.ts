import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { designSchema } from '../../../../src/shared/project.ts';
import { root, scratch } from '../../../support/tools.ts';
import { load } from './support.ts';

const settingsFor = (source) =>
  designSchema.parse({ sources: [join(scratch({ 'top.v': source }), 'top.v')] });

it('stops an endless elaboration, and then does the next', async () => {
  const endless = settingsFor(
    'module top; integer i; initial for (i = 0; i >= 0; i = i | 1) begin end endmodule',
  );
  await expect(loadDesign(endless, { cache: false, signal: AbortSignal.timeout(500) })).rejects.toMatchObject(
    {
      name: 'TimeoutError',
    },
  );
  expect((await load('module next; endmodule')).netlist.top).toBe('next');
});

it('does builds that overlap', async () => {
  const loaded = await Promise.all(['one', 'two', 'three'].map((name) => load(`module ${name}; endmodule`)));
  expect(loaded.map(({ netlist }) => netlist.top)).toEqual(['one', 'two', 'three']);
});

it('lets a program end by itself, with nothing on its standard output', () => {
  const program = `import { loadDesign, warmUp } from '${pathToFileURL(join(root, 'src/main/engine/frontend/load.ts'))}';
    warmUp();
    const { netlist } = await loadDesign(${JSON.stringify(settingsFor('module top; initial $display("x"); endmodule'))}, { cache: false });
    console.log(netlist.top);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    encoding: 'utf8',
    timeout: 120_000,
  });
  expect(output).toBe('top\n');
});
