// The scripts for Yosys's two readers of Verilog. Nothing that a user typed is ever part of one.
import { OUTPUT_FILE, type Job } from '../yosys/protocol.ts';
import type { SourceFile } from './source-file.ts';
import type { Survey } from './survey.ts';

/** `flatSlang` gives up the modules' boundaries, so that a name can reach into another instance. */
export type Reader = 'verilog' | 'oldVerilog' | 'slang' | 'flatSlang';

/** `read_verilog` is given a module that instantiates the top, since only so do parameters keep their types. */
export const WRAPPER = 'overscope$root';

const SLANG_OPTIONS = [
  '-j 1 --single-unit --no-proc --no-synthesis-define --no-default-translate-off-format --ignore-timing',
  '--compat vcs --allow-use-before-declare --allow-dual-edge-ff --timescale 1ns/1ps --error-limit 30',
  '--unroll-limit 10000000 --max-generate-steps 10000000 --max-constexpr-steps 100000000',
].join(' ');

const NAMED_WIRES = 'w:* w:$* %d';

/** The passes of `proc`, with buffers before the two that would put any alias of a wire in its place. */
const KEEPING_WIRES = [
  ...[
    'proc_clean',
    'proc_rmdead',
    `insbuf ${NAMED_WIRES}`,
    'proc_prune',
    'proc_init',
    'proc_arst',
    'proc_mux',
  ],
  ...['proc_dlatch', `insbuf ${NAMED_WIRES}`, 'proc_dff', 'proc_memwr', 'proc_clean'],
];

/**
 * `proc` rewrites every mux on the way to a latch, so those that drive a named wire are hidden from it. So are
 * powers, which it folds into a reset's value as unsigned unless both operands are signed.
 */
const processes = (
  keepWires: boolean,
): string => `chtype -map $mux overscope$mux ${NAMED_WIRES} %a %ci*:+$mux[A,B,Y]
chtype -map $pow overscope$pow
${(keepWires ? KEEPING_WIRES : ['proc -norom -noopt']).map((pass) => `tee -q ${pass}`).join('\n')}
chtype -map overscope$pow $pow
chtype -map overscope$mux $mux`;

/** For slang's file of options, in which only double quotes and backslashes are special within double quotes. */
const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export function makeJob(
  reader: Reader,
  survey: Survey,
  parameters: [name: string, value: string][],
  keepWires = false,
): Job {
  const { paths, roots, files, searchFolders, top } = survey;
  const generated: Job['generated'] = {};
  const nameOf = (file: SourceFile, index: number): string => {
    if (file.path !== undefined) return paths.virtual(file.path);
    generated[`@text${index}`] = file.edited();
    return `/@text${index}`;
  };
  const inputs = [...searchFolders.map((folder) => `-I${paths.virtual(folder)}`), ...roots.map(nameOf)].join(
    ' ',
  );

  let read: string;
  if (reader === 'slang' || reader === 'flatSlang') {
    const overrides = parameters.map(([name, value]) => `-G ${quoted(`${name}=${value}`)}`);
    // The models of primitives are written for `read_verilog`, which is given them afterwards.
    const boxes = survey.primitives.map((name) => `--blackboxed-module ${name}`);
    generated['@options'] = [...(top ? [`--top ${quoted(top.name)}`] : []), ...overrides, ...boxes].join(
      '\n',
    );
    const hierarchy = reader === 'slang' ? '--best-effort-hierarchy' : '';
    read = `read_slang ${SLANG_OPTIONS} ${hierarchy} -f /@options ${inputs}`;
  } else {
    const overrides = parameters.map(([name, value]) => `.${name}(${value})`).join(', ');
    generated['@wrapper'] =
      `module ${WRAPPER}; \\${top?.name} ${overrides && `#(${overrides})`} top (); endmodule\n`;
    const options = `${reader === 'verilog' ? '-sv' : ''} -defer -nosynthesis -noblackbox -nowb -nodisplay`;
    read = `read_verilog ${options} ${inputs} /@wrapper\nhierarchy -check -top ${WRAPPER}`;
  }
  return {
    // Without `tribuf`, `proc` drops the z from a mux that feeds a latch.
    script: `${read}\ntribuf\n${processes(keepWires && /verilog/i.test(reader))}\nwrite_rtlil ${OUTPUT_FILE}\n`,
    generated,
    texts: Object.fromEntries([...files].map(([path, file]) => [path, file.edited()])),
    pathParts: paths.parts,
    dataFolders: searchFolders,
  };
}
