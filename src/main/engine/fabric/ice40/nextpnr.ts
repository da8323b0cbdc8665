// Has nextpnr place and route a netlist, in a process of its own.
import { spawn } from 'node:child_process';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { nodeBinary } from '../../frontend/yosys/process.ts';
import { entryPoint } from '../../system/locations.ts';
import { nextpnrFolder } from './package.ts';
import type { Job, Message } from './protocol.ts';

export interface Request {
  flags: string[];
  netlist: string;
  pins?: { file: string; text: string };
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

const STAGES: [RegExp, string][] = [
  [/analytical placer|annealing placer/, 'Placing'],
  [/^Info: Routing/m, 'Routing'],
];

const CELL_NAMES: Record<string, string> = {
  ICESTORM_LC: 'logic cells',
  ICESTORM_RAM: 'memory blocks',
  SB_IO: 'pins',
};

function shortage(log: string, cell: string): string {
  const [, needed, total] = new RegExp(`${cell}: +(\\d+)/ *(\\d+)`).exec(log) ?? [];
  return `the design and its capture controller need ${needed} ${CELL_NAMES[cell] ?? cell}, and the device has ${total}; choose a larger one, or fewer trace buffers`;
}

/** What nextpnr says of the pin file has its line. */
function problemsIn(log: string, severity: Problem['severity'], pinFile?: string): Problem[] {
  return [...log.matchAll(new RegExp(`^${severity}: (.*)`, 'gim'))].flatMap(([, message]): Problem[] => {
    const [, cause, line] = /^(.*) \(on line (\d+)\)/.exec(message) ?? [];
    if (line) return [{ severity, file: pinFile, line: Number(line), message: cause }];
    const [, lack] = /no BELs remaining to implement cell type '(\w+)'/.exec(message) ?? [];
    if (lack) return [{ severity, message: shortage(log, lack) }];
    return severity === 'error' && !message.startsWith('Loading PCF')
      ? [{ severity, message: `nextpnr: ${message}` }]
      : [];
  });
}

export async function runNextpnr({
  flags,
  netlist,
  pins,
  signal,
  onStage,
}: Request): Promise<{ netlist: string; bitstream: Buffer; warnings: Problem[] }> {
  nextpnrFolder();
  const job: Job = {
    flags: [
      ...flags,
      '--json',
      'in.json',
      '--timing-allow-fail',
      '--pcf-allow-unconstrained',
      ...(pins ? ['--pcf', 'in.pcf'] : []),
    ],
    files: { 'in.json': netlist, 'in.pcf': pins?.text ?? '' },
  };
  const child = spawn(nodeBinary(), [entryPoint('nextpnr')], {
    ...{ signal, killSignal: 'SIGKILL', windowsHide: true },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  let [log, last]: [string, Message] = ['', {}];
  child.on('message', (message: Message) => {
    log += (last = message).log ?? '';
    for (const [pattern, stage] of STAGES) if (pattern.test(message.log ?? '')) onStage?.(stage);
  });
  child.send(job);
  await new Promise((resolve, reject) =>
    child.on('close', resolve).on('error', (error) => reject(signal?.reason ?? error)),
  );
  if (last.result)
    return {
      ...last.result,
      bitstream: Buffer.from(last.result.bitstream, 'base64'),
      warnings: problemsIn(log, 'warning', pins?.file),
    };
  const errors = problemsIn(log, 'error', pins?.file);
  throw errors.length > 0
    ? new InputError(errors)
    : new Error(`nextpnr stopped unexpectedly: ${last.failure || log.slice(-500)}`);
}
