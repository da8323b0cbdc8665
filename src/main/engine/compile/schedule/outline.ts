// Splits long procedures, since the time that V8 takes to optimise a function grows faster than its size.
import type { Allocator } from '../layout.ts';
import { bodiesOf, visit, visitAll, type Statement, type Temporary } from './statements.ts';

/** In expression nodes. */
const LARGEST_FUNCTION = 6000;

/** Adds the new functions to `procedures`, and gives an address to each temporary that two of them share. */
export function outline(procedures: Map<string, Statement[]>, allocator: Allocator): void {
  const extract = (statements: Statement[]): Statement => {
    const procedure = `part ${procedures.size}`;
    procedures.set(procedure, statements);
    return { kind: 'call', procedure };
  };

  /** Each returns the size of what is left in place. */
  const fitStatement = (statement: Statement): number => {
    let size = 1;
    if ('bodies' in statement) visit(statement.subject, () => size++);
    else visitAll(statement, () => size++);
    const bodies = bodiesOf(statement).map((body) => ({ body, size: fitBlock(body) }));
    for (const each of bodies) size += each.size;
    for (const each of size > LARGEST_FUNCTION
      ? bodies.sort((first, second) => second.size - first.size)
      : []) {
      if (size <= LARGEST_FUNCTION || each.size <= 1) break;
      each.body.push(extract(each.body.splice(0)));
      size -= each.size - 1;
    }
    return size;
  };

  const fitBlock = (block: Statement[]): number => {
    const sizes = block.map(fitStatement);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (total <= LARGEST_FUNCTION) return total;
    let part: Statement[] = [];
    let partSize = 0;
    block.splice(0).forEach((statement, position) => {
      if (part.length > 0 && partSize + sizes[position] > LARGEST_FUNCTION) {
        block.push(extract(part));
        [part, partSize] = [[], 0];
      }
      part.push(statement);
      partSize += sizes[position];
    });
    return block.push(extract(part));
  };

  for (const body of [...procedures.values()]) fitBlock(body);

  const owners = new Map<Temporary, Statement[]>();
  for (const body of procedures.values()) {
    for (const statement of body) {
      visitAll(statement, ({ temporary }) => {
        if (!temporary) return;
        if ((owners.get(temporary) ?? body) !== body)
          temporary.address ??= allocator.allocate(temporary.width);
        owners.set(temporary, body);
      });
    }
  }
}
