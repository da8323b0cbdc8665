// `overscope overlay ports`
import { listPorts } from '../engine/link/serial.ts';
import type { OutputOptions } from './options.ts';
import { note, printJson, printTable } from './output.ts';

export async function portsCommand({ json }: OutputOptions): Promise<void> {
  const ports = await listPorts();
  if (json) return printJson({ ports });
  if (ports.length === 0) return note('There are no serial ports.');
  printTable(
    ports.map(({ path, manufacturer = '', serialNumber = '', vendorId, productId }) => [
      path,
      vendorId ? `${vendorId}:${productId}` : '',
      manufacturer,
      serialNumber,
    ]),
  );
}
