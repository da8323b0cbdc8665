// Hardening's entrance: from a netlist and a scheme to Verilog, and what it cost.
import { formatQuantity } from '../../../shared/format.ts';
import { parseScheme, type HardenSettings, type HardenSummary, type Scheme } from '../../../shared/harden.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { Identifiers } from '../netlist/verilog.ts';
import { refuseToReplace, replaceFile } from '../system/replace-file.ts';
import { areaOf } from './area.ts';
import { matchState } from './choose.ts';
import { describe } from './describe.ts';
import { multiplex } from './multiplex.ts';
import { duplicate, triplicate } from './redundancy.ts';
import { coneOf, inputsOfMemory, outputsOf, pathsOf, type Schematic } from './schematic.ts';
import { isPlainName, verilogOf } from './write.ts';

export interface Hardened extends HardenSummary {
  verilog: string;
  warnings: Problem[];
}

const MISMATCH = 'dwc_mismatch';

/** It needs no design, so a mistake need not wait for one. */
export function checkHardening({ scheme: text, protect, mismatchPort }: HardenSettings): Scheme {
  const scheme = parseScheme(text);
  if (protect && scheme.kind !== 'tmr') throw new InputError('only tmr can protect a part of a design');
  if (mismatchPort === undefined) return scheme;
  if (scheme.kind !== 'dwc') throw new InputError('only dwc has a mismatch to put on a port');
  if (!isPlainName(mismatchPort)) throw new InputError(`"${mismatchPort}" cannot be the name of a port`);
  return scheme;
}

function mismatchName({ ports }: Schematic, port: string | undefined): string {
  if (ports.some(({ name }) => name === port))
    throw new InputError(`the design already has a port "${port}"`);
  const identifiers = new Identifiers();
  for (const { name } of ports) identifiers.from(name);
  return port ?? identifiers.from(MISMATCH);
}

/** A register without a name, which only `$strobe` or the like read, is of no use once they are gone. */
function withoutScaffolding(schematic: Schematic): Schematic {
  const named = schematic.storage.flatMap(({ path, stored }) => (path === undefined ? [] : stored));
  const written = schematic.memories.flatMap(inputsOfMemory);
  const needed = coneOf(schematic, [...outputsOf(schematic), ...named, ...written], true);
  return { ...schematic, storage: schematic.storage.filter(({ stored }) => needed.has(stored)) };
}

function warningsOf({ effects }: Netlist): Problem[] {
  if (effects.length === 0) return [];
  const message = `the hardened design leaves out ${formatQuantity(effects.length, 'statement')} for simulation only, such as $display, $finish and assertions`;
  return [{ ...effects[0].source, severity: 'warning', message }];
}

export function hardenNetlist(netlist: Netlist, settings: HardenSettings): Hardened {
  const scheme = checkHardening(settings);
  const { protect, mismatchPort, seed } = settings;
  const { top } = netlist;
  const original = withoutScaffolding(describe(netlist));
  const before = areaOf(original);
  const chosen = protect && matchState(original, protect);
  const paths = pathsOf(chosen ?? [...original.storage, ...original.memories]);
  const mismatch = scheme.kind === 'dwc' ? mismatchName(original, mismatchPort) : undefined;

  let hardened: Schematic;
  let about: string[];
  if (scheme.kind === 'mux') {
    hardened = multiplex(original, scheme.wires, scheme.interval, seed);
    about = [
      `Each gate is a bundle of ${scheme.wires}, restored after ${formatQuantity(scheme.interval, 'level')} of gates. The seed is ${seed}.`,
    ];
  } else if (mismatch !== undefined) {
    hardened = duplicate(original, mismatch, mismatchPort !== undefined);
    about = [`There are two copies, and ${mismatch} is 1 while their registers or outputs differ.`];
  } else {
    hardened = triplicate(original, chosen);
    about = chosen
      ? [
          'These have three copies, each read through a voter of its own:',
          ...paths.map((path) => `  ${path}`),
        ]
      : ['There are three copies, and each reads the state through voters of its own.'];
  }
  return {
    top,
    scheme: settings.scheme,
    protected: paths,
    mismatch,
    area: { before, after: areaOf(hardened) },
    verilog: verilogOf(hardened, [`${top}, hardened by Overscope with ${settings.scheme}.`, ...about]),
    warnings: warningsOf(netlist),
  };
}

/** `sources` are the files that the design was read from, and none of them is replaced. */
export async function writeHardened(file: string, verilog: string, sources: string[]): Promise<void> {
  if (!/\.s?v$/i.test(file)) throw new InputError('a hardened design is written as .v', { file });
  refuseToReplace(file, sources);
  await replaceFile(file, async (write) => write(Buffer.from(verilog)));
}
