// Value changes in bulk, as they pass from a simulation to an export.

/** One signal's changes. Each value differs from the one before it. */
export interface Changes {
  /** Ticks, ascending. */
  times: Float64Array;
  /** `ceil(width / 32)` words a change, least significant first. */
  values: Uint32Array;
}

/**
 * The changes of each requested signal over one stretch of time. Stretches follow each other without
 * overlap, and the first one opens with every signal's value.
 */
export type ChangeBlock = Changes[];

/** An entry marked `busy` stands for several changes: it has the time of the last, and its value. */
export interface Recording extends Changes {
  busy: Uint8Array;
}
