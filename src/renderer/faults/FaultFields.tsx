// The fields that say what a fault does, where and when.
import { useId, type ComponentProps, type ReactNode } from 'react';
import { formatRange, parseCount } from '../../shared/format.ts';
import type { BridgeKind } from '../../shared/fault.ts';
import { Setting } from '../settings/Setting.tsx';
import { useProject } from '../store/document.ts';
import { canSlice } from '../store/lines.ts';
import { useQuery } from '../store/useQuery.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { Select } from '../widgets/Select.tsx';
import { bitsFor, KINDS, type Draft } from './draft.ts';

const WIRINGS = { '&': 'Both see their AND', '|': 'Both see their OR', '=': 'The other overpowers it' };
const PATTERNS = { steady: 'In every one', periodic: 'Intermittently, for', chance: 'By chance, in' };
const MOST_SUGGESTED = 30;
/** An intermittent fault needs an end. */
const INTERMITTENT_CYCLES = 100;

type TextProps = Omit<ComponentProps<'input'>, 'onChange'> & {
  label: string;
  onChange: (text: string) => void;
};

export function Text({ label, onChange, ...rest }: TextProps): ReactNode {
  return (
    <input
      aria-label={label}
      spellCheck={false}
      autoComplete="off"
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}

function Suggesting({ suggestions, ...rest }: TextProps & { suggestions: string[] }): ReactNode {
  const id = useId();
  return (
    <>
      <Text className="code grow" list={id} {...rest} />
      <datalist id={id}>
        {suggestions.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </>
  );
}

function SignalText(props: TextProps & { value: string }): ReactNode {
  const found = useQuery('searchSignals', { text: props.value, limit: MOST_SUGGESTED })?.result.signals ?? [];
  return <Suggesting suggestions={found.map(({ path }) => path)} {...props} />;
}

interface ChoiceProps<Value> {
  label: string;
  options: Record<Value & string, string>;
  value: Value;
  isMain?: boolean;
  onChange: (value: Value) => void;
}

function Choice<Value extends string>({
  label,
  options,
  value,
  isMain,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <Select
      aria-label={label}
      data-main={isMain || undefined}
      {...{ options, value, onChange }}
      // A browser submits a form from a text field only.
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        event.currentTarget.form?.requestSubmit();
      }}
    />
  );
}

interface FieldsProps {
  draft: Draft;
  change: (part: Partial<Draft>) => void;
}

function Timing({ draft, change }: FieldsProps): ReactNode {
  const { kind, after, from, to, pattern } = draft;
  const triggers = useProject((project) => project.triggers).map(({ name }) => name);
  const count = (
    field: 'from' | 'to' | 'period' | 'length' | 'percent',
    label: string,
    more?: Partial<TextProps>,
  ): ReactNode => (
    <Text
      label={label}
      className="count short"
      value={draft[field]}
      onChange={(text) => change({ [field]: text })}
      {...more}
    />
  );
  const isFlip = kind === 'flip' || kind === 'burst';
  const endFor = (next: Draft['pattern']): string =>
    to || (next === 'steady' ? '' : `${(parseCount(from) ?? 0) + INTERMITTENT_CYCLES - 1}`);
  return (
    <>
      <Setting name="When">
        <div className="row">
          <Choice
            label="When"
            options={{ cycle: 'At a cycle', trigger: 'On a trigger' }}
            value={after === undefined ? 'cycle' : 'trigger'}
            onChange={(when) =>
              change(
                when === 'trigger'
                  ? { after: triggers.at(0) ?? '', from: '0', to: '', pattern: 'steady' }
                  : {
                      after: undefined,
                      from: `${timeToCycle(useView.getState().cursor)}`,
                      to: '',
                      pattern: 'steady',
                    },
              )
            }
          />
          {after !== undefined && (
            <Suggesting
              label="Trigger"
              placeholder="A trigger’s name, or an expression"
              suggestions={triggers}
              value={after}
              onChange={(text) => change({ after: text })}
            />
          )}
        </div>
      </Setting>
      <Setting name="Cycles">
        <div className="row">
          {count('from', 'First cycle', { className: 'count' })}
          to
          {count('to', 'Last cycle', { className: 'count', placeholder: isFlip ? 'the same' : 'the end' })}
          {after !== undefined && <span className="muted">after it first fires</span>}
        </div>
      </Setting>
      <Setting name="Acting">
        <div className="row">
          <Choice
            label="Acting"
            options={PATTERNS}
            value={pattern}
            onChange={(next) => change({ pattern: next, to: endFor(next) })}
          />
          {pattern === 'periodic' && (
            <>
              {count('length', 'Cycles in which it acts')} of every {count('period', 'Period')}
            </>
          )}
          {pattern === 'chance' && <>{count('percent', 'Chance in percent')} percent of them</>}
        </div>
      </Setting>
    </>
  );
}

export function FaultFields({ draft, change }: FieldsProps): ReactNode {
  const { kind, bits, value, wiring, other } = draft;
  const signal = draft.signal.trim();
  const info =
    useQuery('describeSignals', signal ? { signals: [signal] } : undefined)?.result[0] ?? undefined;
  const bus = signal && canSlice(signal, info) ? info : undefined;
  const changeKind = (next: Draft['kind']): void =>
    change({
      kind: next,
      bits: bits && kind !== 'burst' && next.startsWith('stuck') ? bits : bitsFor(next, bus?.range),
    });
  return (
    <div className="fault-fields">
      <Setting name="Fault">
        <Choice
          label="Kind of fault"
          options={KINDS}
          value={kind}
          isMain={signal !== ''}
          onChange={changeKind}
        />
      </Setting>
      <Setting name="Signal">
        <div className="row">
          <SignalText
            data-main
            label="Signal"
            placeholder="A register, a wire or a memory’s word"
            value={draft.signal}
            onChange={(text) => change({ signal: text, bits: '' })}
          />
          {(bus ?? bits) && (
            <>
              bits
              <Text
                label="Bits"
                className="count short"
                placeholder="all"
                value={bits}
                onChange={(text) => change({ bits: text })}
              />
              {bus && <span className="muted">of {formatRange(bus)}</span>}
            </>
          )}
        </div>
      </Setting>
      {kind === 'force' && (
        <Setting name="Value">
          <Text
            label="Value"
            className="code"
            placeholder="12, -3, 0x1f or 8'hff"
            value={value}
            onChange={(text) => change({ value: text })}
          />
        </Setting>
      )}
      {kind === 'bridge' && (
        <Setting name="Bridged to">
          <div className="row">
            <SignalText
              label="Other signal"
              placeholder="A signal as wide"
              value={other}
              onChange={(text) => change({ other: text })}
            />
            <Choice<BridgeKind>
              label="Wiring"
              options={WIRINGS}
              value={wiring}
              onChange={(next) => change({ wiring: next })}
            />
          </div>
        </Setting>
      )}
      <Timing {...{ draft, change }} />
    </div>
  );
}
