// The real window within each host's confinement, and the command's way into the desktop app.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launchBrowser, missingBrowser, OFFLINE_SWITCHES } from '../support/browser.ts';
import { startCommand } from '../support/cli.ts';
import { display, electronBinary, launchElectron, missingElectron } from '../support/electron.ts';
import { scratch } from '../support/tools.ts';

const design = () =>
  join(
    scratch({
      'blink.v': 'module blink (input clk, output reg lamp); always @(posedge clk) lamp <= !lamp; endmodule',
    }),
    'blink.v',
  );

async function expectNoBreach({ page, errors }) {
  await page.getByText('lamp', { exact: true }).first().waitFor({ timeout: 120_000 });
  expect(errors).toEqual([]);
}

describe.skipIf(missingBrowser())('in a browser', () => {
  it('the window builds a design without an error or a breach of its policy', async () => {
    await expectNoBreach(await launchBrowser({ files: [design()] }));
  });
});

describe.skipIf(missingElectron())('on the desktop', () => {
  it('the window builds a design without an error or a breach of its policy', async () => {
    const desktop = await launchElectron({ files: [design()] });
    await expectNoBreach(desktop);
    expect(await desktop.title()).toContain('blink');
  });

  it('the command opens the app, and Ctrl-C ends it', async () => {
    const switches = [
      ...OFFLINE_SWITCHES,
      '--disable-gpu',
      '--remote-debugging-port=0',
      `--user-data-dir=${scratch()}`,
    ];
    const script = `#!/bin/sh\nexec "${electronBinary}" "${switches.join('" "')}" "$@"\n`;
    const wrapper = join(scratch({ electron: script }), 'electron');
    chmodSync(wrapper, 0o755);
    const { printed, stop } = startCommand([], {
      env: { ...(await display()), OVERSCOPE_ELECTRON: wrapper },
    });

    const { host } = new URL(await printed(/ws:\/\/127\S+/));
    const pages = async () => (await fetch(`http://${host}/json/list`)).json();
    await expect.poll(pages).toMatchObject([{ url: 'app://overscope/', title: 'Overscope' }]);
    expect((await stop('SIGINT')).code).toBe(130);
  });
});
