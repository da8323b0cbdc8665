// The frames of the serial protocol, which docs/serial-protocol.md defines.

export const COMMANDS = { status: 0, read: 1, run: 2, write: 3 } as const;

export interface Request {
  command: keyof typeof COMMANDS;
  address: number;
  data: number;
}

export interface Status {
  identity: number;
  /** The row that the next sample goes to. */
  position: number;
  /** Bytes of settings taken since the last stop. */
  written: number;
  running: boolean;
  /** Whether the open segment has triggered, and whether every segment is full. */
  triggered: boolean;
  full: boolean;
}

export interface Reply {
  status: Status;
  payload: Uint8Array;
}

export const MOST_ROWS = 16;

const VERSION = 1;
const [COMMAND_BITS, ADDRESS_BITS, REQUEST_BITS] = [2, 16, 26];
/** Of a request's byte, after the bit that marks the first. */
const GROUP_BITS = 7;
const REQUEST_BYTES = 6;
const [ECHO_BYTES, HEAD_BYTES, CHECK_BYTES] = [4, 11, 2];
const STATUS_OFFSETS = { identity: 4, position: 6, written: 8, flags: 10 };
const FLAGS = { running: 1, triggered: 2, full: 4 };
const [CHECK_START, CHECK_POLYNOMIAL] = [0xffff, 0x8408];

function checked(check: number, value: number, bits: number): number {
  for (let bit = 0; bit < bits; bit++)
    check = (check >> 1) ^ ((check ^ (value >> bit)) & 1 ? CHECK_POLYNOMIAL : 0);
  return check;
}

/** CRC-16/MCRF4XX. Bytes that end in their own checksum give 0. */
export const checksum = (bytes: Uint8Array): number =>
  bytes.reduce((check, byte) => checked(check, byte, 8), CHECK_START);

const bitsOf = ({ command, address, data }: Request): number =>
  COMMANDS[command] | (address << COMMAND_BITS) | (data << (COMMAND_BITS + ADDRESS_BITS));

export function encodeRequest(request: Request): Uint8Array {
  const bits = bitsOf(request);
  const frame = BigInt(bits) | (BigInt(checked(CHECK_START, bits, REQUEST_BITS)) << BigInt(REQUEST_BITS));
  return Uint8Array.from(
    { length: REQUEST_BYTES },
    (_, byte) =>
      (Number(BigInt.asUintN(GROUP_BITS, frame >> BigInt(GROUP_BITS * byte))) << 1) | Number(byte === 0),
  );
}

export const replyLength = (payloadBytes: number): number => HEAD_BYTES + payloadBytes + CHECK_BYTES;

/** The first whole and sound reply to this very request, wherever it starts among the bytes. */
export function findReply(bytes: Buffer, request: Request, payloadBytes: number): Reply | undefined {
  const echo = Buffer.alloc(ECHO_BYTES);
  echo.writeUInt32LE(bitsOf(request) | (VERSION << REQUEST_BITS));
  const length = replyLength(payloadBytes);
  for (
    let at = bytes.indexOf(echo);
    at >= 0 && at + length <= bytes.length;
    at = bytes.indexOf(echo, at + 1)
  ) {
    const frame = bytes.subarray(at, at + length);
    if (checksum(frame) !== 0) continue;
    const has = (flag: number): boolean => (frame[STATUS_OFFSETS.flags] & flag) !== 0;
    return {
      status: {
        identity: frame.readUInt16LE(STATUS_OFFSETS.identity),
        position: frame.readUInt16LE(STATUS_OFFSETS.position),
        written: frame.readUInt16LE(STATUS_OFFSETS.written),
        running: has(FLAGS.running),
        triggered: has(FLAGS.triggered),
        full: has(FLAGS.full),
      },
      payload: frame.subarray(HEAD_BYTES, -CHECK_BYTES),
    };
  }
  return undefined;
}
