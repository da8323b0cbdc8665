import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { inOwnProcess, inThisProcess } from '../../../src/main/workbench/placement.ts';
import { createWorkbench } from '../../../src/main/workbench/workbench.ts';
import { root, scratch } from '../../support/tools.ts';

// Echoes requests. `run` never ends, `disarm` ends the thread, and `pause` blocks it.
const STAND_IN = `
  import { parentPort } from 'node:worker_threads';
  parentPort.on('message', ({ id, method, request }) => {
    if (method === 'disarm') process.exit(3);
    if (method === 'run') return parentPort.postMessage({ event: { name: 'waves' } });
    while (method === 'pause');
    parentPort.postMessage({ id, reply: { result: request } });
  });`;

function start(files = [], placement = inThisProcess) {
  const workbench = createWorkbench({
    files,
    placement,
    session: join(scratch({ 'session.mjs': STAND_IN }), 'session.mjs'),
  });
  onTestFinished(workbench.close);
  const events = [];
  workbench.listen((event) => events.push(event));
  return { ...workbench, events };
}

const problem = (text) => ({
  problems: [expect.objectContaining({ message: expect.stringContaining(text) })],
});

describe('the workbench', () => {
  it('welcomes with the named files and the examples', async () => {
    const { result } = await start(['a.v']).request('welcome', {});
    expect(result.files).toEqual([join(process.cwd(), 'a.v')]);
    expect(result.examples).toContainEqual({
      name: 'soc',
      summary: expect.stringMatching(/^A small [^\n]*\.$/),
    });
  });

  it('opens sources, saves them as a project and opens that', async () => {
    const { request } = start();
    const folder = scratch({ 'uart.v': '', 'fifo.v': '' });
    const sources = [join(folder, 'uart.v'), join(folder, 'fifo.v')];
    const { result: opened } = await request('open', { paths: sources });
    expect(opened).toEqual({ name: 'uart', project: expect.objectContaining({ triggers: [] }) });
    expect(opened.project.design.sources).toEqual(sources);

    const path = join(folder, 'mine.overscope');
    const saved = await request('save', { path: join(folder, 'mine'), project: opened.project });
    expect(saved).toEqual({ result: { path, name: 'mine', project: opened.project } });
    expect(await request('open', { paths: [path] })).toEqual(saved);
    expect(await request('open', { paths: [path, ...sources] })).toEqual(problem('without other files'));
    expect(await request('open', { paths: [folder] })).toEqual(problem('this is a folder'));
    expect(await request('open', { paths: [join(folder, 'absent.v')] })).toEqual(problem('no such file'));
  });

  it('opens an example as an unsaved project', async () => {
    const { request } = start();
    const { result } = await request('openExample', { name: 'soc' });
    expect(result.path).toBeUndefined();
    expect(result.project.design.sources).toContain(join(root, 'resources/examples/soc/rtl/soc.v'));
    expect(await request('openExample', { name: 'sco' })).toEqual(problem('did you mean "soc"'));
    expect(await request('openExample', { name: '../examples/soc' })).toEqual(problem('unknown example'));
  });

  it('lists a folder in the order that people expect', async () => {
    const folder = scratch({ 'a10.v': '', 'a2.v': '', '.hidden': '', 'rtl/b.v': '' });
    symlinkSync(join(folder, 'rtl'), join(folder, 'linked'));
    symlinkSync(join(folder, 'gone'), join(folder, 'dangling'));
    const { result } = await start().request('listDirectory', { path: folder });
    expect(result.parent).toBe(dirname(folder));
    const names = result.entries.map((entry) => entry.name + (entry.folder ? '/' : ''));
    expect(names).toEqual(['linked/', 'rtl/', 'a2.v', 'a10.v', 'dangling']);
  });

  it('passes on only valid requests, with their defaults', async () => {
    const { request } = start();
    expect(await request('seek', { cycle: -1 })).toEqual(problem('bad request "seek.cycle"'));
    expect(await request('seek', { cycle: 1, more: 2 })).toEqual(problem('bad request "seek"'));
    expect(await request('constructor', {})).toEqual(problem('unknown request'));
    expect(await request('arm', { trigger: { name: 't', condition: 'a' }, from: 0 })).toEqual({
      result: { trigger: { name: 't', condition: 'a', depth: 1024, pre: 512 }, from: 0 },
    });
  });
});

describe.each([
  ['this process', inThisProcess],
  ['a process of its own', inOwnProcess],
])('a session in %s', (_, placement) => {
  it('keeps a large integer whole', async () => {
    const asked = { signals: ['a'], time: 2n ** 70n };
    expect(await start([], placement).request('values', asked)).toEqual({ result: asked });
  });

  it('reports the death of the session, and starts another', async () => {
    const { request, events } = start([], placement);
    const stopped = problem('stopped unexpectedly (exit code 3)');
    expect(await Promise.all([request('run', {}), request('disarm', {})])).toEqual([stopped, stopped]);
    expect(events.at(0)).toEqual({ name: 'waves' });
    expect(events.at(-1)).toEqual({ name: 'build', payload: { state: 'failed', ...stopped } });
    expect(await request('seek', { cycle: 5 })).toEqual({ result: { cycle: 5 } });
  });

  it('answers and closes while the session is busy', async () => {
    const { request, close } = start([], placement);
    const blocked = request('pause', {});
    expect(await request('listDirectory', {})).toMatchObject({ result: { path: process.cwd() } });
    await close();
    expect(await blocked).toEqual(problem('closed'));
  });
});
