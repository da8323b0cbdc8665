// Rows of a signal, a comparison and a value, and how they are joined.
import { Plus } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { useQuery } from '../../store/useQuery.ts';
import { Button } from '../../widgets/Button.tsx';
import {
  COMPARISONS,
  mistakeIn,
  patternOf,
  readGroup,
  readRow,
  writeGroup,
  writeRow,
  type Group,
  type Row,
  type Test,
} from '../edits/conditions.ts';
import { CodeField, ItemButtons, Select, swapped } from '../fields.tsx';

export interface PartProps {
  text: string;
  /** The trigger's counters and the like. */
  names: string[];
  onChange: (text: string) => void;
}

const testsFor = (isBit: boolean): [Test, string][] => [
  ['true', isBit ? 'is high' : 'is not zero'],
  ['false', isBit ? 'is low' : 'is zero'],
  ['rose', 'rises'],
  ['fell', 'falls'],
  ['changed', 'changes'],
  ...COMPARISONS.map((comparison): [Test, string] => [comparison, comparison]),
  ['range', 'is in a range'],
  ['pattern', 'matches'],
  ['expression', '(expression)'],
];

function RowFields({ text, names, onChange }: PartProps): ReactNode {
  /** A row that the user turned into an expression stays one, though it has a simple shape. */
  const [freed, setFreed] = useState<string>();
  const row: Row = freed === text ? { signal: text, test: 'expression' } : readRow(text);
  const { signal, test, value, high } = row;
  const described = useQuery(
    'describeSignals',
    test === 'expression' ? undefined : { signals: [signal.replace(/^\\| $/g, '')] },
  );
  const info = names.includes(signal) ? undefined : described?.result[0];
  const labels = Object.values(info?.labels ?? {});
  const change = (part: Partial<Row>): void => onChange(writeRow({ ...row, ...part }));

  function chooseTest(wanted: Test): void {
    setFreed(wanted === 'expression' ? text : undefined);
    if (wanted === 'expression') return;
    const simple = readRow(text);
    const holes = patternOf('?'.repeat(Math.min(info?.width ?? 1, 64)));
    const kept = simple.test === 'pattern' ? undefined : simple.value;
    onChange(
      writeRow({ ...simple, test: wanted, value: wanted === 'pattern' ? holes : (kept ?? labels.at(0)) }),
    );
  }

  const valueProps = { className: 'row-value', names: [...labels, ...names] };
  return (
    <>
      <CodeField
        label={test === 'expression' ? 'Expression' : 'Signal'}
        className={test === 'expression' ? 'row-expression' : 'row-signal'}
        names={names}
        value={signal}
        onCommit={(typed) => change({ signal: typed })}
      />
      <Select
        label="Comparison"
        className="row-test"
        value={test}
        options={testsFor(info?.width === 1)}
        onChoose={chooseTest}
      />
      {test === 'pattern' ? (
        <CodeField
          label="Pattern"
          className="row-value"
          value={value ?? ''}
          check={(typed) => mistakeIn(patternOf(typed.trim()))}
          onCommit={(typed) => change({ value: patternOf(typed) })}
        />
      ) : (
        value !== undefined && (
          <CodeField
            label="Value"
            {...valueProps}
            value={value}
            onCommit={(typed) => change({ value: typed })}
          />
        )
      )}
      {high !== undefined && (
        <>
          to
          <CodeField
            label="Upper end"
            {...valueProps}
            value={high}
            onCommit={(typed) => change({ high: typed })}
          />
        </>
      )}
    </>
  );
}

const JOINS: Record<string, Omit<Group, 'rows'>> = {
  'all of': { operator: '&&', negated: false },
  'any of': { operator: '||', negated: false },
  'not all of': { operator: '&&', negated: true },
  'none of': { operator: '||', negated: true },
};

/** `children` go at the end of the line of buttons. */
export function GroupRows({
  text,
  names,
  onChange,
  children,
}: PartProps & { children?: ReactNode }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [isAdding, setIsAdding] = useState(false);
  /** The text of a single row has no operator to remember. */
  const [preferred, setPreferred] = useState<Group['operator']>('&&');
  const read = readGroup(text);
  const group = read.rows.length > 1 ? read : { ...read, operator: preferred };
  const { rows, operator, negated } = group;

  function change(part: Partial<Group>): void {
    setPreferred(part.operator ?? operator);
    onChange(writeGroup({ ...group, ...part }));
  }

  function add(typed: string): void {
    setIsAdding(false);
    if (typed === '') return;
    change({ rows: [...rows, typed] });
    const hadFocus = element.current?.contains(document.activeElement);
    requestAnimationFrame(
      () =>
        hadFocus && [...(element.current?.querySelectorAll<HTMLElement>('.row-test') ?? [])].at(-1)?.focus(),
    );
  }

  return (
    <div ref={element} className="group-rows">
      <Select
        label="How the rows are joined"
        className="group-join"
        disabled={rows.length === 0}
        value={Object.keys(JOINS).find(
          (join) => JOINS[join].operator === operator && JOINS[join].negated === negated,
        )!}
        options={Object.keys(JOINS).map((join) => [join, join])}
        onChoose={(join) => change(JOINS[join])}
      />
      <div className="rows">
        {rows.map((row, index) => (
          <div key={index} data-item role="group" aria-label={`Row ${index + 1}`} className="line">
            <RowFields
              text={row}
              names={names}
              onChange={(edited) => change({ rows: rows.with(index, edited) })}
            />
            <ItemButtons
              what="row"
              index={index}
              count={rows.length}
              onSwap={(other) => change({ rows: swapped(rows, index, other) })}
              onRemove={() => change({ rows: rows.toSpliced(index, 1) })}
            />
          </div>
        ))}
        {(isAdding || rows.length === 0) && (
          <div className="line" onBlur={() => setIsAdding(false)}>
            <CodeField
              data-main
              label="New row’s signal"
              className="row-signal"
              placeholder="Type a signal, then Enter"
              autoFocus={isAdding}
              mayBeEmpty
              names={names}
              value=""
              onCommit={add}
            />
          </div>
        )}
        <div className="line adders">
          {rows.length > 0 && (
            <Button data-main icon={Plus} tone="quiet" label="Add a row" onClick={() => setIsAdding(true)}>
              Row
            </Button>
          )}
          {children}
        </div>
      </div>
    </div>
  );
}
