// Reads BLIF: covers, latches and hierarchy, with the extensions that Yosys writes.
import { parse } from 'node:path';
import { InputError, type Place, type Problem } from '../../../../shared/problem.ts';
import { constantBit, newBits, type Bit, type Cell, type Modules } from '../module.ts';
import { GateLevelModule } from './gate-level.ts';

interface Statement {
  words: string[];
  /** The lines of a cover. */
  rows: { words: string[]; place: Place }[];
  place: Place;
}

const LATCHES: Record<string, [cell: string, control: string] | undefined> = {
  re: ['$_DFF_P_', 'C'],
  fe: ['$_DFF_N_', 'C'],
  ah: ['$_DLATCH_P_', 'E'],
  al: ['$_DLATCH_N_', 'E'],
};
/** Timing, area and attributes. */
const INERT =
  /^\.(attr|area|delay|wire\w*|(default_)?(input_(arrival|drive)|output_(required|load)|max_input_load)|cycle|clock_event)$/;

function statements(text: string, file: string): Statement[] {
  const found: Statement[] = [];
  let words: string[] = [];
  let place: Place = {};
  `${text}\n`.split('\n').forEach((written, index) => {
    const line = written.replace(/#.*/, '').trimEnd();
    if (words.length === 0) place = { file, line: index + 1, column: line.search(/\S/) + 1 };
    for (const word of line.replace(/\\$/, '').match(/"[^"]*"|\S+/g) ?? []) words.push(word);
    if (line.endsWith('\\') || words.length === 0) return;
    const last = found.at(-1);
    if (words[0][0] === '.') found.push({ words, rows: [], place });
    else if (last?.words[0] === '.names') last.rows.push({ words, place });
    else throw new InputError(`expected a command such as .names, not "${words[0]}"`, place);
    words = [];
  });
  return found;
}

/** The rows list where the output is 1, or else all of them where it is 0. */
function addCover(model: GateLevelModule, { words, rows, place }: Statement): void {
  if (words.length < 2) throw new InputError('.names needs an output', place);
  const A = words.slice(1, -1).flatMap((name) => model.read(name, place));
  const Y = model.drive(words[words.length - 1], place);
  const output = rows.at(0)?.words.at(-1) ?? '1';
  const shape = new RegExp(A.length > 0 ? `^[01-]{${A.length}} [01]$` : '^[01]$');
  const literals = rows.flatMap((row) => {
    const text = row.words.join(' ');
    if (!shape.test(text))
      throw new InputError(`expected ${A.length} of 0, 1 or -, and then 0 or 1`, row.place);
    if (!text.endsWith(output))
      throw new InputError('the rows of a cover must all have one output', row.place);
    return [...text.slice(0, A.length)].flatMap((digit) => [Number(digit === '0'), Number(digit === '1')]);
  });
  const sum = output === '1' ? Y : newBits(model.module, 1);
  model.cell('$sop', { A, Y: sum }, place, { DEPTH: rows.length, TABLE: literals.reverse().join('') });
  if (sum !== Y) model.cell('$_NOT_', { A: sum, Y }, place);
}

function addLatch(model: GateLevelModule, { words, place }: Statement): void {
  const [, input, output, ...rest] = words;
  const initial = rest.length % 2 === 1 ? rest.pop() : '3';
  if (!output || rest.length > 2 || !/^[0-3]$/.test(initial ?? '')) {
    throw new InputError('expected .latch input output [type control] [initial value]', place);
  }
  const [D, Q] = [model.read(input, place), model.drive(output, place)];
  model.module.initialValues.push({ target: Q, value: [constantBit(initial ?? '')] });
  const [type = 're', control = 'NIL'] = rest;
  const [cell, pin] = LATCHES[type] ?? [];
  if (!cell || !pin)
    throw new InputError(`cannot simulate a latch of type "${type}"; use re, fe, ah or al`, place);
  if (control === 'NIL') model.flipFlop(D, Q, place);
  else model.cell(cell, { D, Q, [pin]: model.read(control, place) }, place);
}

function addInstance(model: GateLevelModule, { words: [command, type, ...pins], place }: Statement): Cell {
  if (!type) throw new InputError(`${command} needs the name of a model`, place);
  const ports: Record<string, Bit[]> = {};
  for (const pin of pins) {
    const [formal, actual] = pin.split(/=(.*)/);
    if (!actual) throw new InputError(`expected port=net, not "${pin}"`, place);
    ports[formal] = model.connect(actual, place);
  }
  const cell = model.cell(type, ports, place);
  cell.name = `${type}_${model.module.cells.length}`;
  return cell;
}

export function readBlif(text: string, file: string, warnings: Problem[]): Modules {
  const models: GateLevelModule[] = [];
  let instance: Cell | undefined;
  let isSkipping = false;
  for (const statement of statements(text, file)) {
    const { words, place } = statement;
    const [command, ...names] = words;
    const startsModel = command === '.model';
    if (startsModel || models.length === 0) {
      models.push(new GateLevelModule((startsModel && names[0]) || parse(file).name, place));
    }
    const model = models[models.length - 1];
    // What follows .exdc only says which inputs do not matter.
    isSkipping = command === '.exdc' || (isSkipping && !startsModel);
    if (isSkipping || startsModel || command === '.end' || INERT.test(command)) continue;

    if (command === '.names') addCover(model, statement);
    else if (command === '.latch') addLatch(model, statement);
    else if (command === '.subckt' || command === '.gate') instance = addInstance(model, statement);
    else if (command === '.outputs') for (const name of names) model.port(name, 'output', place);
    else if (command === '.inputs' || command === '.clock') {
      for (const name of names)
        if (model.module.ports.get(name)?.direction !== 'input') model.port(name, 'input', place);
    } else if (command === '.conn' && names.length === 2) {
      model.module.assignments.push({
        target: model.drive(names[1], place),
        value: model.read(names[0], place),
      });
    } else if (command === '.blackbox') model.module.blackBox = true;
    else if (command === '.cname') {
      if (instance && instance === model.module.cells.at(-1)) instance.name = names[0] ?? instance.name;
    } else if (command === '.param' && instance && names.length === 2) {
      instance.parameters[names[0]] = names[1].replace(/^"(.*)"$/, '$1 ');
    } else throw new InputError(`cannot read the BLIF command ${command}`, place);
  }
  for (const model of models)
    if (!model.module.blackBox) warnings.push(...model.undriven('warning').slice(0, 20));
  const modules = models.map((model) => model.finish());
  if (modules.length > 0) modules[0].markedTop = true;
  return new Map(modules.map((module) => [module.name, module]));
}
