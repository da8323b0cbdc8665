// The Verilog that records an instance's ports as a VCD while Icarus runs a testbench.
//
// It writes the file itself, so that the testbench's own $dumpfile, $dumpvars and $dumpoff cannot affect it.
import { bitName } from '../../netlist/inputs.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { Clock } from '../../sim/clocks.ts';
import { timescaleOf, timescaleText } from '../../wave/timescale.ts';
import { portsOf } from '../dump/instance.ts';
import type { CompiledBench } from './compile.ts';

/** Ends a line of standard output as each cycle begins, and where the limit stops the testbench. */
export const [CYCLE_MARK, LIMIT_MARK] = ['\x01', '\x02'];

const quoted = (text: string): string =>
  `"${[...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')}"`;

export function recorderText(
  netlist: Netlist,
  { pin }: Clock,
  { instance, exponent }: CompiledBench,
  { dump, limit, dataFolders }: { dump: string; limit: number; dataFolders: string[] },
): string {
  const ports = portsOf(netlist);
  const reference = (name: string): string => `${instance.reference}.\\${name} `;
  const header = [
    `$timescale ${timescaleText(timescaleOf(exponent))} $end`,
    `$scope module ${instance.path} $end`,
    ...ports.map(({ name, width }, port) => `$var wire ${width} p${port} ${name} $end`),
    '$upscope $end $enddefinitions $end',
  ];
  const clockInput = pin && netlist.inputs[pin.input].name;
  const clock = clockInput && reference(clockInput) + bitName(netlist, pin).slice(clockInput.length);
  const inputs = netlist.inputs.map(({ name }) => reference(name));
  const cycle = clock ? `@(posedge ${clock}) if (${clock} === 1'b1)` : `@(${inputs.join(' or ') || 'file'})`;
  const watchers = ports.map(
    ({ name }, port) => `
  initial forever begin
    wait (file) $fstrobe(file, "#%0d b%b p${port}", $simtime, ${reference(name)});
    @(${reference(name)});
  end`,
  );
  // Icarus starts its roots in the order of their names, and the data folders must be known first.
  return `module \\!overscope ;
  integer file;
  reg [63:0] cycle = 0, began = 0;
  initial begin
    $readmempath(${quoted(dataFolders.join(':'))});
    file = $fopen(${quoted(dump)}, "w");
    ${header.map((line) => `$fdisplay(file, "%s", ${quoted(line)});`).join('\n    ')}
  end
  always ${cycle} if ($simtime > began) begin
    began = $simtime;
    cycle = cycle + 1;
    if (cycle <= 64'd${limit}) $strobe(${quoted(CYCLE_MARK)});
    else begin
      $display(${quoted(LIMIT_MARK)});
      $finish(0);
    end
  end${watchers.join('')}
endmodule
`;
}
