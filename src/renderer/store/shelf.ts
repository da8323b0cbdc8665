// A table of things that projects keep, and the table of their bytes. Changes are made within a transaction on both.
import type { EntityTable } from 'dexie';
import { InputError } from '../../shared/problem.ts';
import { surplus, type Allowance, type Kept } from './keeping.ts';

const FOR_ALL_PROJECTS: Allowance = { count: 500, bytes: 256_000_000 };

type Files = EntityTable<{ id: number; bytes: Uint8Array }, 'id'>;

export class Shelf<Entry extends Kept> {
  private readonly noun: string;
  private readonly entries: EntityTable<Entry, 'id'>;
  private readonly files: Files;

  constructor(noun: string, entries: EntityTable<Entry, 'id'>, files: Files) {
    this.noun = noun;
    this.entries = entries;
    this.files = files;
  }

  /** The latest first. */
  of(project: string): Promise<Entry[]> {
    return this.entries.where({ project }).reverse().sortBy('keptAt');
  }

  async bytesOf({ id }: Entry): Promise<Uint8Array<ArrayBuffer>> {
    const file = await this.files.get(id);
    if (!file) throw new InputError(`This ${this.noun} is no longer kept.`);
    return new Uint8Array(file.bytes);
  }

  async drop(ids: number[]): Promise<void> {
    await this.entries.where('id').anyOf(ids).delete();
    await this.files.bulkDelete(ids);
  }

  async makeRoom(newcomer: number, project: string, allowance: Allowance): Promise<void> {
    await this.drop(surplus(await this.of(project), newcomer, allowance));
    await this.drop(surplus(await this.entries.toArray(), newcomer, FOR_ALL_PROJECTS));
  }
}
