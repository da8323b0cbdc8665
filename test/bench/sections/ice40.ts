// The soc example on an iCE40 HX8K: how much can be traced, and a new bitstream beside Yosys and nextpnr.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf } from '../../../src/main/engine/fabric/ice40/bitstream.ts';
import { loadOverlay, saveOverlay } from '../../../src/main/engine/overlay/store.ts';
import { summarise } from '../../../src/main/engine/overlay/summary.ts';
import { takeTurn } from '../../../src/main/engine/overlay/turn.ts';
import { randomSource, shuffled } from '../../../src/main/engine/system/random.ts';
import { formatDelay, type OverlaySummary, type RegisterNames } from '../../../src/shared/overlay.ts';
import { namesIn, overlayOf, timed } from '../circuits.ts';
import { figure, median, paragraphs, percent, verdict, whole } from '../report.ts';

const [RATIO_TARGET, CONNECTED_TARGET, NAMED_TARGET] = [50, 0.998, 0.95];
const [TURNS, SIGNALS] = [21, 8];

export interface Ice40Figures {
  summary: OverlaySummary;
  /** In milliseconds. */
  opening: number;
  turns: number[];
  /** In nanoseconds, after each turn. */
  criticalPaths: number[];
}

export async function measureIce40(scratch: string): Promise<Ice40Figures> {
  const folder = join(scratch, 'hx8k');
  await saveOverlay(folder, await overlayOf('soc', { device: 'ice40-hx8k' }));
  const [opening, overlay] = timed(() => loadOverlay(folder));
  const [registers, random] = [namesIn(overlay, 'register'), randomSource(1)];
  const turns = Array.from({ length: TURNS }, (_, index) => {
    const trigger = {
      name: '',
      condition: `rose(dma.idle) then cpu.pc == ${4 * index} within 50`,
      depth: 256,
      pre: 128,
    };
    const signals = shuffled(registers, random, SIGNALS);
    return timed(() => {
      const { bits, report } = takeTurn(overlay, { signals, trigger });
      writeFileSync(join(folder, 'turn.bin'), fileOf(bits));
      return report.criticalPath;
    });
  });
  return {
    summary: summarise(overlay),
    opening,
    turns: turns.map(([time]) => time),
    criticalPaths: turns.map(([, path]) => path),
  };
}

export function describeIce40({ summary, opening, turns, criticalPaths }: Ice40Figures): string {
  const { signals, connected, milliseconds, criticalPath, usage } = summary;
  const { total, unnamed } = summary.registers as RegisterNames;
  const [named, typical] = [total - unnamed.length, median(turns)];
  return paragraphs(
    '### iCE40',
    `soc and the controller take ${whole(usage.elements.used)} cells of an HX8K. ${whole(connected)} of ${whole(signals)} signals can be traced ` +
      `(${percent(connected / signals)}: ${verdict(connected / signals >= CONNECTED_TARGET)}), and ${named} of ${total} flip-flops keep their names ` +
      `(${percent(named / total)}: ${verdict(named / total >= NAMED_TARGET)}).`,
    `Yosys and nextpnr take ${figure(milliseconds.compile / 1000)} s. A new .bin for ${SIGNALS} registers and a sequential trigger takes ${figure(typical)} ms, and ` +
      `${figure(Math.max(...turns))} ms at worst: ${whole(milliseconds.compile / typical)}x faster (target ${RATIO_TARGET}x: ${verdict(milliseconds.compile / typical >= RATIO_TARGET)}). ` +
      `With the ${figure(opening)} ms that it takes to open the overlay, it is ${whole(milliseconds.compile / (opening + typical))}x.`,
    `The critical path is ${formatDelay(criticalPath.circuit)} before, ${formatDelay(Math.max(...criticalPaths), criticalPath.circuit)} after the worst of these turns, ` +
      `and ${formatDelay(criticalPath.network, criticalPath.circuit)} with the slowest probe of all.`,
  );
}
