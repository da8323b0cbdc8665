// slang refuses a variable that one procedure assigns with both `=` and `<=`, as in `if (reset) n <= 0; else
// n = n + 1;`. Where nothing can use the variable after a `<=`, the two mean the same, so it is given only `=`.
import type { Insert } from './repairs.ts';
import { afterStatement, assignmentAt } from './syntax.ts';
import { afterGroup, findOutside, textAt, type Token } from './tokens.ts';
import { isSubroutine, walk } from './walk.ts';

/** Where the `<=` is, if the name here is the target of one. */
function deferredAt(body: Token[], index: number): number | undefined {
  const operator = assignmentAt(body, index);
  return operator !== undefined && body[operator].text === '<=' ? operator : undefined;
}

/** Whether the variable assigned at `target` may be read, or assigned with `=`, later in the same activation. */
function isUsedAfter(body: Token[], target: number): boolean {
  const isUsedIn = (start: number, end: number): boolean =>
    body
      .slice(start, end)
      .some(
        ({ text, body: macro }, at) => macro ?? (text === body[target].text && !deferredAt(body, start + at)),
      );
  for (let index = 0; index < target; index++) {
    if (!/^(for|foreach|while|repeat)$/.test(body[index].text)) continue;
    const end = afterStatement(body, index);
    if (end > target && isUsedIn(index, end)) return true;
  }
  for (let index = findOutside(body, target, ';') + 1, end; index < body.length; index = end) {
    const { text } = body[index];
    if (text === 'else') end = afterStatement(body, index + 1);
    else if (/^end(case)?$/.test(text)) end = index + (textAt(body, index + 1) === ':' ? 3 : 1);
    else if (isUsedIn(index, (end = afterStatement(body, index)))) return true;
  }
  return false;
}

export function unmixAssignments(unit: Token[], insert: Insert): void {
  const inSubroutines = new Set<string>();
  walk(unit, (tokens, index, context) => {
    if (isSubroutine(context)) inSubroutines.add(tokens[index].text);
  });
  unit.forEach(({ text }, index) => {
    if (!/^always(_ff)?$/.test(text) || textAt(unit, index + 2) !== '(') return;
    const start = afterGroup(unit, index + 2);
    const body = unit.slice(start, afterStatement(unit, start));
    const targets = [...body.keys()].filter((at) => assignmentAt(body, at) !== undefined);
    for (const name of new Set(targets.filter((at) => !deferredAt(body, at)).map((at) => body[at].text))) {
      const deferred = targets.filter((at) => body[at].text === name && deferredAt(body, at));
      if (name === '{' || inSubroutines.has(name) || deferred.some((at) => isUsedAfter(body, at))) continue;
      for (const at of deferred) {
        const { file, start: less } = body[deferredAt(body, at) as number];
        insert(file, less, '/*');
        insert(file, less + 1, '*/');
      }
    }
  });
}
