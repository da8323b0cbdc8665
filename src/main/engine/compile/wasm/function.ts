// The body of one WebAssembly function, from its statements.
import { bytesFor } from '../layout.ts';
import type { Branch, Expression, Statement } from '../schedule/statements.ts';
import { Bytes } from './bytes.ts';
import { ExpressionWriter, isLong } from './expressions.ts';
import { CONTROL, STORE, TYPE } from './opcodes.ts';

/** A jump table is used for this many keys or more, if they lie close enough together. */
const LEAST_TABLE_KEYS = 4;
const MOST_ENTRIES_A_KEY = 64;
const MOST_ENTRIES = 60_000;

export function encodeFunction(body: Statement[], indexOf: (procedure: string) => number): Uint8Array {
  const writer = new ExpressionWriter();
  const { code } = writer;
  const open = (opcode: number): Bytes => code.byte(opcode).byte(TYPE.none);

  const set = ({ width, operands, index, temporary }: Expression, value: Expression): void => {
    if (temporary && temporary.address === undefined) {
      writer.value(value, true);
      code.byte(CONTROL.setLocal).unsigned(writer.local(temporary));
      return;
    }
    if (operands.length > 0) writer.value(operands[0], true);
    else writer.constant(0, 32);
    writer.value(value, width < 8 * bytesFor(width));
    writer.access(STORE, width, temporary?.address ?? index);
  };

  const ifElse = ({ subject, keys: [[key]], bodies }: Branch): void => {
    if (subject.width === 1) {
      writer.condition(subject);
    } else {
      writer.value(subject, true);
      writer.apply('equal', key, 32);
    }
    const inverted = bodies[0].length === 0;
    if (inverted) writer.instruction('isZero', 32);
    open(CONTROL.if);
    block(bodies[Number(inverted)]);
    if (!inverted && bodies[1].length > 0) {
      code.byte(CONTROL.else);
      block(bodies[1]);
    }
    code.byte(CONTROL.end);
  };

  /** Jumps out of as many blocks as the number of the body that the subject selects. */
  const dispatch = ({ subject, keys }: Branch): void => {
    const targets = new Map(keys.flatMap((list, body) => list.map((key) => [key, body] as const)));
    const sorted = [...targets.keys()].sort((first, second) => first - second);
    const lowest = sorted[0] < LEAST_TABLE_KEYS ? 0 : sorted[0];
    const span = sorted[sorted.length - 1] - lowest + 1;
    writer.value(subject, true);
    if (
      targets.size >= LEAST_TABLE_KEYS &&
      span <= Math.min(MOST_ENTRIES, MOST_ENTRIES_A_KEY * targets.size)
    ) {
      if (lowest > 0) writer.apply('subtract', lowest, 32);
      code.byte(CONTROL.branchTable).unsigned(span);
      for (let key = lowest; key < lowest + span; key++) code.unsigned(targets.get(key) ?? keys.length);
    } else {
      const local = writer.local({ width: 32 });
      code.byte(CONTROL.setLocal).unsigned(local);
      for (const [key, target] of targets) {
        code.byte(CONTROL.getLocal).unsigned(local);
        writer.apply('equal', key, 32);
        code.byte(CONTROL.branchIf).unsigned(target);
      }
      code.byte(CONTROL.branch);
    }
    code.unsigned(keys.length);
  };

  const multiway = (branch: Branch): void => {
    const { bodies } = branch;
    for (let count = 0; count <= bodies.length; count++) open(CONTROL.block);
    dispatch(branch);
    bodies.forEach((each, position) => {
      code.byte(CONTROL.end);
      block(each);
      code.byte(CONTROL.branch).unsigned(bodies.length - 1 - position);
    });
    code.byte(CONTROL.end);
  };

  const block = (statements: Statement[]): void => {
    for (const statement of statements) {
      switch (statement.kind) {
        case 'set':
          set(statement.target, statement.value);
          break;
        case 'branch':
          if (statement.keys.length === 1 && statement.keys[0].length === 1) ifElse(statement);
          else multiway(statement);
          break;
        case 'repeat':
          open(CONTROL.loop);
          block(statement.bodies[0]);
          writer.condition(statement.subject);
          code.byte(CONTROL.branchIf).unsigned(0).byte(CONTROL.end);
          break;
        case 'call':
          code.byte(CONTROL.call).unsigned(indexOf(statement.procedure));
          break;
        case 'notify':
          writer.constant(statement.code, 32);
          writer.callHost('notify');
          break;
      }
    }
  };

  block(body);
  const bytes = new Bytes();
  bytes.list([...writer.locals.keys()], ({ width }) =>
    bytes.byte(1).byte(isLong(width) ? TYPE.i64 : TYPE.i32),
  );
  return bytes.raw(code.finish()).byte(CONTROL.end).finish();
}
