// What the WebAssembly builds of Yosys and nextpnr both need mended. They keep their file system to themselves, and
// copy a whole file on every write. Their versions are pinned. This needs Node 24.
import { registerHooks } from 'node:module';
import { withRoom } from './arrays.ts';

export interface VirtualFile {
  data: Uint8Array;
}

export interface VirtualStream {
  file: VirtualFile;
  offset: bigint;
  write: (this: VirtualStream, bytes: Uint8Array) => void;
}

/** Has the bundle of a package end with `text` when it is imported. */
export function extendBundle(name: string, text: string): void {
  registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      if (!url.endsWith(`/${name}/gen/bundle.js`)) return loaded;
      return { ...loaded, source: Buffer.from(loaded.source as Uint8Array).toString() + text };
    },
  });
}

export function writeInPlace(this: VirtualStream, bytes: Uint8Array): void {
  const [{ file }, offset] = [this, Number(this.offset)];
  const length = Math.max(file.data.length, offset + bytes.length);
  file.data = withRoom(new Uint8Array(file.data.buffer), length).subarray(0, length);
  file.data.set(bytes, offset);
  this.offset += BigInt(bytes.length);
}
