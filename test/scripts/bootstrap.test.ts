import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { systemNode } from '../support/cli.ts';
import { root, scratch } from '../support/tools.ts';

// Leaves what npm would: `ci` installs and, through `prepare`, builds.
const NPM = `#!/bin/sh
echo "$1" >> calls
mkdir -p node_modules/node/bin out/main out/renderer out/types/main
if [ "$1" = ci ]; then cp package-lock.json node_modules/.package-lock.json; touch node_modules/node/bin/node; fi
touch out/main/cli.cjs out/renderer/index.html out/types/main/library.d.ts
`;
const lock = (version) => JSON.stringify({ packages: { '': {}, 'node_modules/zod': { version } } });

it('installs and builds only when that is needed', () => {
  const cwd = scratch({
    'tools/npm': NPM,
    'package-lock.json': lock('1.0.0'),
    'electron.vite.config.ts': '',
    'src/main/a.ts': '',
  });
  chmodSync(join(cwd, 'tools/npm'), 0o755);
  const calls = join(cwd, 'calls');
  const bootstrap = () => {
    rmSync(calls, { force: true });
    const env = { PATH: join(cwd, 'tools') + delimiter + process.env.PATH };
    execFileSync(systemNode, [join(root, 'scripts/bootstrap.js')], { cwd, env, stdio: 'ignore' });
    return existsSync(calls) ? readFileSync(calls, 'utf8') : '';
  };

  expect(bootstrap()).toBe('ci\n');
  expect(bootstrap()).toBe('');
  writeFileSync(join(cwd, 'package-lock.json'), lock('2.0.0'));
  expect(bootstrap()).toBe('ci\n');
  const later = new Date(Date.now() + 60_000);
  utimesSync(join(cwd, 'src/main/a.ts'), later, later);
  expect(bootstrap()).toBe('run\n');
});
