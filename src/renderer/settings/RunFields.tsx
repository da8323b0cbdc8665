// The settings that say how the design is driven.
import type { ReactNode } from 'react';
import type { ClockSettings, ResetSettings } from '../../shared/project.ts';
import { useSession } from '../store/session.ts';
import { CountField, Field } from '../widgets/Field.tsx';
import type { FieldsProps } from './DesignFields.tsx';
import { likelyReset, resetFor } from './resets.ts';
import { Lines, Setting } from './Setting.tsx';
import { StimulusFields } from './StimulusFields.tsx';

const DEFAULT_PERIOD = 10;

function InputName({
  label,
  name,
  onChange,
}: {
  label: string;
  name: string;
  onChange: (name: string) => void;
}): ReactNode {
  return (
    <input
      aria-label={label}
      placeholder="input"
      list="one-bit-inputs"
      className="code grow"
      value={name}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

function ClockLine({
  clock,
  replace,
}: {
  clock: ClockSettings;
  replace: (clock: ClockSettings) => void;
}): ReactNode {
  return (
    <>
      <InputName label="Clock input" name={clock.name} onChange={(name) => replace({ ...clock, name })} />
      every
      <Field
        aria-label="Period in nanoseconds"
        className="count short"
        value={`${clock.period}`}
        check={(text) =>
          Number(text) > 0 && Number.isFinite(Number(text)) ? undefined : 'Enter a positive number.'
        }
        onCommit={(text) => replace({ ...clock, period: Number(text) })}
      />
      ns
    </>
  );
}

function ResetLine({
  reset,
  replace,
}: {
  reset: ResetSettings;
  replace: (reset: ResetSettings) => void;
}): ReactNode {
  return (
    <>
      <InputName label="Reset input" name={reset.name} onChange={(name) => replace({ ...reset, name })} />
      <select
        aria-label="Active level"
        value={reset.activeLow ? 'low' : 'high'}
        onChange={(event) => replace({ ...reset, activeLow: event.target.value === 'low' })}
      >
        <option>high</option>
        <option>low</option>
      </select>
      for
      <CountField
        aria-label="Reset cycles"
        className="count short"
        value={reset.cycles}
        onCommit={(cycles) => replace({ ...reset, cycles })}
      />
      cycles
    </>
  );
}

export function RunFields({ form, change }: FieldsProps): ReactNode {
  const design = useSession((session) => session.design);
  const inputs = design?.inputs.filter(({ width }) => width === 1) ?? [];
  const found = design?.clocks ?? [];
  const foundHint =
    found.length > 0 ? `Found in the design: ${found.map(({ name }) => name).join(', ')}.` : undefined;
  const unusedInputs = inputs.filter(({ path }) => !form.resets.some(({ name }) => name === path));
  return (
    <section>
      <h3>Run</h3>
      <datalist id="one-bit-inputs">
        {inputs.map(({ path }) => (
          <option key={path} value={path} />
        ))}
      </datalist>
      <Setting name="Clocks" hint={form.clocks.length === 0 ? foundHint : undefined}>
        <Lines
          noun="clock"
          lines={form.clocks}
          onChange={(clocks) => change({ clocks })}
          more={() =>
            form.clocks.length === 0 && found.length > 0 ? found : [{ name: '', period: DEFAULT_PERIOD }]
          }
        >
          {(clock, replace) => <ClockLine clock={clock} replace={replace} />}
        </Lines>
      </Setting>
      <Setting name="Resets">
        <Lines
          noun="reset"
          lines={form.resets}
          onChange={(resets) => change({ resets })}
          more={() => [likelyReset(unusedInputs) ?? resetFor('')]}
        >
          {(reset, replace) => <ResetLine reset={reset} replace={replace} />}
        </Lines>
      </Setting>
      <StimulusFields form={form} change={change} />
      <Setting name="Cycle limit" hint="Where a run stops if nothing else stops it.">
        <CountField
          aria-label="Cycle limit"
          placeholder="None"
          value={form.cycles}
          onCommit={(cycles) => change({ cycles })}
          onClear={() => change({ cycles: undefined })}
        />
      </Setting>
    </section>
  );
}
