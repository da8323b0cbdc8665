// Yosys knows only `$display` and `$write`. Other tasks travel through it as marks in the text of a `$write`.

export const TASK_MARKS = ['finish', 'failure', 'strobe'] as const;
export type TaskMark = (typeof TASK_MARKS)[number];

/** `scope` stands for `%m`, and `blocks` ends a prefix that gives the named blocks around it. */
export const mark = (name: TaskMark | 'scope' | 'blocks'): string => `<|overscope:${name}|>`;
