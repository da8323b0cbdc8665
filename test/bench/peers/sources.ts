// A design's sources as Verilog that the other simulators read.
import { writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { isNetlistFile } from '../../../src/main/engine/frontend/netlist-files.ts';
import { readText } from '../../../src/main/engine/system/text.ts';
import type { DesignSettings } from '../../../src/shared/project.ts';
import { run } from '../processes.ts';
import type { Subject } from '../subject.ts';

const OPERATORS: Record<string, string> = { AND: '&', NAND: '&', OR: '|', NOR: '|', XOR: '^', XNOR: '^' };
const INVERTING = ['NAND', 'NOR', 'XNOR', 'NOT'];

export const escaped = (name: string): string => `\\${name} `;

/** One continuous assignment for each gate of a .bench circuit. */
function gatesAsVerilog(text: string, { netlist, ports, clocks }: Subject): string {
  const declarations = ports.map(({ name, direction }) => `${direction} ${escaped(name)};`);
  const logic: string[] = [];
  for (const [, name, word, list] of text.replace(/#.*/g, '').matchAll(/([^\s=]+)\s*=\s*(\w+)\s*\((.*)\)/g)) {
    const [target, gate] = [escaped(name), word.toUpperCase()];
    const value = (list.match(/[^\s,]+/g) ?? []).map(escaped).join(`${OPERATORS[gate]} `);
    if (gate === 'DFF') {
      declarations.push(`reg ${target}= 0;`);
      logic.push(`always @(posedge ${escaped(clocks[0].name)}) ${target}<= ${value};`);
    } else {
      declarations.push(`wire ${target};`);
      logic.push(`assign ${target}= ${INVERTING.includes(gate) ? '~' : ''}(${value});`);
    }
  }
  const header = `module ${escaped(netlist.top)}(${ports.map(({ name }) => escaped(name)).join(', ')});`;
  return [header, ...declarations, ...logic, 'endmodule\n'].join('\n');
}

/** Netlists are converted into `folder`. */
export function verilogSources(subject: Subject, folder: string): Promise<string[]> {
  const convert = async (file: string, position: number): Promise<string> => {
    if (!isNetlistFile(file)) return file;
    const converted = join(folder, `netlist${position}.v`);
    if (extname(file) === '.bench') writeFileSync(converted, gatesAsVerilog(readText(file), subject));
    else await run('yosys', ['-q', '-o', converted, file]);
    return converted;
  };
  return Promise.all(subject.project.design.sources.map(convert));
}

/** Verilator, Icarus and Yosys spell these alike. */
export function preprocessorOptions(design: DesignSettings): string[] {
  return [
    ...[...new Set([...design.sources.map(dirname), ...design.includeDirs])].map((folder) => `-I${folder}`),
    ...Object.entries(design.defines).map(([name, value]) => `-D${name}=${value}`),
  ];
}
