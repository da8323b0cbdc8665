// Whether a design's ports fit a package, and which of them a pin file leaves for nextpnr to place.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { UART_PORTS } from '../../link/controller.ts';
import type { Netlist, Signal } from '../../netlist/netlist.ts';
import { listNames } from '../../stimulus/dump/instance.ts';
import { padNames } from './placed.ts';

/** The port comes after the options, of which those for pull-ups take a value. */
const SET_IO = /^[ \t]*set_io(?:[ \t]+(?:-pullup\w*[ \t]+\S+|-\S+))*[ \t]+(\S+)/gm;

const padsOf = ({ ports = [], signals }: Netlist): string[] => [
  ...ports.flatMap(({ path }) => padNames(path, (signals.get(path) as Signal).range)),
  UART_PORTS.rx,
  UART_PORTS.tx,
];

/** nextpnr would find out only after synthesis, and would name one cell. */
export function requirePins(netlist: Netlist, packageName: string, total: number): void {
  const { length } = padsOf(netlist);
  if (length > total)
    throw new InputError(
      `the design and the UART need ${length} pins, and the ${packageName} package has ${total}; choose a larger one`,
    );
}

/** On a real board, a pin that nextpnr chose may be wired to anything. */
export function unpinned(netlist: Netlist, pins?: { file: string; text: string }): Problem[] {
  const given = new Set(
    Array.from(pins?.text.replace(/#.*/g, '').matchAll(SET_IO) ?? [], ([, port]) => port),
  );
  const loose = padsOf(netlist).filter((name) => !given.has(name));
  const message = `${pins ? `${listNames(loose)} may be on any pin` : 'there is no pin file'}, so this is not safe to load on a real board`;
  return loose.length > 0 ? [{ severity: 'warning', file: pins?.file, message }] : [];
}
