// The models that Yosys has of FPGA primitives. They are fetched only for a design with an unknown module.
import { runYosys } from '../yosys/process.ts';
import { OUTPUT_FILE } from '../yosys/protocol.ts';

export interface Family {
  name: string;
  /** Verilog. */
  models: string;
  modelled: Set<string>;
  /** Primitives whose ports Yosys knows, but not their behaviour. */
  hollow: Set<string>;
}

const FILES = [
  { name: 'iCE40', models: ['ice40/cells_sim.v'], hollow: [] },
  { name: 'Xilinx', models: ['xilinx/cells_sim.v'], hollow: ['xilinx/cells_xtra.v'] },
  {
    name: 'ECP5',
    models: ['common_sim.vh', 'ccu2c_sim.vh', 'cells_ff.vh', 'cells_io.vh', 'cells_sim.v'].map(
      (file) => `ecp5/${file}`,
    ),
    hollow: ['ecp5/cells_bb.v'],
  },
];
const SEPARATOR = '\n@separator\n';

/** Includes, hints for timing, and a loop that fills a RAM with x at power-off and takes Yosys many minutes. */
const UNWANTED = /^`include.*|\(\* abc9_.*?\*\)|always @\(negedge POWEROFF\)[^]*?\bend\b/gm;

const moduleNames = (text: string): Set<string> =>
  new Set(Array.from(text.matchAll(/^(?:\(\*.*\*\)\s*)?module\s+(\w+)/gm), ([, name]) => name));

/** Some models have only ports and timing. One with behaviour assigns, or connects the ports of an instance. */
function withBehaviour(models: string): Set<string> {
  const modules = models.replace(/\/\/.*|\bspecify\b[^]*?\bendspecify\b/g, '').split(/\bendmodule\b/);
  return moduleNames(modules.filter((text) => /\b(assign|always)\b|\.\w+\s*\(/.test(text)).join('\n'));
}

let families: Family[] | undefined;

async function loadFamilies(signal?: AbortSignal): Promise<Family[]> {
  const script = FILES.flatMap(({ models, hollow }) => [models, hollow])
    .flatMap((files) => [...files.map((file) => `+/${file}`), '/@separator'])
    .map((file) => `write_file ${OUTPUT_FILE} ${file}\n`)
    .join('');
  const job = { script, generated: { '@separator': SEPARATOR }, texts: {}, pathParts: [], dataFolders: [] };
  const { succeeded, log, output } = await runYosys(job, signal);
  if (!succeeded) throw new Error(`Yosys did not give its models of primitives\n${log}`);
  const texts = output.split(SEPARATOR);
  return FILES.map(({ name }, index) => {
    const models = texts[2 * index].replace(UNWANTED, '');
    const modelled = withBehaviour(models);
    const hollow = [...moduleNames(models + texts[2 * index + 1])].filter((each) => !modelled.has(each));
    return { name, models, modelled, hollow: new Set(hollow) };
  });
}

/** The family that has most of the names. ECP5 and Xilinx share a few, whose output is `Z` only on ECP5. */
export async function findFamily(
  names: string[],
  hasPortZ: boolean,
  signal?: AbortSignal,
): Promise<Family | undefined> {
  // Every primitive's name starts with a capital.
  if (!names.some((name) => /^[A-Z]/.test(name))) return undefined;
  families ??= await loadFamilies(signal);
  const score = ({ name, modelled, hollow }: Family): number =>
    names.filter((each) => modelled.has(each) || hollow.has(each)).length +
    (name === 'ECP5' && hasPortZ ? 0.5 : 0);
  const best = families.reduce((one, other) => (score(other) > score(one) ? other : one));
  return score(best) >= 1 ? best : undefined;
}
