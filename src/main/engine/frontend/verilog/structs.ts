// Recovers the fields of packed structs, which `read_verilog` forgets. The text tells their names and nesting, and
// for the width of each, the declaration is followed by a note: a variable as wide as that field.
import type { Module } from '../module.ts';
import { membersOf } from './members.ts';
import { visitDeclarations } from './notes.ts';
import type { Insert } from './repairs.ts';
import { isName, nameOf, spelling, type Token } from './tokens.ts';
import { readTypedefs, structOf, typedNames, type Struct, type Typedefs } from './typedefs.ts';

const NOTE = 'overscope$field';

export class StructNotes {
  /** By the note for its first field, each variable and the name that slang would give its type. */
  private readonly variables = new Map<string, { name: string; type: string }>();
  private count = 0;

  get isEmpty(): boolean {
    return this.variables.size === 0;
  }

  add(unit: Token[], shared: Typedefs, insert: Insert): void {
    if (unit[0].text === 'package') return;
    const typedefs = readTypedefs(unit.slice(1), new Map(shared));
    visitDeclarations(unit, ({ file, end }, items) => {
      const declare = (type: string): string => {
        const note = NOTE + this.count++;
        insert(file, end, ` ${type} ${note};`);
        return note;
      };
      // In the type's name, a note stands for its own width.
      const typeName = (path: string, struct?: Struct): string => {
        if (!struct) return `logic[${declare(`logic [$bits(${path}):1]`)}:1]`;
        const members = struct.members.map(
          ({ name, struct }) => `${typeName(`${path} .${name.text} `, struct)} ${nameOf(name)};`,
        );
        return `${struct.kind} packed{${members.join('')}}`;
      };
      for (const { name, type, isArray } of typedNames(items)) {
        const struct = structOf(type, typedefs);
        if (!struct) continue;
        // It measures no field of an array's word or of a type without a name, so those get a stand-in.
        const isMeasurable = isName(type[0].text) && !isArray;
        const measured = isMeasurable ? name.text : declare(declare(`typedef ${spelling(type)}`));
        this.variables.set(NOTE + this.count, { name: nameOf(name), type: typeName(measured, struct) });
      }
    });
  }

  /** Gives a module's wires and arrays their fields, and takes the notes out of it. */
  apply(module: Module): void {
    if (this.isEmpty) return;
    const isNote = ({ path }: { path: string[] }): boolean => path[path.length - 1].startsWith(NOTE);
    const notes = module.wires.filter(isNote);
    module.wires = module.wires.filter((wire) => !isNote(wire));

    const widths = new Map(notes.map(({ path, bits }) => [path.join(' '), bits.length]));
    const types = new Map<string, string>();
    for (const { path } of notes) {
      const variable = this.variables.get(path[path.length - 1]);
      if (!variable) continue;
      const beside = (name: string): string => [...path.slice(0, -1), name].join(' ');
      const type = variable.type.replace(/overscope\$field\d+/g, (note) => `${widths.get(beside(note))}`);
      types.set(beside(variable.name), type);
    }
    for (const declaration of [...module.wires, ...module.arrays.values()]) {
      const type = types.get(declaration.path.join(' ').replace(/\[\d+\]$/, ''));
      const width = 'bits' in declaration ? declaration.bits.length : declaration.width;
      if (type) Object.assign(declaration, membersOf(type, width));
    }
  }
}
