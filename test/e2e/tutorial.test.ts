// docs/tutorial.md, and then the source and memory panels. Hosts do not differ here, so one is used.
import { describe, expect, it } from 'vitest';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

describe.skipIf(isMissing)('the tutorial', () => {
  it('leads from the capture, through "Why this value?", to the faulty line', async () => {
    const app = await start();
    const { page } = app;
    const panel = (id) => page.locator(`[data-panel="${id}"]`);
    const entries = page.getByRole('tree', { name: 'Why this value?' }).getByRole('treeitem');
    const labels = () => entries.evaluateAll((all) => all.map((one) => one.getAttribute('aria-label')));
    const entry = (name) => entries.and(page.getByLabel(`${name} =`)).first();
    /** With each value in brackets. */
    const markedLine = (id) => () =>
      panel(id)
        .locator('.source-line')
        .evaluate((line) => {
          const copy = line.cloneNode(true);
          for (const value of copy.querySelectorAll('.source-value')) value.replaceWith(`[${value.title}]`);
          return copy.textContent.trim();
        });

    await page.getByRole('button', { name: /^soc/ }).click();
    await app.built();
    await app.button('Arm').click();
    await expect.poll(app.cursor).toBe('1,435,228');
    await app.row('dma.idle').click();
    await page.keyboard.press('Control+/');
    await entry('dma.queue.empty').click();
    await expect.poll(app.cursor).toBe('1,435,094');
    await entry('dma.queue.becomes_empty').click();
    await expect
      .poll(labels)
      .toEqual([
        'dma.idle = 1, cycle 1,435,228',
        'dma.queue.empty = 1, written in cycle 1,435,094',
        'reset = 0, reset in cycle 1,435,094',
        'dma.queue.becomes_empty = 1, cycle 1,435,094',
        'dma.queue.count = 1, written in cycle 1,435,022',
        'dma.start = 1, cycle 1,435,094',
        'dma.engine.busy = 0, cycle 1,435,228',
      ]);
    const faulty = 'wire becomes_empty[1] = count[1] == 1 && (FIX_QUEUE_BUG != 0 ? shrinks[0] : pop[1]);';
    await expect.poll(markedLine('why')).toBe(faulty);
    await page.keyboard.press('a');
    await expect.poll(app.value('dma.queue.becomes_empty')).toBe('1');
    await page.keyboard.press('Enter');
    await expect.poll(markedLine('source')).toBe(faulty);
    expect(await panel('source').getByLabel('File').inputValue()).toMatch(/rtl.descriptor_queue\.v$/);

    await panel('source').locator('.source-line .source-name', { hasText: 'pop' }).click();
    await page.keyboard.press('Control+d');
    await expect.poll(markedLine('source')).toBe('wire start[1] = !queue_empty[0] && !engine_busy[0];');
    await panel('source').locator('.source-line .source-name', { hasText: 'engine_busy' }).click();
    await app.menu('goToDeclaration');
    await expect.poll(markedLine('source')).toMatch(/^wire queue_empty\[0\], queue_full/);

    // The descriptor that was lost is written to the queue at the end of this cycle.
    await app.menu('showWaveform');
    await app.row('dma.idle').click();
    await page.keyboard.press('ArrowRight');
    await app.menu('showMemory');
    await panel('memory').getByLabel('Memory').selectOption('dma.queue.slots');
    await panel('memory').locator('.memory-word.changed').click();
    await page.keyboard.press('Enter');
    await expect
      .poll(async () => (await labels())[0])
      .toMatch(/^dma.queue.slots\[3\] = 0x\w+, written in cycle 1,435,094/);
    await expect.poll(markedLine('why')).toMatch(/^if \(push\[1\]\) slots\[write_index\[3\]\] <= incoming/);
    await panel('memory').getByLabel('Show as').selectOption('One bit');
    await expect.poll(() => page.getByRole('img', { name: /as an image/ }).getAttribute('height')).toBe('5');

    // The fix. The source has its values again once the new design has run back to the cursor.
    await app.menu('settings');
    await page.getByRole('textbox', { name: 'FIX_QUEUE_BUG' }).fill('1');
    await page.keyboard.press('Enter');
    await app.menu('showSource');
    await page.getByText('no longer fires').waitFor();
    await expect.poll(() => panel('source').locator('.source-value').count()).toBeGreaterThan(0);
    expect(app.errors).toEqual([]);
  });
});
