// Builds a design for Verilator, CXXRTL or Icarus.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { DesignSettings } from '../../../src/shared/project.ts';
import { NotMeasured, output, run } from '../processes.ts';
import type { Subject } from '../subject.ts';
import { compiledDriver, verilogDriver } from './drivers.ts';
import { preprocessorOptions, verilogSources } from './sources.ts';
import { upsetDriver, upsetInjector } from './upsets.ts';
import { WRAPPER, writeWrapper } from './wrapper.ts';

export const PEERS = { verilator: 'Verilator', cxxrtl: 'CXXRTL', icarus: 'Icarus' };
export type Peer = keyof typeof PEERS;

/** A program and its first arguments. */
export type Command = string[];

interface Job {
  subject: Subject;
  folder: string;
  sources: string[];
  deadline: number;
}

const VERILATOR_BINDING = `#include "V${WRAPPER}.h"
using Model = V${WRAPPER};
double sc_time_stamp() { return 0; }
#define SET(port, level) model.port = (level)
#define EVALUATE() model.eval()
#define SAMPLED(word) model.sampled[word]`;

const CXXRTL_BINDING = `#include "model.cpp"
using Model = cxxrtl_design::p_${WRAPPER};
#define SET(port, level) model.p_##port.set<bool>(level)
#define EVALUATE() model.step()
#define SAMPLED(word) model.p_sampled.curr.data[word]`;

function write(folder: string, name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function verilator(
  { subject, folder, sources, deadline }: Job,
  main = compiledDriver(subject, VERILATOR_BINDING),
): Promise<Command> {
  const driver = write(folder, 'driver.cpp', main);
  const options = [
    ...'--cc --exe --build -O3 --x-assign fast --x-initial fast --noassert --no-timing'.split(' '),
    ...'-Wno-fatal -Wno-lint -Wno-style --timescale 1ns/1ps -CFLAGS -march=native'.split(' '),
    // Start-up code stays unoptimised, as is Verilator's default: more would only lengthen its build.
    ...['-MAKEFLAGS', 'OPT_FAST=-O3 OPT_GLOBAL=-O3 OBJCACHE=', '-j', String(availableParallelism())],
    ...['--top-module', WRAPPER, '--Mdir', join(folder, 'objects'), '-o', 'model'],
  ];
  await run('verilator', [...options, ...preprocessorOptions(subject.project.design), ...sources, driver], {
    deadline,
  });
  return [join(folder, 'objects', 'model')];
}

/** Verilator again, as a program that injects upsets. */
function upsets(job: Job): Promise<Command> {
  const { subject, folder, sources } = job;
  const injector = write(folder, 'injector.sv', upsetInjector(subject));
  return verilator(
    { ...job, sources: ['-Wno-BLKANDNBLK', ...sources, injector] },
    upsetDriver(subject, VERILATOR_BINDING),
  );
}

/** The Yosys command that reads a design. */
export function yosysRead(design: DesignSettings, sources: string[]): string {
  return `read_verilog -sv ${preprocessorOptions(design).join(' ')} ${sources.map((file) => `"${file}"`).join(' ')}`;
}

async function cxxrtl({ subject, folder, sources, deadline }: Job): Promise<Command> {
  const headers = join(await output('yosys-config', ['--datdir']), 'include');
  const script = [
    yosysRead(subject.project.design, sources),
    `hierarchy -top ${WRAPPER}; proc; flatten; opt`,
    `write_cxxrtl -g0 "${join(folder, 'model.cpp')}"`,
  ];
  await run('yosys', ['-q', '-p', script.join('; ')], { cwd: subject.folder, deadline });
  const driver = write(folder, 'driver.cpp', compiledDriver(subject, CXXRTL_BINDING));
  const includes = [headers, join(headers, 'backends/cxxrtl/runtime')].map((path) => `-I${path}`);
  const model = join(folder, 'model');
  await run('g++', ['-O3', '-march=native', '-DNDEBUG', ...includes, driver, '-o', model], { deadline });
  return [model];
}

async function icarus({ subject, folder, sources, deadline }: Job): Promise<Command> {
  const driver = write(folder, 'driver.v', verilogDriver(subject));
  const model = join(folder, 'model.vvp');
  const options = [
    '-g2012',
    '-s',
    'BenchDriver',
    '-o',
    model,
    ...preprocessorOptions(subject.project.design),
  ];
  await run('iverilog', [...options, driver, ...sources], { deadline });
  return ['vvp', '-n', model];
}

const BUILDERS = { verilator, cxxrtl, icarus, upsets };
type Build = keyof typeof BUILDERS;

export async function buildPeer(
  peer: Build,
  subject: Subject,
  folder: string,
  limit = Infinity,
): Promise<Command> {
  mkdirSync(folder, { recursive: true });
  const sources = [...(await verilogSources(subject, folder)), writeWrapper(subject, folder)];
  const deadline = performance.now() + 1000 * limit;
  try {
    return await BUILDERS[peer]({ subject, folder, sources, deadline });
  } catch (error) {
    if (performance.now() < deadline) throw error;
    throw new NotMeasured(`its build takes over ${limit} s`);
  }
}

/** Builds below `root`, unless the same files and settings have been built there by the same harness. */
export async function keptPeer(peer: Build, subject: Subject, root: string, limit: number): Promise<Command> {
  const { design, run: settings } = subject.project;
  const harness = readdirSync(import.meta.dirname).map((name) => join(import.meta.dirname, name));
  const table = settings.stimulus && settings.stimulus !== 'random' ? [settings.stimulus] : [];
  const hash = createHash('sha256').update(JSON.stringify([design, settings]));
  for (const file of [...[...subject.files].sort(), ...table, ...harness]) hash.update(readFileSync(file));

  const folder = join(root, `${subject.name.replace(/\W/g, '_')}-${peer}-${hash.digest('hex').slice(0, 8)}`);
  const record = join(folder, 'command.json');
  if (!existsSync(record))
    writeFileSync(record, JSON.stringify(await buildPeer(peer, subject, folder, limit)));
  return JSON.parse(readFileSync(record, 'utf8')) as Command;
}
