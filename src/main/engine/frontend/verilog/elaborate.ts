// Elaborates Verilog with Yosys.
import { dirname } from 'node:path';
import { InputError } from '../../../../shared/problem.ts';
import type { DesignSettings } from '../../../../shared/project.ts';
import { readRtlil } from '../formats/rtlil.ts';
import type { Module, Modules } from '../module.ts';
import type { Reads } from '../reads.ts';
import { VirtualPaths } from '../yosys/paths.ts';
import { runYosys } from '../yosys/process.ts';
import { OUTPUT_FILE } from '../yosys/protocol.ts';

export async function elaborateVerilog(
  settings: DesignSettings,
  reads: Reads,
  signal?: AbortSignal,
): Promise<[Modules, Module]> {
  const paths = new VirtualPaths();
  const texts = Object.fromEntries(settings.sources.map((file) => [file, reads.text(file)]));
  const all = Object.values(texts)
    .join('\n')
    .replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const top =
    settings.top ??
    [...all.matchAll(/\bmodule\s+(\w+)/g)]
      .map((match) => match[1])
      .find((name) => !new RegExp(`(?<!module\\s+)\\b${name}\\s+[#\\w]`).test(all));
  const overrides = Object.entries(settings.parameters).map(([name, value]) => `.${name}(${value})`);
  const defines = Object.entries(settings.defines).map(([name, value]) => `\`define ${name} ${value}\n`);
  const prelude = `${defines.join('')}module overscope_root; ${top} ${overrides.length ? `#(${overrides.join()})` : ''} top(); endmodule\n`;
  const includes = settings.includeDirs.map((folder) => `-I${paths.virtual(folder)}`);
  const files = settings.sources.map((file) => paths.virtual(file));
  const script = `read_verilog -sv -defer -noblackbox -nodisplay ${includes.join(' ')} /@prelude ${files.join(' ')}
hierarchy -check -top overscope_root
proc -norom -noopt
write_rtlil ${OUTPUT_FILE}
`;
  const dataFolders = [...settings.sources.map(dirname), ...settings.includeDirs, process.cwd()];
  const outcome = await runYosys(
    { script, generated: { '@prelude': prelude }, texts, pathParts: paths.parts, dataFolders },
    signal,
  );
  for (const [path, digest] of outcome.lookups) reads.lookups.set(path, digest);
  if (!outcome.succeeded) {
    const [, file, line, message] = /^(?:(.*?):(\d+)\S* )?ERROR: (.*)/m.exec(outcome.log) ?? [];
    throw new InputError(
      message ?? outcome.crash,
      file ? { file: paths.real(file), line: Number(line) } : {},
    );
  }
  const modules = readRtlil(outcome.output, (file, line, column) => ({
    file: paths.real(file),
    line,
    column,
  }));
  const root = modules.get('overscope_root') as Module;
  return [modules, modules.get(root.cells[0].type) as Module];
}
