import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { overscope, SERVED_URL, startCommand, startServe } from '../../support/cli.ts';
import { root, scratch } from '../../support/tools.ts';

/** A stand-in for Electron's binary, and a display for it that nothing connects to. */
function electron(script) {
  const path = join(scratch({ electron: `#!/bin/sh\n${script}\n` }), 'electron');
  chmodSync(path, 0o755);
  return { OVERSCOPE_ELECTRON: path, DISPLAY: 'none' };
}

describe('overscope', () => {
  it('gives its version and its help', async () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    expect(await overscope(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n`, stderr: '' });
    const help = await overscope(['--help']);
    expect(help.code).toBe(0);
    for (const command of ['serve', 'init', 'run', 'capture', 'example']) {
      expect(help.stdout).toContain(`\n  ${command} `);
    }
  });

  it.each([
    [['serv'], '"serv" is neither a command nor a file; did you mean "serve"?'],
    [['absent.v'], 'absent.v: error: cannot read this file: no such file'],
    [['serve', '--prot', '1'], 'Did you mean --port?'],
    [['serve', '--port', '70000'], 'The most is 65535'],
  ])('refuses %j', async (args, message) => {
    expect(await overscope(args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('starts Electron on the package and the files', async () => {
    const cwd = scratch({ 'a.v': '' });
    const { code, stdout } = await overscope(['a.v'], { cwd, env: electron('echo "$@"') });
    expect(code).toBe(0);
    expect(stdout).toContain(`${root} ${join(cwd, 'a.v')}\n`);
  });

  it.each([
    ['there is no display', () => ({})],
    ['Electron did not start (exit code 127)', () => electron('exit 127')],
    ['ENOENT', () => ({ ...electron(''), OVERSCOPE_ELECTRON: join(scratch(), 'absent') })],
  ])('serves instead, and says why: %s', async (why, env) => {
    const command = startCommand(['--port', '0', '--no-open'], { env: env() });
    expect((await fetch(await command.printed(SERVED_URL))).status).toBe(200);
    expect((await command.stop()).stderr).toContain(why);
  });
});

describe('overscope serve', () => {
  it.each(['SIGINT', 'SIGTERM'])('stops cleanly on %s', async (signal) => {
    const { stop } = await startServe();
    expect(await stop(signal)).toMatchObject({ code: 0, signal: null });
  });

  it('does not outlive a launcher that is killed', async () => {
    const { stop, url } = await startServe();
    await stop('SIGKILL');
    await expect(fetch(url)).rejects.toThrow('fetch failed');
  });

  it('refuses a port that is in use', async () => {
    const other = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void other.close());
    await once(other, 'listening');
    const { code, stderr } = await overscope(['serve', '--port', String(other.address().port)]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('it is in use')]);
  });
});
