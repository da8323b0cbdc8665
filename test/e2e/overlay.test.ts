// An overlay in the window, from its build to a capture through it. Hosts do not differ here.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { virtualBoard } from '../../src/main/engine/link/virtual-board.ts';
import { planInstrumented } from '../../src/main/engine/overlay/generic/board.ts';
import { PORTS } from '../../src/main/engine/overlay/generic/record.ts';
import { loadAnyOverlay } from '../../src/main/engine/overlay/target.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';
import { planProject } from '../../src/main/engine/stimulus/start.ts';
import { projectSchema } from '../../src/shared/project.ts';
import { missingTerminal, onTerminal } from '../support/terminal.ts';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const COUNTER = `module counter (input clk, output reg [7:0] count = 0);
  always @(posedge clk) count <= count + 1;
endmodule
`;

/** A board that holds the Verilog in the `folder`. */
async function boardWith(folder, source) {
  const project = projectSchema.parse({ design: { sources: [source] } });
  const { record } = loadAnyOverlay(folder).generic;
  const plan = await planInstrumented(folder, record, await planProject(project, {}));
  const simulation = new Simulation(plan.design.netlist, project.run, { plan });
  return onTerminal(virtualBoard(simulation, { ...PORTS, clocksPerBit: 4, lastCycle: Infinity }));
}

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

  // The port is opened from the session's thread, where the serial library cannot run by itself.
  it.skipIf(missingTerminal())('is written for any FPGA, and captures over a serial port', async () => {
    const source = join(scratch({ 'counter.v': COUNTER }), 'counter.v');
    const app = await start({ files: [source], viewport: { width: 1280, height: 720 } });
    const { page } = app;
    await app.built();
    await app.condition.fill('count == 100');
    await app.menu('setUpOverlay');
    await page.getByRole('combobox', { name: 'Device' }).selectOption('generic');
    await page.getByRole('combobox', { name: 'Engine' }).selectOption('1');
    await app.chooseFolder(dirname(source), () => app.button('Write the Verilog').click());
    await app.button('Choose what to trace').click();
    const { port, unplug } = await boardWith(join(dirname(source), 'counter.overlay'), source);
    await app.menu('choosePort');
    await page.getByRole('textbox', { name: 'Serial port' }).fill(port);
    await page.keyboard.press('Enter');
    await app.button('Arm the board').click();
    await app.button('Back to counter').waitFor();
    await expect.poll(app.value('counter.count')).toMatch(/64/);
    await app.button('Back to counter').click();

    await app.condition.fill('count == 100 && past(count) == 7');
    const waiting = page.getByText('Waiting for the trigger…');
    await app.button('Arm the board').click();
    await waiting.waitFor();
    await page.getByTitle('Cancel the overlay’s work').click();
    await app.button('Arm the board').click();
    await waiting.waitFor();
    await unplug();
    await app.alerts.getByText('the port has gone').waitFor();
    expect(app.errors).toEqual([]);
  });
});
