// Which ports of a cell it drives.
import type { Cell } from '../module.ts';

const OUTPUTS: Record<string, string[] | undefined> = {
  $alu: ['X', 'Y', 'CO'],
  $fa: ['X', 'Y'],
  $lcu: ['CO'],
  $memrd: ['DATA'],
  $memrd_v2: ['DATA'],
  $mem: ['RD_DATA'],
  $mem_v2: ['RD_DATA'],
};
const LOGIC = ['Y'];
const STORAGE = ['Q'];

export function outputPorts({ type, ports }: Cell): string[] {
  const special = OUTPUTS[type];
  if (special) return special.filter((port) => port in ports);
  return 'Y' in ports ? LOGIC : 'Q' in ports ? STORAGE : [];
}
