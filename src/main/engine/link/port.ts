// A serial line to a board. The board keeps the time, so that a simulated one is never too slow for its host.

/** A start bit, eight of data, and a stop bit. */
export const BITS_IN_A_BYTE = 10;

export interface Port {
  /** For messages. */
  readonly name: string;
  /** Of a simulated board: the last cycle that counts. It runs on beyond that, but only to be read. */
  readonly lastCycle?: number;
  write(bytes: Uint8Array): Promise<void>;
  /** What arrives next. Empty once all has been sent, and the line has then been silent for too long. */
  read(): Promise<Uint8Array>;
  /** Lets the board run for a moment. Gives the share of `lastCycle` that has passed, if there is one. */
  idle(): Promise<number | undefined>;
  close(): Promise<void>;
}
