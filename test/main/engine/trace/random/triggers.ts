// Random triggers in both languages, and random capture settings.
//
// A trigger is `{ text, storage, states, always, rests }`. A block is a list of `{ condition, actions }`.
import { times } from '../../../../agreement/generator/dice.ts';
import { LABELS } from './design.ts';
import { binary, expressions, integer, stored, valueText } from './expressions.ts';

export const simpleTrigger = (condition) => ({
  text: condition.text,
  storage: [],
  states: [],
  always: [[{ condition, actions: [{ verb: 'trigger' }] }]],
});

function declaration(dice, index) {
  const kind = dice.pick(['counter', 'timer', 'flag', 'variable', 'variable']);
  const width = kind !== 'flag' && dice.chance(0.6) ? dice.pick([2, 3, 3, 8, 64, 70]) : undefined;
  const signed = kind === 'variable' && width !== undefined && dice.chance(0.5);
  const initial = dice.chance(0.3) ? integer(dice.between(0, width ? 3 : 9)) : undefined;
  const name = `${kind}_${index}`;
  const words = [kind, signed && 'signed', width && `[${width - 1}:0]`, name, initial && `= ${initial.text}`];
  return { name, kind, width, signed, initial, text: words.filter(Boolean).join(' ') };
}

function actionText({ verb, name, value }) {
  if (verb === '=') return `${name} = ${valueText(value)}`;
  return /\w/.test(verb) ? [verb, name].join(' ').trim() : name + verb;
}

function machine(dice, scope) {
  const storage = dice.some(0, 4, (index) => declaration(dice, index));
  const hasNoWidth = ({ kind, width }) => kind === 'variable' && !width;
  const seeing = (list) => expressions(dice, { ...scope, storage: list.map(({ name }) => name) });
  const names = dice.some(0, 4, (index) => `s${index}`);

  const plain = () => integer(dice.pick([0, 1, 2, 9, 200]));
  // A variable without a width must not depend on itself.
  const assignment = (target) => {
    const seen = storage.filter(
      (other, index) => !hasNoWidth(target) || !hasNoWidth(other) || index < storage.indexOf(target),
    );
    return {
      verb: '=',
      name: target.name,
      value: dice.chance(0.25) ? plain() : seeing(seen).value(dice.between(0, 1)),
    };
  };
  const change = (target) => {
    const verb = dice.pick(
      {
        counter: ['++', '++', '++', '--', 'clear', '='],
        timer: ['start', 'start', 'stop', 'clear'],
        flag: ['set', 'clear', '='],
        variable: hasNoWidth(target) ? ['=', '=', 'clear'] : ['=', '=', '++', '--', 'clear'],
      }[target.kind],
    );
    return verb === '=' ? assignment(target) : { verb, name: target.name };
  };
  const actions = (moving) => {
    const chosen = [
      ...storage.filter(() => dice.chance(0.5)).map(change),
      ...Object.entries({
        trigger: 0.25,
        mark: 0.2,
        pause: 0.07,
        'start storing': 0.07,
        'stop storing': 0.05,
      })
        .filter(([, probability]) => dice.chance(probability))
        .map(([verb]) => ({ verb })),
    ];
    if (names.length && dice.chance(moving)) chosen.push({ verb: 'goto', name: dice.pick(names) });
    return chosen.length ? chosen : [{ verb: 'stay' }];
  };
  const block = (moving) => [
    ...dice.some(1, 3, () => ({
      condition: seeing(storage).condition(dice.between(0, 2)),
      actions: actions(moving),
    })),
    ...(dice.chance(0.3) ? [{ actions: actions(moving) }] : []),
  ];

  const states = names.map((name) => ({ name, branches: block(0.7) }));
  const always = dice.some(states.length ? 0 : 1, 2, () => block(0.15));
  const branches = [...states.map((state) => state.branches), ...always].flat();
  const ensure = (action, among = branches) => {
    const same = ({ verb, name }) => verb === action.verb && name === action.name;
    if (among.some((branch) => branch.actions.some(same))) return;
    const branch = dice.pick(among);
    const clashes = ({ verb, name }) =>
      verb === 'stay' || (action.verb === 'goto' ? verb === 'goto' : name && name === action.name);
    branch.actions = [...branch.actions.filter((other) => !clashes(other)), action];
  };
  ensure({ verb: 'trigger' });
  for (const target of storage.filter(hasNoWidth)) ensure(assignment(target));
  states.slice(1).forEach(({ name }, index) => ensure({ verb: 'goto', name }, states[index].branches));

  const linesOf = (list) =>
    list.map(
      ({ condition, actions }) =>
        `  ${condition ? `when ${condition.text}` : 'else'}: ${actions.map(actionText).join(', ')}`,
    );
  const lines = [
    ...storage.map(({ text }) => text),
    ...states.flatMap(({ name, branches }) => [`state ${name}`, ...linesOf(branches)]),
    ...always.flatMap((list) => ['always', ...linesOf(list)]),
  ];
  return { text: lines.join(dice.pick(['\n', '\n', ' ', ' // note\r\n'])), storage, states, always };
}

function vivadoMachine(dice, scope) {
  const { signal, slice } = expressions(dice, scope);
  const cased = (text) => (dice.chance(0.1) ? text.toUpperCase() : text);

  function probeTest() {
    const probe = dice.weighted(
      [3, () => signal(dice.pick(['a', 'b', 'bus.valid']))],
      [3, signal],
      [1, slice],
    );
    const { width } = probe;
    const value = probe.name ? dice.pick(scope.pools[probe.name]) : dice.bits(width);
    const exact = value.toString(2).padStart(width, '0');
    const ordered = width > 1 && dice.chance(0.3);
    const operator = dice.pick(ordered ? ['<', '<=', '>', '>='] : ['==', '==', '!=']);
    const size = dice.chance(0.8) ? width : '';
    const loose = [...exact]
      .map((digit) => (dice.chance(1.2 / width) ? dice.pick([...'RFBNLS']) : dice.pick([digit, 'X', 'X'])))
      .join('');
    const hex = value.toString(16).padStart(width / 4, '0');
    const [literal, digits] = dice.weighted(
      [1, () => [`${size}'u${value}`, exact]],
      [1, () => [`${size}'h${hex}`, exact]],
      [1, () => [String(value), exact]],
      [!ordered && 6, () => [`${size}'b${loose}`, loose]],
      [!ordered && width % 4 === 0, () => [`${size}'hx${hex.slice(1)}`, `XXXX${exact.slice(4)}`]],
      [probe.name === 'mode' && scope.design !== false && 9, () => [`'e${LABELS[value]}`, exact]],
    );
    const sides = [cased(probe.text.replaceAll('.', dice.pick(['.', '/']))), literal];
    const swapped = /'/.test(literal) && dice.chance(0.15);
    const text = (swapped ? sides.reverse() : sides).join(` ${operator} `);
    return { kind: 'probe', text, parts: [probe], operator, digits, swapped };
  }

  const enclosed = (test) => ({ ...test, text: `(${test.text})` });
  const joined = (operator, tests) => ({
    ...tests.reduce((left, right) => ({ kind: 'binary', operator, parts: [left, right] })),
    text: tests.map(({ text }) => text).join(` ${operator} `),
  });
  const logical = () => dice.pick(['&&', '||']);

  function condition() {
    const tests = dice.some(1, 3, () => (dice.chance(0.5) ? enclosed(probeTest()) : probeTest()));
    const probes = joined(logical(), tests);
    const [counter, count] = [`$counter${dice.between(0, 1) * 3}`, dice.between(0, 4)];
    const test = binary(dice.pick(['==', '==', '!=']), stored(counter), integer(count));
    const counted = { ...test, text: `${counter} ${test.operator} 16'u${count}` };
    return dice.weighted(
      [4, () => probes],
      [1, () => counted],
      [1, () => joined(logical(), [counted, probes])],
      [1, () => joined(logical(), [probes, counted])],
      [1, () => joined(logical(), [enclosed(probes), enclosed(counted)])],
    );
  }

  const storage = times(4, (index) => [
    { name: `$counter${index}`, kind: 'counter', width: 16 },
    { name: `$flag${index}`, kind: 'flag' },
  ]).flat();
  const EFFECTS = { '++': 'increment_counter', set: 'set_flag' };
  const actionLine = ({ verb, name = '' }) => {
    const cleared = name.startsWith('$flag') ? 'clear_flag' : 'reset_counter';
    return `${cased(verb === 'clear' ? cleared : (EFFECTS[verb] ?? verb))} ${name};`;
  };
  const effects = () =>
    storage
      .filter(({ name }) => dice.chance(/counter[03]/.test(name) ? 0.5 : 0.1))
      .map(({ name, kind }) => ({ verb: dice.chance(0.3) ? 'clear' : kind === 'flag' ? 'set' : '++', name }));

  const names = dice.some(1, 4, (index) => `s${index}`);
  const states = names.map((name, index) => {
    const branches = [...times(dice.pick([0, 1, 1, 1, 2, 2, 3]), () => ({ condition: condition() })), {}];
    const onwards = dice.pick(branches);
    for (const branch of branches) {
      const target = branch === onwards ? names[index + 1] : dice.chance(0.9) && dice.pick(names);
      branch.actions = [...effects(), target ? { verb: 'goto', name: target } : { verb: 'trigger' }];
    }
    return { name, branches };
  });
  const lines = states.flatMap(({ name, branches }) => [
    `${cased('state')} ${name}:`,
    ...branches.flatMap(({ condition, actions }, index) => [
      ...(condition ? [`${cased(index ? 'elseif' : 'if')} (${condition.text}) then`] : index ? ['else'] : []),
      ...actions.map(actionLine),
    ]),
    ...(branches.length > 1 ? ['endif # done'] : []),
  ]);
  return { text: lines.join('\n'), storage, states, always: [], rests: true };
}

export const randomTrigger = (dice, scope) =>
  dice.weighted(
    [2, () => simpleTrigger(expressions(dice, scope).condition(dice.between(0, 3)))],
    [2, () => machine(dice, scope)],
    [1, () => vivadoMachine(dice, scope)],
  );

const maybe = (dice, probability, make) => (dice.chance(probability) ? make() : undefined);

function randomBuffer(dice, scope, trigger) {
  const storage = trigger.rests ? [] : trigger.storage.map(({ name }) => name);
  const { condition, signal, slice } = expressions(dice, { ...scope, storage });
  const depth = dice.pick([1, 2, 3, 4, 5, 8, 13, 40]);
  const word = { kind: 'word', text: 'mem[3]', parts: [integer(3)] };
  const traced = dice
    .some(1, 4, () => dice.weighted([5, signal], [1, slice], [1, () => word]))
    .map((tree) => ({ ...tree, text: tree.text.replace('top.', '') }));
  return {
    depth,
    pre: dice.between(0, depth - 1),
    segments: dice.pick([1, 2, 3, 6]),
    traced: [...new Map(traced.map((tree) => [tree.text, tree])).values()],
    storeIf: maybe(dice, 0.25, () => condition(1)),
    storeStart: maybe(dice, 0.15, () => condition(1)),
    storeStop: maybe(dice, 0.15, () => condition(1)),
    storeEvery: maybe(dice, 0.2, () => dice.between(1, 4)),
    storeOnChange: maybe(dice, 0.2, () => true),
  };
}

/** One to three analysers, which may name each other. */
export function randomAnalysers(dice, scope) {
  const names = ['one', 'the second', 'third'].slice(0, dice.pick([1, 1, 2, 3]));
  return names.map((name) => {
    const sampleOn = maybe(dice, 0.4, () => dice.pick(scope.clocks));
    const own = { ...scope, sampled: Boolean(sampleOn), others: names.filter((other) => other !== name) };
    const trigger = randomTrigger(dice, own);
    return { name, sampleOn, trigger, ...randomBuffer(dice, own, trigger) };
  });
}

/** As a project holds them. */
export function settingsOf({ trigger, traced, storeIf, storeStart, storeStop, ...rest }) {
  const texts = { storeIf: storeIf?.text, storeStart: storeStart?.text, storeStop: storeStop?.text };
  return { ...rest, ...texts, condition: trigger.text, signals: traced.map(({ text }) => text) };
}
