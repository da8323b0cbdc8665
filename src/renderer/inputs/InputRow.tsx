// One input of the design: a switch for a bit, a field for a bus, and neither for a clock.
import { useId, useState, type ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { formatRange, formatValue } from '../../shared/format.ts';
import { problemsOf } from '../connection/backend.ts';
import { setInput } from '../store/running.ts';
import { Field } from '../widgets/Field.tsx';
import { SignalName } from '../widgets/SignalName.tsx';

const MOST_PADDED_BITS = 32;

/** As it can be typed back. */
export function inputText(value: bigint, { width, signed }: Pick<SignalInfo, 'width' | 'signed'>): string {
  if (width === 1) return `${value}`;
  if (signed) return formatValue(value, width, 'signed');
  // Leading zeros would push the digits that matter out of the field.
  return `0x${width > MOST_PADDED_BITS ? value.toString(16) : formatValue(value, width, 'hex')}`;
}

interface InputRowProps {
  input: SignalInfo;
  value: bigint | undefined;
  /** In nanoseconds, for a clock. */
  period: number | undefined;
  disabled: boolean;
}

export function InputRow({ input, value, period, disabled }: InputRowProps): ReactNode {
  const [refused, setRefused] = useState<{ text: string; message: string }>();
  const errorId = useId();
  const { path, width } = input;
  const shown = value === undefined ? '' : inputText(value, input);
  const common = { 'aria-label': path, 'aria-describedby': refused && errorId, disabled, 'data-main': true };

  function set(text: string): void {
    if (text === '') return setRefused(undefined);
    setInput(path, text).then(
      () => setRefused(undefined),
      (error: unknown) => setRefused({ text, message: problemsOf(error)[0].message }),
    );
  }

  function control(): ReactNode {
    if (period !== undefined) {
      return (
        <span className="muted" title="A clock runs by itself. Its period is in Project settings.">
          Clock, {period} ns
        </span>
      );
    }
    if (width > 1) {
      return (
        <Field
          {...common}
          className="code"
          title="Type 12, -3, 0x1f, 0b101 or 8'hff, then Enter"
          value={refused?.text ?? shown}
          aria-invalid={refused !== undefined}
          onCommit={set}
        />
      );
    }
    return (
      <>
        <code>{shown}</code>
        <button
          {...common}
          type="button"
          role="switch"
          className="switch"
          aria-checked={value === 1n}
          onClick={() => set(value === 1n ? '0' : '1')}
        />
      </>
    );
  }

  return (
    <li onKeyDown={({ key }) => key === 'Escape' && setRefused(undefined)}>
      <label className="row input-row" title={path}>
        <SignalName path={path} range={formatRange(input)} />
        {control()}
      </label>
      {refused && (
        <p id={errorId} role="alert" className="error">
          {refused.message}
        </p>
      )}
    </li>
  );
}
