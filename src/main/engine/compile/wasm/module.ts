// A whole WebAssembly module. It imports its memory, so that a design and its observers can share one.
import type { Statement } from '../schedule/statements.ts';
import { Bytes } from './bytes.ts';
import { HOST_FUNCTIONS } from './expressions.ts';
import { encodeFunction } from './function.ts';
import { CONTROL, EXTERNAL, NUMERIC, SECTION, TYPE } from './opcodes.ts';

export interface ModuleContents {
  procedures: Map<string, Statement[]>;
  exported: string[];
  /** Procedures of the design. */
  imported: string[];
  data: { address: number; bytes: Uint8Array }[];
}

const HEADER = Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** Parameters and results: those of each host function, then those of a procedure. */
const SIGNATURES = [
  [[TYPE.i32], []],
  [[TYPE.i64], []],
  [[TYPE.i32], [TYPE.i64]],
  [[], []],
];
const PROCEDURE_TYPE = HOST_FUNCTIONS.length;

const MEMORY_IMPORT = { from: 'host', name: 'memory', description: [EXTERNAL.memory, 0, 0] };

type Section = <T>(id: number, items: readonly T[], write: (bytes: Bytes, item: T) => void) => void;

/** It has its types. */
function beginModule(): { module: Bytes; section: Section } {
  const module = new Bytes().raw(HEADER);
  const section: Section = (id, items, write) => {
    const bytes = new Bytes();
    module.byte(id).sized(bytes.list(items, (item) => write(bytes, item)).finish());
  };
  section(SECTION.type, SIGNATURES, (bytes, lists) => {
    bytes.byte(TYPE.function);
    for (const types of lists) bytes.sized(Uint8Array.from(types));
  });
  return { module, section };
}

function writeImport(
  bytes: Bytes,
  { from, name, description }: { from: string; name: string; description: number[] },
): void {
  bytes.name(from).name(name).raw(Uint8Array.from(description));
}

/** Procedures that are encoded already, and call nothing. Each is exported under its position. */
export function encodeFunctions(bodies: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const { module, section } = beginModule();
  section(SECTION.import, [MEMORY_IMPORT], writeImport);
  section(SECTION.function, bodies, (bytes) => bytes.byte(PROCEDURE_TYPE));
  section(SECTION.export, [...bodies.keys()], (bytes, position) =>
    bytes.name(`${position}`).byte(EXTERNAL.function).unsigned(position),
  );
  section(SECTION.code, bodies, (bytes, body) => bytes.sized(body));
  return module.finish();
}

export function encodeModule({
  procedures,
  exported,
  imported,
  data,
}: ModuleContents): Uint8Array<ArrayBuffer> {
  const { module, section } = beginModule();
  const indices = new Map([...imported, ...procedures.keys()].map((name, position) => [name, position]));
  const indexOf = (procedure: string): number => HOST_FUNCTIONS.length + (indices.get(procedure) as number);

  const imports = [
    MEMORY_IMPORT,
    ...HOST_FUNCTIONS.map((name, type) => ({ from: 'host', name, description: [EXTERNAL.function, type] })),
    ...imported.map((name) => ({ from: 'design', name, description: [EXTERNAL.function, PROCEDURE_TYPE] })),
  ];
  section(SECTION.import, imports, writeImport);
  section(SECTION.function, [...procedures], (bytes) => bytes.byte(PROCEDURE_TYPE));
  section(SECTION.export, exported, (bytes, name) =>
    bytes.name(name).byte(EXTERNAL.function).unsigned(indexOf(name)),
  );
  section(SECTION.code, [...procedures.values()], (bytes, body) =>
    bytes.sized(encodeFunction(body, indexOf)),
  );
  section(SECTION.data, data, (bytes, segment) => {
    bytes
      .byte(0)
      .byte(NUMERIC.constant[0])
      .signed(BigInt(segment.address))
      .byte(CONTROL.end)
      .sized(segment.bytes);
  });
  return module.finish();
}
