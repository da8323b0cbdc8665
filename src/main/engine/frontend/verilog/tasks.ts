// Rewrites the system tasks and assertions that Yosys refuses into ones that it passes on.
import type { Problem } from '../../../../shared/problem.ts';
import { mark } from '../markers.ts';
import { afterGroup, blank, findOutside, placeOf, replace, splitList, textAt, type Token } from './tokens.ts';
import type { Block, Context } from './walk.ts';

/** The task that takes each one's place, and the text that it starts with. */
const PRINTED: Record<string, [task: string, start: string] | undefined> = {
  display: ['display', ''],
  write: ['write', ''],
  strobe: ['display', mark('strobe')],
  monitor: ['display', ''],
  info: ['display', 'Info: '],
  warning: ['display', 'Warning: '],
  error: ['write', mark('failure')],
  fatal: ['write', mark('failure')],
  stop: ['write', mark('failure')],
  finish: ['write', mark('finish')],
};

const TASK = /^\$(?:(f?)(display|write|strobe|monitor)([bho]?)|(info|warning|error|fatal|stop|finish))$/;
/** Descriptors of standard output and standard error. */
const CONSOLE = /^(1|2|(32)?'h8000_?000[12])$/i;
const NO_EFFECT = /^\$(dump\w+|timeformat|printtimescale|fflush|fsdb\w+|vcdplus\w+|shm_\w+)$/;

/** Yosys would make these x. */
const RANDOM = /^\$(u?random|urandom_range|dist_\w+)$/;

const isString = (argument: Token[]): boolean => argument.length === 1 && argument[0].text[0] === '"';

/** The blocks around a `%m`, as a format and its arguments. */
function blockPath(blocks: Block[]): [format: string, indices: string[]] {
  const named = blocks.filter(({ label }) => label && /^\w+$/.test(label));
  const format = named.map(({ label, index }) => `.${label}${index ? '[%0d]' : ''}`).join('');
  return [format, named.flatMap(({ index }) => index ?? [])];
}

/** Returns whether any format names the scope. */
function rewriteFormats(list: Token[][]): boolean {
  let namesScope = false;
  let awaited = 0;
  for (const argument of list) {
    const [token] = argument;
    if (awaited > 0) {
      awaited--;
      // slang loses a string that is given bare to `%s`.
      if (isString(argument)) replace(token, `{${token.file.text.slice(token.start, token.end)}}`);
    } else if (isString(argument)) {
      const format = token.text.replace(/%[-\d.]*(.)/g, (field, letter: string) => {
        if (!/[%ml]/i.test(letter)) awaited++;
        const width = Number(/^%-?(\d+)d$/i.exec(field)?.[1] ?? 0);
        if (width > 0) return mark(width) + field;
        namesScope ||= /m/i.test(letter);
        return /m/i.test(letter) ? mark('scope') : field;
      });
      if (format !== token.text) replace(token, format);
    }
  }
  return namesScope;
}

function rewritePrint(tokens: Token[], index: number, { blocks }: Context, problems: Problem[]): void {
  const token = tokens[index];
  const [, toFile, printing, radix = '', severity] = TASK.exec(token.text) ?? [];
  const name = printing ?? severity;
  const [task, start] = PRINTED[name] ?? [];
  if (start === undefined) return;
  const hasList = textAt(tokens, index + 1) === '(';
  const inside = hasList ? tokens.slice(index + 2, afterGroup(tokens, index + 1) - 1) : [];
  const list = splitList(inside);

  if (toFile && !CONSOLE.test(list.at(0)?.at(0)?.text ?? '')) {
    const message = `cannot simulate ${token.text} to a file; only the console can be written to`;
    problems.push({ ...placeOf(token), severity: 'error', message });
    return;
  }
  const hasNumberFirst =
    toFile || (/^(fatal|stop|finish)$/.test(name) && list.length > 0 && !isString(list[0]));
  if (hasNumberFirst) blank(inside.slice(0, (list.shift()?.length ?? 0) + 1));
  inside.forEach((each, position) => {
    if (each.text === ',' && textAt(inside, position + 1) === ',') replace(each, '," "');
  });

  const [path, indices] = rewriteFormats(list) ? blockPath(blocks) : ['', []];
  const isBareFailure = start === mark('failure') && list.length === 0;
  const first = (path && path + mark('blocks')) + start + (isBareFailure ? token.text : '');
  const added = first ? [`"${first}"`, ...indices].join(', ') : '';
  if (token.text === `$${task}${radix}` && !added) return;
  replace(token, `$${task}${radix}${hasList ? '' : `(${added})`}`);
  if (hasList && added) replace(tokens[index + 1], `(${added}${list.length > 0 ? ', ' : ''}`);
}

/** `assert (x) passed; else failed;` is an `if` by another name. */
function rewriteAssertion(tokens: Token[], index: number): void {
  const open = findOutside(tokens, index, '(');
  const modifier = tokens.slice(index + 1, open);
  if (!/^(|#0|final)$/.test(modifier.map(({ text }) => text).join(''))) return;
  blank(modifier);
  const after = afterGroup(tokens, open);
  if (textAt(tokens, after) === 'else') {
    replace(tokens[index], 'if');
    replace(tokens[after], '; else');
  } else if (
    textAt(tokens, after) !== ';' &&
    textAt(tokens, findOutside(tokens, after, ';') + 1) === 'else'
  ) {
    replace(tokens[index], 'if');
  }
}

export function rewriteTask(tokens: Token[], index: number, context: Context, problems: Problem[]): void {
  const token = tokens[index];
  const { text } = token;
  if (text[0] === '$' && RANDOM.test(text)) {
    const message = `cannot simulate ${text}; make it an input, and use random stimulus`;
    problems.push({ ...placeOf(token), severity: 'error', message });
  }
  // A synthesiser takes these for promises, and does anything when no branch matches.
  if (/^(unique0?|priority)$/.test(text) && /^(case[xz]?|if)$/.test(textAt(tokens, index + 1)))
    blank([token]);
  if (!context.procedure) return;
  if (text === 'assert' || text === 'assume') rewriteAssertion(tokens, index);
  if (text[0] !== '$') return;

  const isPlusArgument = text.endsWith('$plusargs');
  const isMonitor = text.startsWith('$monitor');
  const isWholeProcedure = textAt(tokens, index - 1) === 'initial';
  if (isMonitor && isWholeProcedure) replace(tokens[index - 1], 'always @*');
  const isIgnored = isPlusArgument || NO_EFFECT.test(text) || (isMonitor && !isWholeProcedure);
  if (!isIgnored) return rewritePrint(tokens, index, context, problems);
  blank(tokens.slice(index, textAt(tokens, index + 1) === '(' ? afterGroup(tokens, index + 1) : index + 1));
  if (isPlusArgument) replace(token, '0');
  const message = isPlusArgument
    ? `${text} finds nothing, since a run has no plus arguments`
    : `${text} is ignored${isMonitor ? ', unless it is all of an initial block' : ''}`;
  if (text !== '$fflush') problems.push({ ...placeOf(token), severity: 'warning', message });
}
