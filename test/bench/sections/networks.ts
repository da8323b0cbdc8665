// The trace network on the papers' device, and least channel widths beside those of Rubin and DeHon.
import { FOUR_INPUT } from '../../../src/main/engine/fabric/island/architecture.ts';
import { leastChannelWidth } from '../../../src/main/engine/fabric/island/implement.ts';
import { layOut } from '../../../src/main/engine/fabric/island/layout.ts';
import { lowerToGates } from '../../../src/main/engine/fabric/synthesis/design.ts';
import { mapDesign } from '../../../src/main/engine/fabric/synthesis/map.ts';
import { matchSignalsToPins } from '../../../src/main/engine/overlay/network/matching.ts';
import { pathsFor } from '../../../src/main/engine/overlay/selection.ts';
import { summarise } from '../../../src/main/engine/overlay/summary.ts';
import { randomSource, shuffled } from '../../../src/main/engine/system/random.ts';
import { finished } from '../../../src/main/engine/system/steps.ts';
import { formatDelay, type OverlaySummary } from '../../../src/shared/overlay.ts';
import { openCircuit, overlayOf, type MCNC } from '../circuits.ts';
import { paragraphs, percent, progress, table, verdict, whole } from '../report.ts';

const CONNECTED_TARGET = 0.998;
const [SELECTED_SHARE, SELECTIONS] = [0.8, 200];
/** Tables 1 and 3 of "Choose-Your-Own-Adventure Routing". */
const PUBLISHED = {
  tseng: { connections: 2069, luts: 1064, side: 17, width: 29 },
  diffeq: { connections: 2987, luts: 1516, side: 20, width: 32 },
  des: { connections: 3612, luts: 1660, side: 32, width: 28 },
  s38417: { connections: 12284, luts: 6440, side: 41, width: 38 },
  clma: { connections: 18266, luts: 8548, side: 47, width: 58 },
};

/** The share of signals that were carried, and of selections that were carried in full. */
type Carried = [signals: number, selections: number];

export interface NetworkFigures {
  name: string;
  summary: OverlaySummary;
  trees: Carried;
  detours: Carried;
}

export interface WidthFigures {
  name: (typeof MCNC)[number];
  elements: number;
  /** From one block to another. */
  connections: number;
  side: number;
  width: number;
}

export async function measureNetwork(name: string): Promise<NetworkFigures> {
  const overlay = await overlayOf(name, { tight: true, keep: 'registers' });
  const [[domain], random] = [overlay.domains, randomSource(1)];
  const size = Math.round(SELECTED_SHARE * domain.reach.pinCount);
  const selections = Array.from({ length: SELECTIONS }, () => shuffled(domain.signals, random, size));
  const carried = (count: (signals: number[]) => number): Carried => {
    const counts = selections.map(count);
    return [
      counts.reduce((sum, each) => sum + each) / size / SELECTIONS,
      counts.filter((each) => each === size).length / SELECTIONS,
    ];
  };
  return {
    name,
    summary: summarise(overlay),
    trees: carried((signals) => matchSignalsToPins(domain.reach, signals).filter((pin) => pin >= 0).length),
    detours: carried((signals) => pathsFor(overlay, domain, signals).filter(Boolean).length),
  };
}

export async function measureWidth(name: WidthFigures['name']): Promise<WidthFigures> {
  progress(`${name}: finding the least channel width`);
  const design = lowerToGates((await openCircuit(name)).netlist);
  // Every net is a boundary, so the LUTs are those of the file.
  const logic = await mapDesign(design, {
    lutSize: FOUR_INPUT.lutSize,
    boundaries: [...design.names.values()].flat(),
  });
  const layout = finished(layOut(logic, { architecture: FOUR_INPUT, fillsClusters: true, seed: 1 }));
  return {
    name,
    elements: logic.elements.length,
    connections: [...layout.packed.readersOf.values()].flat().length,
    side: layout.side,
    width: finished(leastChannelWidth(layout)) ?? NaN,
  };
}

const describeCarried = ([signals, selections]: Carried): string =>
  `${percent(signals)}, ${percent(selections, 1)}`;

export function describeNetworks(networks: NetworkFigures[], widths: WidthFigures[]): string {
  const rows = (cells: (summary: OverlaySummary, own: NetworkFigures) => (string | number)[]): string[][] =>
    networks.map((own) => [own.name, ...cells(own.summary, own).map(String)]);
  const growth = networks.reduce(
    (product, { summary: { criticalPath } }) => (product * criticalPath.network) / criticalPath.circuit,
    1,
  );
  return paragraphs(
    '### Trace networks',
    table(
      [
        'Circuit',
        'Side',
        'Least width',
        'Width',
        'Signals',
        'Left out',
        'Pins',
        'Least trees',
        'Mean trees',
        'Connected',
      ],
      rows(({ side, leastChannelWidth: least, channelWidth, signals, connected, pins, connectivity }) => [
        ...[
          side,
          least as number,
          channelWidth,
          whole(signals),
          signals - connected,
          pins,
          connectivity.least,
          connectivity.mean.toFixed(1),
        ],
        `${percent(connected / signals)}, ${verdict(connected / signals >= CONNECTED_TARGET)}`,
      ]),
    ),
    `Of ${SELECTIONS} random selections of ${100 * SELECTED_SHARE}% of the pins: the share of signals carried, and of selections carried in full.`,
    table(
      ['Circuit', 'By matching', 'With detours', 'Critical path', 'With the slowest probe', 'Compile time'],
      rows(({ criticalPath: { circuit, network }, milliseconds }, { trees, detours }) => [
        ...[
          describeCarried(trees),
          describeCarried(detours),
          formatDelay(circuit),
          formatDelay(network, circuit),
        ],
        `+${Math.round((100 * milliseconds.overlay) / milliseconds.compile)}%`,
      ]),
    ),
    `The slowest probe adds ${percent(growth ** (1 / networks.length) - 1, 1)} to the critical path, as a geometric mean.`,
    '### Least channel widths',
    table(
      ['Circuit', 'Elements', "Paper's", 'Connections', "Paper's", 'Side', "Paper's", 'Width', "Paper's"],
      widths.map(({ name, elements, connections, side, width }) => [
        name,
        ...[
          elements,
          PUBLISHED[name].luts,
          connections,
          PUBLISHED[name].connections,
          side,
          PUBLISHED[name].side,
          width,
          PUBLISHED[name].width,
        ].map(whole),
      ]),
    ),
  );
}
