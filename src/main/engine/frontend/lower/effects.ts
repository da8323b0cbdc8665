// `$print` and `$check` cells: what a design displays, asserts, and finishes with.
import { InputError } from '../../../../shared/problem.ts';
import type { Edge, Effect, Field, NodeId } from '../../netlist/netlist.ts';
import { mark, TASK_MARKS, WIDTH_MARK } from '../markers.ts';
import { ONE, parameterBits, parameterFlag, ZERO, type Bit } from '../module.ts';
import type { Draft } from './draft.ts';
import type { FlatCell } from './flatten.ts';
import type { DraftRegister } from './registers.ts';

/** A doubled brace, or a field: bits, justification, padding, width, style and signedness. */
const FORMAT_PART = /\{\{|\}\}|\{(\d+):(?:([<>=])([ 0]?)(\d*))?([a-zA-Z])[-+ #_]*([su]?)\}|[^{}]+|[{}]/g;

const STYLES: Record<string, Field['style'] | undefined> = {
  b: 'binary',
  o: 'octal',
  d: 'decimal',
  h: 'hex',
  H: 'upperHex',
  c: 'string',
  U: 'string',
  t: 'time',
  r: 'time',
};

export const isEffectCell = ({ type }: FlatCell): boolean => /^\$(print|check|assert|assume)$/.test(type);

/** Takes its values from the front of `remaining`. */
function parseFormat(
  draft: Draft,
  cell: FlatCell,
  text: string,
  remaining: Bit[],
): Pick<Effect, 'format' | 'values'> {
  const format: Effect['format'] = [];
  const values: NodeId[] = [];
  for (const [part, size, justify, padding, width, letter, sign] of text.matchAll(FORMAT_PART)) {
    if (!letter) {
      format.push(part === '{{' || part === '}}' ? part[0] : part);
      continue;
    }
    const before = format.at(-1);
    const asked = typeof before === 'string' ? WIDTH_MARK.exec(before) : null;
    if (asked) format[format.length - 1] = asked.input.slice(0, asked.index);
    const style = STYLES[letter];
    if (!style) throw new InputError(`cannot display the format "${part}"`, cell.source);
    const bits = remaining.splice(0, Number(size));
    if (style !== 'time') values.push(draft.word(bits));
    format.push({
      style,
      signed: sign === 's',
      width: Number(asked?.[1] ?? (width || 0)),
      padding: padding === '0' ? '0' : ' ',
      justify: justify === '<' ? 'left' : 'right',
    });
  }
  return { format, values };
}

/** The path of the blocks around a `%m`, whose fields are the constant indices of generate loops. */
function blockPath(draft: Draft, { format, values }: Pick<Effect, 'format' | 'values'>): string {
  const indices = values.map((node) => BigInt.asIntN(32, draft.constantValue(node) ?? 0n));
  return format.map((part) => (typeof part === 'string' ? part : indices.shift())).join('');
}

function trigger(draft: Draft, cell: FlatCell): Effect['when'] {
  if (!parameterFlag(cell, 'TRG_ENABLE')) return 'change';
  const polarities = parameterBits(cell, 'TRG_POLARITY');
  const edges = cell.ports.TRG.map((bit, index) => draft.edge([bit], polarities[index] === ONE));
  return edges.length > 0 ? edges : 'initial';
}

/** `$strobe` shows values from after its edge, so it is clocked by a register that the edge toggles. */
function afterEdges(draft: Draft, edges: Edge[], enable: NodeId, registers: DraftRegister[]): Edge[] {
  const stored = draft.variable(1);
  const next = draft.xor(stored, enable);
  registers.push({ output: stored, stored, level: stored, edges, next, initial: 0n, initialised: 1n });
  return [true, false].map((rising) => ({ node: stored, rising }));
}

/** `scope` is the text of `%m`. Cover statements have no effect. */
export function lowerEffect(
  draft: Draft,
  cell: FlatCell,
  scope: string,
  registers: DraftRegister[],
): Effect | undefined {
  const { type, parameters, ports, source } = cell;
  const flavour = String(parameters.FLAVOR ?? type.slice(1));
  if (flavour === 'cover') return undefined;
  const remaining = (ports.ARGS ?? []).slice();
  const [written, blocks = ''] = String(parameters.FORMAT ?? '')
    .split(mark('blocks'))
    .reverse();
  const path = scope + blockPath(draft, parseFormat(draft, cell, blocks, remaining));
  let text = written.replaceAll(mark('scope'), () => path.replace(/[{}]/g, '$&$&'));
  const task = TASK_MARKS.find((each) => text.includes(mark(each)));
  if (task) text = text.replace(mark(task), '');

  const effect: Effect = {
    kind: task === 'finish' || task === 'failure' ? task : 'print',
    when: trigger(draft, cell),
    enable: draft.word(ports.EN),
    ...parseFormat(draft, cell, text, remaining),
    source,
  };
  if (task === 'strobe' && typeof effect.when !== 'string') {
    effect.when = afterEdges(draft, effect.when, effect.enable, registers);
    effect.enable = draft.word([ONE]);
  }
  if (flavour === 'print') return effect;
  if (flavour !== 'assert' && flavour !== 'assume') {
    throw new InputError(`cannot simulate a "${flavour}" property, which needs a formal tool`, source);
  }
  if (ports.A[0] === ONE || ports.EN[0] === ZERO) return undefined;
  const enable = draft.and(effect.enable, draft.not(draft.word(ports.A)));
  const failed = flavour === 'assert' ? 'assertion failed' : 'assumption failed';
  return { ...effect, kind: 'failure', enable, format: text ? effect.format : [failed] };
}
