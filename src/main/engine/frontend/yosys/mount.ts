// Gives Yosys a read-only view of the disk, file by file as it asks. Only then is the name known that a
// parameter gives to `$readmemh`. The package's own files ignore `..`, and copy themselves on every write.
import { dirname, resolve } from 'node:path';
import { writeInPlace, type VirtualFile, type VirtualStream } from '../../system/yowasp.ts';
import { kindOf, Reads } from '../reads.ts';
import { VirtualPaths } from './paths.ts';
import { LOG_FILE, OUTPUT_FILE, type Job } from './protocol.ts';

interface VirtualFolder {
  files: object;
  traverse: (this: VirtualFolder, path: string, options?: object) => VirtualFile | VirtualFolder;
}

/** The classes behind the package's file system. */
export interface Runtime {
  File: new (text: string) => VirtualFile;
  Directory: { new (files: object): VirtualFolder; prototype: VirtualFolder };
  WriteStream: { prototype: VirtualStream };
}

export interface Mount {
  files: Record<string, string>;
  reads: Reads;
  written: (path: string) => string;
  unmount: () => void;
}

/** What the package throws for a missing file. */
const NO_ENTRY: unknown = 'no-entry';

/** Where Yosys and ABC leave files for each other. */
const SCRATCH = /^tmp\/yosys-abc-/;

export function mount({ File, Directory, WriteStream }: Runtime, job: Job): Mount {
  const { traverse } = Directory.prototype;
  const { write } = WriteStream.prototype;
  const paths = new VirtualPaths(job.pathParts);
  const reads = new Reads();
  const files = { ...job.generated, '@script': job.script };
  const outputs = new Map([OUTPUT_FILE, LOG_FILE].map((path) => [path, new File('')]));
  const chunks = new Map([...outputs.values()].map((file) => [file, [] as Uint8Array[]]));
  const entries = new Map<string, VirtualFile | VirtualFolder>();

  function fromDisk(virtual: string): VirtualFile | VirtualFolder {
    const { known, added } = paths.split(virtual);
    const path = paths.real(virtual);
    if (Object.hasOwn(job.texts, path)) return new File(job.texts[path]);
    if (kindOf(path) === 'folder') return new Directory({});
    const others = known ? [dirname(known), ...job.dataFolders].map((folder) => resolve(folder, added)) : [];
    const found = reads.find([path, ...others]);
    if (!found) throw NO_ENTRY;
    return new File(job.texts[found] ?? reads.text(found));
  }

  Directory.prototype.traverse = function (path, options) {
    // Yosys lists its scratch folder to remove it. Only the root has the script.
    if (!('@script' in this.files)) return traverse.call(this, path, options);
    const isOwn = Object.hasOwn(files, path) || /^share(\/|$)/.test(path) || SCRATCH.test(path);
    const entry = outputs.get(`/${path}`) ?? entries.get(path);
    if (entry) return entry;
    if (isOwn) return traverse.call(this, path, options);
    entries.set(path, fromDisk(path));
    return entries.get(path) as VirtualFile;
  };
  WriteStream.prototype.write = function (bytes) {
    const output = chunks.get(this.file);
    if (output) output.push(bytes.slice());
    else writeInPlace.call(this, bytes);
  };
  return {
    files,
    reads,
    written: (path) => Buffer.concat(chunks.get(outputs.get(path) as VirtualFile) ?? []).toString(),
    unmount: () => {
      Directory.prototype.traverse = traverse;
      WriteStream.prototype.write = write;
    },
  };
}
