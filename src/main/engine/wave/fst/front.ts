// Spells the blocks that describe an FST file: its header, geometry and hierarchy.
import { gzipSync } from 'node:zlib';
import { declaredKind } from '../values.ts';
import type { Definitions, DumpVariable } from '../vcd/definitions.ts';
import { declarationsOf } from '../write/writer.ts';
import { ByteWriter } from './bytes.ts';
import {
  Block,
  DIRECTIONS,
  frameBytes,
  Geometry,
  Header,
  SCOPE_TYPES,
  Tag,
  VARIABLE_TYPES,
} from './layout.ts';
import { blockOf, packTable } from './pack.ts';

export interface Summary {
  start: number | bigint;
  end: number | bigint;
  scopes: number;
  variables: number;
  signals: number;
  blocks: number;
  exponent: number;
  timeZero: bigint;
}

export function headerBlock(summary: Summary): Buffer {
  const header = Buffer.alloc(Header.bytes);
  header.writeBigUInt64BE(BigInt(Header.bytes - 1), 1);
  for (const field of ['start', 'end', 'scopes', 'variables', 'signals', 'blocks'] as const)
    header.writeBigUInt64BE(BigInt(summary[field]), Header[field]);
  header.writeDoubleLE(Math.E, Header.byteOrder);
  header.writeInt8(summary.exponent, Header.exponent);
  header.write('Overscope', Header.version);
  header.writeBigInt64BE(BigInt.asIntN(64, summary.timeZero), Header.timeZero);
  return header;
}

export function geometryBlock(geometry: readonly number[]): Buffer {
  const table = new ByteWriter();
  for (const width of geometry) table.varint(width);
  const body = new ByteWriter().word(table.length).word(geometry.length).append(packTable(table.bytes));
  return blockOf(Block.geometry, body);
}

/** Readers take from a variable's type how its values are stored, so the two must agree. */
function typeFor({ kind }: DumpVariable, geometry: number): string {
  if (geometry === Geometry.text) return 'string';
  if (geometry === Geometry.real) return declaredKind(kind) === 'real' ? kind : 'real';
  return declaredKind(kind) === 'bits' && VARIABLE_TYPES.includes(kind) ? kind : 'wire';
}

/** `handles` gives each signal's place in `geometry`, which is the order in which they are first declared. */
export function hierarchyBlock(
  definitions: Definitions,
  handles: Int32Array,
  geometry: readonly number[],
): Buffer {
  const entries = new ByteWriter();
  let declared = 0;
  for (const declaration of declarationsOf(definitions)) {
    const { step, scope } = declaration;
    if (step === 'declare') {
      const { variable } = declaration;
      const handle = handles[variable.signal];
      entries.byte(VARIABLE_TYPES.indexOf(typeFor(variable, geometry[handle])));
      entries.byte(DIRECTIONS.indexOf(variable.direction)).name(variable.declaredAs);
      entries.varint(frameBytes(geometry[handle])).varint(handle < declared ? handle + 1 : 0);
      declared = Math.max(declared, handle + 1);
    } else if (step === 'enter') {
      entries
        .byte(Tag.scope)
        .byte(Math.max(0, SCOPE_TYPES.indexOf(scope.kind)))
        .name(scope.declaredAs)
        .name('');
    } else entries.byte(Tag.scopeEnd);
  }
  return blockOf(Block.hierarchyGzip, new ByteWriter().word(entries.length).append(gzipSync(entries.bytes)));
}
