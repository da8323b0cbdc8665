// The process that runs Yosys, on a Node that can load it. It does one job after another until its parent goes.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { extendBundle } from '../../system/yowasp.ts';
import { mount, type Runtime } from './mount.ts';
import { LOG_FILE, OUTPUT_FILE, type Job, type Outcome } from './protocol.ts';

type Fetch = (url: URL) => Promise<{ arrayBuffer: () => Uint8Array }>;
type Compile = (file: Awaited<ReturnType<Fetch>>) => WebAssembly.Module;
type Yosys = typeof import('@yowasp/yosys') &
  Runtime & { loadWith: (fetch: Fetch, compile: Compile) => void };

/** The package keeps its file system and its loaders to itself. Its version is pinned. */
const EXPORTS = `
export { Directory, File, WriteStream };
export function loadWith(fetch, compile) {
  const [fetchModules, fetchFiles] = [modules, filesystem];
  modules = () => fetchModules(fetch);
  filesystem = () => fetchFiles(fetch);
  compileWasmModule = compile;
}`;

async function loadYosys(): Promise<Yosys> {
  // Most of Yosys never runs here, and need not be checked.
  setFlagsFromString('--wasm-lazy-validation');
  extendBundle('yosys', EXPORTS);
  const yosys = (await import('@yowasp/yosys')) as Yosys;
  // Its own loaders stream 77 MB through several copies.
  yosys.loadWith(
    (url) => Promise.resolve({ arrayBuffer: () => readFileSync(url) }),
    (file) => new WebAssembly.Module(file.arrayBuffer() as BufferSource),
  );
  await yosys.runYosys(undefined, {}, { fetchProgress: () => undefined });
  return yosys;
}

async function run(yosys: Yosys, job: Job): Promise<Outcome> {
  const { files, written, reads, unmount } = mount(yosys, job);
  const messages: Uint8Array[] = [];
  let succeeded = true;
  let crash: string | undefined;
  try {
    // Warnings and errors arrive here even from a command that is kept out of the log.
    const stderr = (bytes: Uint8Array | null): void => void (bytes && messages.push(bytes.slice()));
    const options = { stdout: null, stderr, decodeASCII: false };
    await yosys.runYosys(['-Q', '-T', '-q', '-l', LOG_FILE, '-s', '/@script'], files, options);
  } catch (error) {
    succeeded = false;
    if (!(error instanceof yosys.Exit)) crash = String(error);
  } finally {
    unmount();
  }
  const output = succeeded ? written(OUTPUT_FILE) : '';
  const log = `${written(LOG_FILE)}\n${Buffer.concat(messages).toString()}`;
  return { succeeded, crash, log, output, lookups: [...reads.lookups] };
}

/** While Yosys runs, this thread cannot notice that the parent has gone; another one can. */
const WATCHDOG = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 1000)`;

new Worker(WATCHDOG, { eval: true }).unref();
const loading = loadYosys();
process.on('disconnect', () => process.exit());
process.on('message', (job: Job) => {
  void loading.then(async (yosys) => process.send?.(await run(yosys, job)));
});
