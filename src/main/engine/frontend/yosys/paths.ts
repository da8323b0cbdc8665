// The names that Yosys knows files by. Each part of a real path becomes `@` and a number, so that no
// character of the user's can reach a command, `..` still leads to the parent, and the output stays short.
import { join, parse, resolve, sep } from 'node:path';

export class VirtualPaths {
  readonly parts: string[];

  constructor(parts: string[] = []) {
    this.parts = parts;
  }

  virtual(path: string): string {
    const { root } = parse(path);
    const parts = [root, ...path.slice(root.length).split(sep).filter(Boolean)];
    for (const part of parts) if (!this.parts.includes(part)) this.parts.push(part);
    return parts.map((part) => `/@${this.parts.indexOf(part)}`).join('');
  }

  /** A real folder that we named, if any, and what the user's own text added to it. */
  split(virtual: string): { known?: string; added: string } {
    const [, numbered, added] = /^\/?((?:@\d+(?:\/|$))*)(.*)$/s.exec(virtual) ?? [];
    const parts = numbered.match(/\d+/g)?.map((number) => this.parts[Number(number)]);
    return { known: parts && join(...parts), added };
  }

  real(virtual: string): string {
    const { known = sep, added } = this.split(virtual);
    return resolve(known, added);
  }
}
