/** A script that assembles firmware: `node build-firmware.ts SOURCE.s OUTPUT.hex`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { buildFirmware } from './firmware.ts';

const [source, output] = process.argv.slice(2);
try {
  if (!source || !output) throw new Error('usage: build-firmware.ts SOURCE.s OUTPUT.hex');
  writeFileSync(output, buildFirmware(readFileSync(source, 'utf8')));
} catch (error) {
  process.stderr.write(`${error instanceof Error ? error.message : String(error)}\n`);
  process.exitCode = 2;
}
