// An overlay in the window, from its build to a capture through it. Hosts do not differ here.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const COUNTER = `module counter (input clk, output reg [7:0] count = 0);
  always @(posedge clk) count <= count + 1;
endmodule
`;

describe.skipIf(isMissing)('an overlay', () => {
  it('is built, takes a turn, captures twice, and is refused after an edit', async () => {
    const source = join(scratch({ 'counter.v': COUNTER }), 'counter.v');
    const app = await start({ files: [source], viewport: { width: 1280, height: 720 } });
    const { page } = app;
    const fact = (name) => page.getByRole('group', { name, exact: true }).innerText();
    const picture = () =>
      page.getByRole('img', { name: 'Floor plan' }).evaluate((canvas) => canvas.toDataURL());
    await app.built();
    await app.condition.fill('count == 100');
    await app.menu('buildOverlay');
    await app.button('Choose what to trace').click();
    await app.button('Take the turn').click();
    await page.getByRole('listbox', { name: 'Signals of the turn' }).getByText('count').click();
    await expect.poll(app.status('Floor plan')).toBe('count: 8 paths');
    expect(await fact('Bits seen')).toContain('9 of 9');

    const whole = await picture();
    await page.getByRole('img', { name: 'Floor plan' }).press('+');
    await expect.poll(picture).not.toBe(whole);

    await app.button('Capture from the start').click();
    await page.getByText('what the trace buffers held in the overlay of counter').waitFor();
    await expect.poll(app.value('counter.count')).toMatch(/64/);
    await app.button('Back to counter').click();
    await expect.poll(app.status('Board')).toMatch(/from cycle 0, and triggered at 100\./);

    await app.button('Capture onward').click();
    await app.button('Back to counter').click();
    await expect.poll(app.status('Board')).toMatch(/from cycle [1-9]/);

    writeFileSync(source, COUNTER.replace('+ 1', '+ 2'));
    await app.alerts.getByText('counter.v is not as it was').waitFor();
    expect(app.errors).toEqual([]);
  });
});
