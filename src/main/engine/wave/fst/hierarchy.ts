// Reads what an FST file declares: its hierarchy of names, and the geometry that says how values are stored.
import { declaredKind } from '../values.ts';
import { DefinitionReader, WIDEST_VARIABLE, type Definitions } from '../vcd/definitions.ts';
import { identifierCode } from '../vcd/codes.ts';
import { ByteReader, Damage, LONGEST_LIST } from './bytes.ts';
import { Block, DIRECTIONS, Geometry, portWidth, SCOPE_TYPES, Tag, VARIABLE_TYPES } from './layout.ts';
import { unpack, unpackStart, unpackTable } from './unpack.ts';

export interface Declarations {
  definitions: Definitions;
  /** By signal. */
  geometry: number[];
  /** The variable type that first declared each signal. */
  types: string[];
}

export function unpackHierarchy(type: number, body: Buffer, cutOff: boolean): Buffer {
  const reader = new ByteReader(body);
  const open = cutOff ? unpackStart : unpack;
  const size = reader.word();
  if (type !== Block.hierarchyLz4Twice)
    return open(type === Block.hierarchyGzip ? 'gzip' : 'lz4', reader.rest(), size);
  const halfwaySize = reader.varint();
  return open('lz4', open('lz4', reader.rest(), halfwaySize), size);
}

export function readGeometry(body: Buffer): number[] {
  const block = new ByteReader(body);
  const [size, count] = [block.word(), block.word()];
  const table = new ByteReader(unpackTable(block.rest(), size));
  if (count > LONGEST_LIST) throw new Damage(`it claims ${count} signals`);
  const geometry: number[] = [];
  while (geometry.length < count) geometry.push(table.varint());
  if (geometry.some((width) => width > WIDEST_VARIABLE && width !== Geometry.text))
    throw new Damage('a signal is impossibly wide');
  return geometry;
}

/** FST allows any name, but VCD has no line ends in one, and ends it at `$end`. */
const asWords = (name: string): string =>
  name
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/(?<=^| )\$end(?= |$)/g, '\\$&');

export class HierarchyReader {
  private readonly names = new DefinitionReader();
  private readonly geometry: number[] = [];
  private readonly types: string[] = [];
  private depth = 0;

  get signals(): number {
    return this.geometry.length;
  }

  /** With `cutOff`, it stops quietly at an entry that is not whole. */
  read(hierarchy: Buffer, cutOff: boolean): void {
    const reader = new ByteReader(hierarchy);
    try {
      while (!reader.done) this.entry(reader);
    } catch (error) {
      if (!cutOff || !(error instanceof Damage)) throw error;
    }
  }

  /** Signals that the geometry has but the hierarchy does not are declared in a scope named `unnamed`. */
  finish(geometry = this.geometry): Declarations {
    if (this.geometry.some((width, signal) => width !== geometry[signal]))
      throw new Damage('the hierarchy and the geometry disagree on a width');
    const unnamed = geometry.slice(this.signals);
    for (; this.depth > 0; this.depth--) this.names.command('$upscope', []);
    if (unnamed.length > 0) this.names.command('$scope', ['module', 'unnamed']);
    for (const width of unnamed) {
      const name = `signal${this.signals + 1}`;
      if (width === Geometry.text) this.add('string', name, 0, 0);
      else this.add(width === Geometry.real ? 'real' : 'wire', name, width, 0);
    }
    return { definitions: this.names.definitions, geometry: this.geometry, types: this.types };
  }

  private entry(reader: ByteReader): void {
    const tag = reader.byte();
    if (tag === Tag.scope) {
      const [type, name] = [reader.byte(), reader.name(), reader.name()];
      this.names.command('$scope', [SCOPE_TYPES.at(type) ?? 'module', asWords(name)]);
      this.depth++;
    } else if (tag === Tag.scopeEnd) {
      this.names.command('$upscope', []);
      this.depth--;
    } else if (tag === Tag.attribute) {
      reader.skip(2);
      reader.name();
      reader.varint();
    } else if (tag < VARIABLE_TYPES.length) {
      const [direction, name, length, alias] = [
        reader.byte(),
        reader.name(),
        reader.varint(),
        reader.varint(),
      ];
      this.add(VARIABLE_TYPES[tag], name, length, alias, direction);
    } else if (tag !== Tag.attributeEnd)
      throw new Damage(`the hierarchy has an entry of unknown type ${tag}`);
  }

  /** `alias` counts signals from 1, and is 0 for a new one. */
  private add(type: string, name: string, length: number, alias: number, direction = 0): void {
    if (alias > this.signals) throw new Damage(`${name} is an alias of a signal that is not declared`);
    const isReal = declaredKind(type) === 'real';
    const width = isReal ? 64 : type === 'port' ? portWidth(length) : length;
    const code = identifierCode(alias === 0 ? this.signals : alias - 1);
    const cause = this.names.variable(
      [type, String(width), code, asWords(name) || '_'],
      DIRECTIONS.at(direction),
    );
    if (cause) throw new Damage(cause);
    if (alias > 0) return;
    this.geometry.push(isReal ? Geometry.real : length || Geometry.text);
    this.types.push(type);
  }
}
