// The exit codes that scripts rely on.

export const EXIT = { done: 0, checkFailed: 1, badInput: 2, defect: 70 } as const;
