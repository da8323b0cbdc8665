// Adds what only the text knows to an elaborated design: where the assignments are, and the names of states.
import type { Outline } from '../../netlist/origins.ts';
import type { Modules } from '../module.ts';
import { readConstants, type Constants } from './constants.ts';
import { readStatements, type ModuleText } from './statements.ts';
import type { Request, Survey } from './survey.ts';
import { nameOf, textAt, type Token } from './tokens.ts';

/** A module longer than this was written by a tool. */
const MOST_TOKENS = 200_000;
const FEWEST_STATES = 2;

/** For each variable, the constants that it is given or compared with. Counters have none. */
function statesOf(
  unit: Token[],
  { assigned, selected }: ModuleText,
  constants: Constants,
): Map<string, Set<string>> {
  const states = new Map<string, Set<string>>();
  const of = (name: string): Set<string> =>
    states.get(name) ?? (states.set(name, new Set()).get(name) as Set<string>);
  const relate = (variable: string, other: string): void =>
    void (constants.has(other) && of(variable).add(other));
  const counters = new Set<string>();
  const copies: [string, string][] = [];

  for (const { target, value } of assigned) {
    const name = textAt(target, 0);
    if (value.some(({ text }, index) => text === name && /^[-+]$/.test(textAt(value, index + 1))))
      counters.add(name);
    if (target.length > 1) continue;
    if (value.length === 1) copies.push([name, value[0].text]);
    value.forEach(({ text }, index) => {
      if (/^[?:]?$/.test(textAt(value, index - 1)) && /^[:)]?$/.test(textAt(value, index + 1)))
        relate(name, text);
    });
  }
  for (const { subject, labels } of selected) {
    for (const label of labels)
      if (subject.length === 1 && label.length === 1) relate(subject[0].text, label[0].text);
  }
  unit.forEach(({ text }, index) => {
    if (text !== '=' || !/^[=!]$/.test(textAt(unit, index - 1))) return;
    const standsAlone =
      /^([(?:,&|=]|<=)$/.test(textAt(unit, index - 3)) && /^[)?;,&|]$/.test(textAt(unit, index + 2));
    if (standsAlone) relate(textAt(unit, index - 2), textAt(unit, index + 1));
  });
  // As in `state <= next_state`.
  for (const [one, other] of copies) {
    if (!states.has(one) || !states.has(other)) continue;
    const both = new Set([...of(one), ...of(other)]);
    states.set(one, both).set(other, both);
  }
  for (const name of counters) states.delete(name);
  return states;
}

/** Nothing if two names have one value, since the variable then means different things at different times. */
function labelsOf(names: Set<string>, constants: Constants): Record<string, string> | undefined {
  const labels = Object.fromEntries([...names].map((name) => [`${constants.get(name)}`, name]));
  return names.size >= FEWEST_STATES && Object.keys(labels).length === names.size ? labels : undefined;
}

/** Labels the state variables in `modules`, and returns each module's outline by its name. */
export function annotate(
  modules: Modules,
  { needed, top }: Survey,
  { sources }: Request,
): Map<string, Outline> {
  const units = [...needed.keys()];
  const hasDefparam = units.some(({ tokens }) => tokens.some(({ text }) => text === 'defparam'));
  const overridden = new Set(
    units
      .flatMap(({ instances }) => instances)
      .filter(({ file, end }) => /^\s*[#`/]/.test(file.text.slice(end, end + 200)))
      .map(nameOf),
  );
  if (top && Object.keys(sources.parameters).length > 0) overridden.add(top.name);

  const outlines = new Map<string, Outline>();
  const labels = new Map<string, Map<string, Record<string, string> | undefined>>();
  for (const { name, tokens } of units) {
    if (tokens.length > MOST_TOKENS) continue;
    const constants = readConstants(tokens, hasDefparam || overridden.has(name));
    const text = readStatements(tokens, constants);
    if (!text) continue;
    outlines.set(name, text.outline);
    const states = [...statesOf(tokens, text, constants)];
    labels.set(name, new Map(states.map(([variable, names]) => [variable, labelsOf(names, constants)])));
  }
  for (const { name, wires } of modules.values()) {
    for (const wire of wires) wire.labels ??= labels.get(name)?.get(wire.path[wire.path.length - 1]);
  }
  return outlines;
}
