// Runs the manual's examples against the built package, as a user who has installed it would.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openProject } from '../../src/main/library.ts';
import { systemNode } from '../support/cli.ts';
import { root, runTool, scratch } from '../support/tools.ts';

const manual = ['library.md', 'stimulus.md']
  .map((page) => readFileSync(join(root, 'docs', page), 'utf8'))
  .join('');
const FILES = Object.fromEntries(
  [...manual.matchAll(/```\w+\n(\/\/ (\S+)\n)([^]*?)```/g)].map(([, heading, name, text]) => [
    name,
    name.endsWith('.overscope') ? text : heading + text,
  ]),
);
const EXAMPLES = [...manual.matchAll(/```js\n([^]*?)```/g)].map((match) => match[1]);

function installed(files) {
  const folder = scratch({ ...FILES, ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/overscope'));
  return folder;
}

describe('the library', () => {
  it.each(EXAMPLES)('prints what example %# says', (example) => {
    const promised = [...example.matchAll(/; \/\/ (.*)/g)].map((match) => `${match[1]}\n`);
    expect(promised).not.toEqual([]);
    expect(runTool(systemNode, ['example.mjs'], installed({ 'example.mjs': example }))).toBe(
      promised.join(''),
    );
  });

  it('exports only what the manual describes', () => {
    const script = "console.log(Object.keys(require('overscope')).sort().join())";
    expect(runTool(systemNode, ['-e', script], installed())).toBe(
      'InputError,campaign,checkResets,harden,openProject,simulate\n',
    );
  });

  it('has types that accept the examples and refuse a mistake', () => {
    const wrong =
      "import type { Testbench } from 'overscope';\n// @ts-expect-error\nexport default (tb: Testbench): string => tb.get('a');";
    const folder = installed({ 'wrong.ts': wrong, 'example.mts': EXAMPLES[0] });
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
    const compiler = join(root, 'node_modules/typescript/bin/tsc');
    expect(runTool(process.execPath, [compiler, ...flags, 'tb.ts', 'wrong.ts', 'example.mts'], folder)).toBe(
      '',
    );
  });

  it("does not open a project's testbench untrusted", () => {
    expect(() => openProject(join(scratch(FILES), 'counter.overscope'))).toThrow('pass { trusted: true }');
  });
});
