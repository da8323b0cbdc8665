// Two views of a waveform file in one shape: through our readers, and through GTKWave's.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readWaveform } from '../../../../src/main/engine/wave/read.ts';
import { runTool, sharedData } from '../../../support/tools.ts';

export const sampleFolder = join(sharedData, 'vcd');
export const samples = existsSync(sampleFolder)
  ? readdirSync(sampleFolder).filter((name) => name.endsWith('.vcd'))
  : [];

/** Gathers every change as text, by variable. */
export function collector() {
  const result = { variables: [], definitions: undefined, end: 0, blackouts: [] };
  const begin = (definitions) => {
    const changes = definitions.codes.map(() => []);
    const visit = (scope) => {
      for (const variable of scope.variables)
        result.variables.push({ ...variable, scope: scope.path, changes: changes[variable.signal] });
      scope.scopes.forEach(visit);
    };
    visit((result.definitions = definitions).root);
    return {
      time: (time) => (result.end = time),
      change: (signal, kind, bytes, start, end) =>
        changes[signal].push([result.end, bytes.toString('utf8', start, end), kind]),
      suspend: () => result.blackouts.push([result.end, 'off']),
      resume: () => result.blackouts.push([result.end, 'on']),
    };
  };
  return { result, begin };
}

export async function readFile(file) {
  const { result, begin } = collector();
  const warnings = await readWaveform(file, begin);
  return { ...result, warnings };
}

/** The last value of each time, in full width, where it differs from the one before or is an event. */
export function settled({ changes, width, kind: type }) {
  const list = [];
  for (const [time, text, kind] of changes) {
    // GTKWave pads a port with room for its strengths.
    const digits = text.toLowerCase().slice(-width);
    const bits = digits.padStart(width, digits[0] === '1' ? '0' : digits[0]);
    const value = { bits, real: String(Number(text.replace('inf', 'Infinity'))), string: text }[kind];
    if (list.at(-1)?.[0] === time) list.pop();
    if (list.at(-1)?.[1] !== value || type === 'event') list.push([time, value]);
  }
  return list;
}

/** Settled changes by path and range. GTKWave gives x to a variable that has no value yet, so that is dropped. */
export function wavesOf({ variables }) {
  const known = (list) => (/^(x+|NaN)$/.test(list[0]?.[1]) ? list.slice(1) : list);
  return Object.fromEntries(
    variables.map((variable) => [
      `${variable.scope}.${variable.declaredAs}`.replace(/[\\ ]/g, ''),
      known(settled(variable)),
    ]),
  );
}

const unescaped = (text) =>
  Buffer.from(
    text.replace(/\\([0-7]{3}|.)/g, (_, code) =>
      code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : ({ n: '\n', t: '\t' }[code] ?? code),
    ),
    'latin1',
  ).toString();

/** GTKWave's output has one statement a line, so it is read without the reader under test. */
export function readByGtkwave(file) {
  // The viewer, too, has gzip unpack a file for it.
  if (!file.endsWith('.fst')) runTool('sh', ['-c', 'gzip -cdf "$0" | vcd2fst - "$0.fst"', file]);
  const text = runTool('fst2vcd', [file.endsWith('.fst') ? file : `${file}.fst`]);
  const [head, body] = text.split('$enddefinitions $end');
  const [variables, byCode, scopes, blackouts] = [[], new Map(), [], []];
  let end = 0;
  for (const line of head.split('\n')) {
    const [keyword, kind, width, code, ...reference] = line.split(' ');
    if (keyword === '$scope') scopes.push(width);
    if (keyword === '$upscope') scopes.pop();
    if (keyword !== '$var') continue;
    if (!byCode.has(code)) byCode.set(code, []);
    const declaredAs = reference.slice(0, -1).join(' ');
    variables.push({
      scope: scopes.join('.'),
      declaredAs,
      kind,
      width: Number(width),
      changes: byCode.get(code),
    });
  }
  for (const line of body.split('\n')) {
    const [value, code] = line.split(' ');
    const kind = { b: 'bits', p: 'bits', r: 'real', s: 'string' }[line[0]];
    if (/^\$dumpo(n|ff)/.test(line)) blackouts.push([end, value.slice('$dump'.length)]);
    else if (line[0] === '#')
      end = Number.isSafeInteger(+line.slice(1)) ? +line.slice(1) : BigInt(line.slice(1));
    else if (kind) byCode.get(code).push([end, unescaped(value.slice(1)), kind]);
    else if (/^[^$]/.test(line)) byCode.get(line.slice(1)).push([end, line[0], 'bits']);
  }
  return { variables, end, blackouts, head };
}
