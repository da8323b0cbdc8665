// Nets with several drivers that never let go. They are errors, unless nothing depends on them.
import { InputError, type Place, type Problem } from '../../../../shared/problem.ts';
import { isConstant, type Bit } from '../module.ts';
import { joinPath, type FlatCell, type FlatDesign } from './flatten.ts';
import { outputPorts } from './outputs.ts';

export interface Conflict {
  net: Bit;
  /** One for each driver. */
  places: (Place | undefined)[];
}

const INTEGER_WIDTH = 32;

/** `netOf` joins the two sides of inouts, and `sources` gives what drives a bit. */
export function reportConflicts(
  flat: FlatDesign,
  conflicts: Conflict[],
  netOf: (bit: Bit) => Bit,
  sources: (bit: Bit) => Bit[] | FlatCell,
  warnings: Problem[],
): void {
  const byNet = new Map(conflicts.map((conflict) => [conflict.net, conflict]));
  const conflictIn = (bits: Bit[]): Conflict[] => bits.flatMap((bit) => byNet.get(netOf(bit)) ?? []);
  const contested = new Set(flat.wires.filter(({ bits }) => conflictIn(bits).length > 0));

  const needed = new Set<Bit | FlatCell>(flat.cells.filter((cell) => outputPorts(cell).length === 0));
  for (const wire of flat.wires) {
    if (wire.direction || !contested.has(wire)) for (const bit of wire.bits) needed.add(bit);
  }
  for (const item of needed) {
    if (typeof item === 'number' && isConstant(item)) continue;
    const found = typeof item === 'number' ? sources(item) : Object.values(item.ports).flat();
    for (const each of Array.isArray(found) ? found : [found]) needed.add(each);
  }

  const errors: Problem[] = [];
  const reported = new Set<Conflict>();
  for (const { scope, name, bits, source } of contested) {
    const own = conflictIn(bits).filter((conflict) => !reported.has(conflict));
    if (own.length === 0) continue;
    for (const conflict of own) reported.add(conflict);
    const path = `"${joinPath(scope, name)}"`;
    const message = `${path} has ${own[0].places.length} drivers, and they are not tri-state`;
    if (own.some(({ net }) => needed.has(net))) {
      errors.push({ ...source, severity: 'error', message });
      for (const place of own[0].places) {
        if (place) errors.push({ ...place, severity: 'error', message: `${path} is driven here` });
      }
      // Several blocks often share one integer as the counter of their loops, which does no harm.
    } else if (bits.length !== INTEGER_WIDTH) warnings.push({ ...source, severity: 'warning', message });
  }
  if (errors.length > 0) throw new InputError(errors);
  const nameless = conflicts.find((conflict) => !reported.has(conflict) && needed.has(conflict.net));
  if (nameless)
    throw new InputError('a net has several drivers, and they are not tri-state', nameless.places[0]);
}
