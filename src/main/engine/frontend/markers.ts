// Yosys knows only `$display` and `$write`. Other tasks travel through it as marks in the text of a `$write`.

export const TASK_MARKS = ['finish', 'failure', 'strobe'] as const;
export type TaskMark = (typeof TASK_MARKS)[number];

/**
 * `scope` stands for `%m`, and `blocks` ends a prefix that gives the named blocks around it. A number is the
 * width of the decimal field after it, which Yosys would widen to fit the largest value.
 */
export const mark = (name: TaskMark | 'scope' | 'blocks' | number): string => `<|overscope:${name}|>`;

export const WIDTH_MARK = /<\|overscope:(\d+)\|>$/;

/** Starts the name of a wire that copies the nets that have a pull-up. */
export const PULL_UP = 'overscope_pull$';
