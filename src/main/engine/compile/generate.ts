// The code generator's passes, in order: narrow and schedule, split, encode.
import { bytesFor, writeSlot } from './layout.ts';
import type { HostOperation } from './optimise/narrow.ts';
import type { Program } from './program.ts';
import { lower } from './schedule/lower.ts';
import { outline } from './schedule/outline.ts';
import type { TableAllocator } from './schedule/terms.ts';
import { encodeModule, type ModuleContents } from './wasm/module.ts';

/** Plain data, so that it can be sent to another thread. */
export interface Executable {
  module: WebAssembly.Module;
  hostOperations: HostOperation[];
  /** It needs the memory below this address. */
  end: number;
}

export interface GenerateOptions {
  imported?: string[];
  /** Whether it may keep constant tables in memory, which needs that memory to itself. */
  tables: boolean;
}

export function generate(program: Program, { imported = [], tables }: GenerateOptions): Executable {
  const data = new Map<string, ModuleContents['data'][number]>();
  const table: TableAllocator = (width, values) => {
    const key = `${width} ${values.join()}`;
    const known = data.get(key);
    if (known) return known.address;
    const stride = bytesFor(width);
    const view = new DataView(new ArrayBuffer(stride * values.length));
    values.forEach((value, position) => writeSlot(view, { address: position * stride, width }, value));
    const address = program.allocator.allocate(width, values.length);
    data.set(key, { address, bytes: new Uint8Array(view.buffer) });
    return address;
  };

  const hostOperations: HostOperation[] = [];
  const procedures = lower(program, hostOperations, tables ? table : undefined);
  outline(procedures, program.allocator);
  const exported = [...program.procedures.keys()];
  const bytes = encodeModule({ procedures, exported, imported, data: [...data.values()] });
  return { module: new WebAssembly.Module(bytes), hostOperations, end: program.allocator.end };
}
