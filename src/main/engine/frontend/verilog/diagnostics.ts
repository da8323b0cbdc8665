// Turns the log of Yosys, and of slang within it, into problems at the user's own places.
import type { Place, Problem } from '../../../../shared/problem.ts';
import type { Locate } from '../formats/source.ts';
import { NARROW } from './repairs.ts';
import { unknownModule, type Survey } from './survey.ts';
import { nameOf, placeOf } from './tokens.ts';

const SLANG = /^(?:(\S.*?):(\d+):(\d+): )?(?:fatal )?(error|warning): (.*?)(?: \[-W[\w-]+\])?$/;
const YOSYS = /^(?:(\S.*?):(\d+)(?:\.(\d+))?[-\d.]*: )?(ERROR|Warning): (.*)$/;
const PLACE_IN_TEXT = /(?: (?:at|in) )?\(?(\/?@\d+(?:\/@\d+)+):(\d+)(?:\.(\d+))?[-\d.]*\)?/;

/** What Yosys says about its own workings, or about synthesis. */
const NOISE =
  /^(Design elaboration failed|Replacing memory|Yosys has only limited support|Latch inferred|Encountered `(translate_off|full_case|parallel_case)|Async reset value|Complex async reset|wire '.*' is assigned in a block|reg '.*' is assigned in a continuous|asynchronous load value missing|output port '.*' (has no connection|is explicitly connected)|high-impedance state|unnamed generate|Literal has a width|output port '.*' has no connection)/;

const REWORDINGS: [RegExp, string][] = [
  [/^encountered unsupported SVA feature/, 'cannot simulate a concurrent assertion that spans cycles'],
  [/^unsupported system task '(.*)'/, 'cannot simulate $1'],
  [/^Can't resolve (?:function|task) name `\\?(\$.*)'\.?/, 'cannot simulate $1'],
  [/^failed to open file '(.*)'/, 'cannot find the data file "$1"; add its folder with -I'],
  [/^Can not open file `(.*)` for .*/, 'cannot find the data file "$1"; add its folder with -I'],
  [/^Identifier `\\?(.*)' is implicitly declared.*/, '"$1" is not declared, so it is a wire of one bit'],
  [/\$paramod[^\\\s]*\\([^\\\s']+)(\\\w+=[^\\\s.]+)*/g, '$1'],
  [/`\\?([^`']*)'/g, '"$1"'],
  [/\.$/, ''],
];

export function locator({ paths, files }: Survey): Locate {
  const realPaths = new Map<string, string | undefined>();
  return (virtual, line, column) => {
    if (!realPaths.has(virtual))
      realPaths.set(virtual, /^\/?@\d/.test(virtual) ? paths.real(virtual) : undefined);
    const file = realPaths.get(virtual);
    if (file === undefined) return undefined;
    if (column === undefined) return { file, line };
    return { file, line, column: files.get(file)?.originalColumn(line, column) ?? column };
  };
}

/** Both readers name a missing module, but only slang says where, and neither what was meant. */
function missingModule(message: string, survey: Survey): (Place & { message: string }) | undefined {
  const [, slangName, yosysName] =
    /^unknown module '(.*)'|^Module `\\(.*?)' referenced in/.exec(message) ?? [];
  const name = slangName ?? yosysName;
  if (name === undefined) return undefined;
  const instances = [...survey.needed.keys()].flatMap((unit) => unit.instances);
  const token = slangName === undefined ? instances.find((each) => nameOf(each) === name) : undefined;
  return { ...(token && placeOf(token)), message: unknownModule(name, survey) };
}

/** In decoding a varying write, `read_verilog` warns of the cases of its own that overhang the variable. */
const isAboutDecoding = (message: string, { file = '', line = 0 }: Place, { files }: Survey): boolean =>
  message.includes('select out of bounds') && (files.get(file)?.hasInserted(line, NARROW) ?? false);

export function parseLog(log: string, survey: Survey): Problem[] {
  const locate = locator(survey);
  const problems = new Map<string, Problem>();
  // eslint-disable-next-line no-control-regex -- the log is coloured
  const lines = log.replace(/\x1b\[[\d;]*m/g, '').split('\n');
  lines.forEach((text, index) => {
    const match = SLANG.exec(text) ?? YOSYS.exec(text);
    if (!match || NOISE.test(match[5])) return;
    const [, file, line, column] = match[1] ? match : (PLACE_IN_TEXT.exec(match[5]) ?? []);
    const place = file ? locate(file, Number(line), Number(column) || undefined) : undefined;
    const severity = /error/i.test(match[4]) ? 'error' : 'warning';
    if (file && !place && severity === 'warning') return;
    if (place && isAboutDecoding(match[5], place, survey)) return;
    const length = /^[ ~]*(\^~*)/.exec(lines[index + 2] ?? '')?.[1].length;
    const reworded = REWORDINGS.reduce(
      (message, [pattern, replacement]) => message.replace(pattern, replacement),
      match[5].replace(PLACE_IN_TEXT, ''),
    );
    const message = reworded.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
    const problem: Problem = {
      ...place,
      ...(place?.column && length && { length }),
      severity,
      message: message.replace(/\/?@\d+(\/@\d+)+/g, (path) => survey.paths.real(path)),
      ...missingModule(match[5], survey),
    };
    problems.set(JSON.stringify(problem), problem);
  });
  return [...problems.values()];
}
