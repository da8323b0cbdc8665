// Storing registers in place, with no second copy of the state to swap in.
//
// Statements are ordered so that a register's readers mostly run before its writer. Where one still runs
// after, the old value is first saved in a temporary.
import FlatQueue from 'flatqueue';
import { bodiesOf, named, operation, visitAll, type Statement, type Temporary } from './statements.ts';

/** A variable or a temporary, and the statements of one block that touch it. */
interface Place {
  readers: Set<Entry>;
  writers: Set<Entry>;
  /** Its readers have paid for a copy, or need none. */
  settled: boolean;
}

interface Entry {
  statement: Statement;
  position: number;
  /** Statements that must run before it, and how many that must run after it are yet to be placed. */
  earlier: Entry[];
  later: number;
  variables: Place[];
  /** How many more variables would have to be saved if it ran after all that is yet to be placed. */
  copies: number;
}

/** Rewrites `block` so that every read of a variable sees its value from before the block. */
export function storeInPlace(block: Statement[]): void {
  const ordered = block.length > 1 ? readersFirst(block.splice(0)) : block.splice(0);
  const firstStore = new Map<number, number>();
  const saved = new Map<number, Temporary>();
  const saves = ordered.map((): Statement[] => []);
  ordered.forEach((statement, position) => {
    visitAll(statement, (part, stored) => {
      if (part.op !== 'variable') return;
      const { index, width } = part;
      const first = firstStore.get(index);
      if (stored && first === undefined) firstStore.set(index, position);
      if (stored || first === undefined || first === position) return;
      let temporary = saved.get(index);
      if (!temporary) {
        saved.set(index, (temporary = { width }));
        saves[first].push({
          kind: 'set',
          target: named(temporary),
          value: operation('variable', width, [], index),
        });
      }
      Object.assign(part, named(temporary));
    });
    bodiesOf(statement).forEach(storeInPlace);
  });
  ordered.forEach((statement, position) => {
    for (const save of saves[position]) block.push(save);
    block.push(statement);
  });
}

/** Greedily, from the end: the statement that needs the fewest copies, and of those the one that was last. */
function readersFirst(block: Statement[]): Statement[] {
  const entries = entriesOf(block);
  const queue = new FlatQueue<Entry>();
  const offer = (entry: Entry): void => {
    if (entry.later === 0) queue.push(entry, entry.copies * entries.length - entry.position);
  };
  entries.forEach(offer);
  const placed = new Set<Entry>();
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    if (placed.has(entry)) continue;
    placed.add(entry);
    for (const place of entry.variables) {
      if (place.settled) continue;
      place.settled = true;
      for (const reader of place.readers) {
        if (place.writers.has(reader)) continue;
        reader.copies--;
        offer(reader);
      }
    }
    for (const earlier of entry.earlier) {
      earlier.later--;
      offer(earlier);
    }
  }
  return [...placed].reverse().map(({ statement }) => statement);
}

function entriesOf(block: Statement[]): Entry[] {
  const places = new Map<number | Temporary, Place>();
  const entries = block.map((statement, position): Entry => {
    const entry = { statement, position, earlier: [], later: 0, variables: [], copies: 0 };
    visitAll(statement, ({ op, index, temporary }, stored) => {
      if (op !== 'variable' && !temporary) return;
      let place = places.get(temporary ?? index);
      if (!place)
        places.set(temporary ?? index, (place = { readers: new Set(), writers: new Set(), settled: false }));
      (stored ? place.writers : place.readers).add(entry);
    });
    return entry;
  });
  const order = (first: Entry, second: Entry): void => {
    second.earlier.push(first);
    first.later++;
  };
  for (const [key, place] of places) {
    const writers = [...place.writers];
    writers.slice(1).forEach((writer, previous) => order(writers[previous], writer));
    if (writers.length === 0) continue;
    for (const reader of place.readers) {
      if (place.writers.has(reader)) continue;
      if (typeof key === 'number') {
        reader.variables.push(place);
        reader.copies++;
      } else {
        order(writers[writers.length - 1], reader);
      }
    }
    if (typeof key === 'number') for (const writer of writers) writer.variables.push(place);
  }
  return entries;
}
