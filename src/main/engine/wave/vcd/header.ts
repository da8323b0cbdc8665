// The declarations of a VCD file: scopes, variables and their identifier codes.
import type { ScopeInfo } from '../../../../shared/design.ts';
import type { Timebase } from '../../../../shared/wave.ts';
import { bitOffset, rangeText, rangeWidth, selectSignal, wholeMemory } from '../../netlist/names.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { timescaleOf, timescaleText } from '../timescale.ts';
import { identifierCode } from './codes.ts';

/** A value in the file. Aliases share one, and `signal` is the first of them. */
export interface Variable {
  signal: string;
  width: number;
  code: string;
}

export interface Header {
  text: string;
  variables: Variable[];
  /** One for each marker. No variable has them. */
  markerCodes: string[];
}

/** The variable that is high in each trigger cycle. */
export const MARKER = { scope: 'overscope', name: 'trigger' };
const LISTED_TRIGGERS = 100;

/** Indices stay bare, as in `lane[0]`. Spaces would end a name, so they cannot stay at all. */
export function escaped(name: string): string {
  return /^[a-z_][\w$]*(\[-?\d+\])*$/i.test(name) ? name : `\\${name.replace(/\s/g, '_')}`;
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Scopes with nothing declared in or below them are left out. */
function scopeLines(netlist: Netlist, declarations: Map<string, string[]>): string[] {
  const children = new Map<string, ScopeInfo[]>();
  for (const scope of netlist.scopes) if (scope.parent !== undefined) append(children, scope.parent, scope);
  const lines = (path: string, opening: string): string[] => {
    const below = (children.get(path) ?? []).flatMap((child) =>
      lines(child.path, `${child.module === undefined ? 'begin' : 'module'} ${escaped(child.name)}`),
    );
    const inside = (declarations.get(path) ?? []).concat(below);
    return inside.length > 0 ? [`$scope ${opening} $end`, ...inside, '$upscope $end'] : [];
  };
  return lines('', `module ${escaped(netlist.top)}`);
}

function triggerComment(triggers: readonly number[], { ticksPerCycle }: Timebase): string[] {
  if (triggers.length === 0) return [];
  const listed = triggers
    .slice(0, LISTED_TRIGGERS)
    .map((time) => `cycle ${Math.floor(time / ticksPerCycle)} (#${time})`);
  if (triggers.length > listed.length) listed.push(`and ${triggers.length - listed.length} more`);
  return [`$comment trigger at ${listed.join(', ')} $end`];
}

export function vcdHeader(
  netlist: Netlist,
  timebase: Timebase,
  signals: readonly string[],
  triggers: readonly number[],
  markers: readonly string[],
): Header {
  const variables = new Map<string, Variable>();
  const declarations = new Map<string, string[]>();
  for (const name of new Set(signals)) {
    const { signal, word, bits } = selectSignal(netlist, name);
    if (signal.kind === 'memory' && word === undefined) throw wholeMemory(signal);
    const range = bits ?? signal.range;
    const width = rangeWidth(range);
    const storage = signal.kind === 'memory' ? `${signal.memory}[${word}]` : signal.node;
    const identity = `${storage} ${bitOffset(signal.range, range.right)} ${width}`;
    const variable = variables.get(identity) ?? { signal: name, width, code: identifierCode(variables.size) };
    variables.set(identity, variable);

    const reference = escaped(word === undefined ? signal.name : `${signal.name}[${word}]`);
    const indices = signal.width === 1 && range.left === 0 ? '' : ` ${rangeText(range)}`;
    const type = signal.kind === 'wire' ? 'wire' : 'reg';
    append(declarations, signal.scope, `$var ${type} ${width} ${variable.code} ${reference}${indices} $end`);
  }
  const markerCodes = markers.map((_, marker) => identifierCode(variables.size + marker));
  const markerLines = markers.map((name, marker) => `$var wire 1 ${markerCodes[marker]} ${name} $end`);
  const lines = [
    '$version Overscope $end',
    `$timescale ${timescaleText(timescaleOf(timebase.exponent))} $end`,
    ...scopeLines(netlist, declarations),
    ...triggerComment(triggers, timebase),
    ...(markers.length > 0 ? [`$scope module ${MARKER.scope} $end`, ...markerLines, '$upscope $end'] : []),
    '$enddefinitions $end\n',
  ];
  return { text: lines.join('\n'), variables: [...variables.values()], markerCodes };
}
