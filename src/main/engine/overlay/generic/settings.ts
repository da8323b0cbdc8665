// The bytes that set up an instrument. Each list here is one `overscope_settings`, from its lowest bit, and they
// come in the order of the chain in overscope_instrument.v.
import type { EngineSize, GenericSummary } from '../../../../shared/generic-overlay.ts';
import { controllerInputs, LEAST_CLOCKS_PER_BIT, type Window } from '../../link/controller.ts';
import { route } from './network.ts';
import {
  ACTIONS,
  INPUT_KINDS,
  maskOf,
  NEVER,
  probesOfField,
  VALUE_BITS,
  type ArrayInput,
  type EngineProgram,
  type Operand,
  type Sum,
} from './trigger/program.ts';

type Setting = [width: number, value: bigint | number | boolean];

const ACTION_BITS = 2;

const bitsFor = (count: number): number => Math.ceil(Math.log2(count));

/** Parts that are not used are described too. */
const each = <Part, Result>(count: number, parts: Part[], describe: (part?: Part) => Result[]): Result[] =>
  Array.from({ length: count }, (_, index) => describe(parts.at(index))).flat();

const pattern = (width: number, wanted: [bit: number, value: boolean][]): Setting[] => [
  [width, maskOf(wanted.map(([bit]) => bit))],
  [width, maskOf(wanted.flatMap(([bit, value]) => (value ? bit : [])))],
];

function bytesOf(settings: Setting[]): Buffer {
  const bits = settings.map(([width, value]) => BigInt(value).toString(2).padStart(width, '0')).reverse();
  const digits = bits.join('');
  const hex = BigInt(`0b${digits}`).toString(16);
  return Buffer.from(hex.padStart(2 * Math.ceil(digits.length / 8), '0'), 'hex').reverse();
}

function networkLinks(carried: number[], { signals, pins }: GenericSummary): Setting[][] {
  const blocks = Math.ceil(signals / pins);
  if (blocks === 1) return [];
  const { swaps, choices } = route(carried, pins, blocks);
  return [
    ...swaps.map((controls): Setting[] => [[(bitsFor(pins) * pins) / 2, controls]]),
    [[bitsFor(blocks) * pins, choices]],
  ];
}

function arrayLinks(
  { terms, trigger, store, flags, registers }: EngineProgram,
  size: EngineSize,
): Setting[][] {
  const { taps: tap, patterns, comparators, flags: flag, registers: hit } = size;
  const counts = { armed: 1, tap, pattern: patterns, equal: comparators, less: comparators, hit, flag };
  const within = (kinds: readonly ArrayInput['kind'][]): number =>
    kinds.reduce((sum, kind) => sum + counts[kind], 0);
  const pinOf = ({ kind, index }: ArrayInput): number =>
    within(INPUT_KINDS.slice(0, INPUT_KINDS.indexOf(kind))) + index;
  const sum = ({ terms: members, isInverted }: Sum = NEVER): Setting[] => [
    [size.terms, maskOf(members)],
    [1, isInverted],
  ];
  return [
    each(size.terms, terms, (term = []) =>
      pattern(
        within(INPUT_KINDS),
        term.map(([input, value]) => [pinOf(input), value]),
      ),
    ),
    [
      ...[trigger, store].flatMap(sum),
      ...each(size.flags, flags, sum),
      ...each(size.registers, registers, (register) => each(ACTION_BITS, register?.action ?? [], sum)),
    ],
  ];
}

function engineLinks(
  program: EngineProgram,
  placeOf: (probe: number) => number,
  { engine: size, pins }: GenericSummary,
): Setting[][] {
  const operand = ({ source, offset, mask }: Operand = { offset: 0n, mask: 0n }): Setting[] => [
    [1, source !== undefined],
    [
      bitsFor(size.fields + size.registers),
      source === undefined ? 0 : 'field' in source ? source.field : size.fields + source.register,
    ],
    [VALUE_BITS, offset],
    [VALUE_BITS, mask],
  ];
  return [
    each(size.taps, program.taps, (probe): Setting[] => [
      [bitsFor(pins), probe === undefined ? 0 : placeOf(probe)],
      [1, probe !== undefined],
    ]),
    each(size.patterns, program.patterns, (wanted) =>
      pattern(
        pins,
        [...(wanted ?? [])].map(([probe, value]) => [placeOf(probe), value]),
      ),
    ),
    each(size.fields, program.fields, (field): Setting[] => {
      const [first] = field ? probesOfField(field) : [];
      return [
        [bitsFor(pins), field ? (placeOf(first) - (first - field.base) + pins) % pins : 0],
        [VALUE_BITS, field?.mask ?? 0],
      ];
    }),
    [
      ...each(size.comparators, program.comparators, (sides) => each(2, sides ?? [], operand)),
      ...each(size.registers, program.registers, (register) => each(2, register?.operands ?? [], operand)),
    ],
    ...each(size.registers, program.registers, (register): Setting[][] => [
      [[ACTION_BITS, register?.firstAction ?? ACTIONS.clear]],
      pattern(VALUE_BITS, [...(register?.pattern ?? [])]),
    ]),
    ...arrayLinks(program, size),
  ];
}

/** By probe, its bit of a sample. `carried` ascend. With no more probes than pins, there is no network. */
export function placesOf(carried: number[], { signals, pins }: GenericSummary): Map<number, number> {
  return new Map(carried.map((probe, rank) => [probe, signals > pins ? rank : probe]));
}

/** The first byte goes furthest down the chain. */
export function settingsOf(
  summary: GenericSummary,
  window: Window,
  carried: number[],
  program: EngineProgram,
): Uint8Array {
  const wired = { clocksPerBit: LEAST_CLOCKS_PER_BIT, identity: 0 };
  const inputs = controllerInputs({ ...window, ...wired }, bitsFor(summary.samples));
  const places = placesOf(carried, summary);
  const links: Setting[][] = [
    [inputs.last_slot, inputs.post, inputs.last_base].map(({ width, value }) => [width, value]),
    ...networkLinks(carried, summary),
    ...engineLinks(program, (probe) => places.get(probe) as number, summary),
  ];
  return Buffer.concat(links.reverse().map(bytesOf));
}
