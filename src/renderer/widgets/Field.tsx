// Text fields that hand over their value once it is complete: on Enter, or on leaving them.
import { useState, type ComponentProps, type ReactNode } from 'react';
import { formatCount, parseCount } from '../../shared/format.ts';

type InputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'min' | 'max'>;

interface FieldProps extends InputProps {
  value: string;
  /** Says what is wrong with the text, if anything. Wrong text is never committed. */
  check?: (text: string) => string | undefined;
  onCommit: (text: string) => void;
}

export function Field({ value, check, onCommit, ...rest }: FieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();

  function commit(): void {
    if (typed !== undefined && !check?.(typed)) onCommit(typed.trim());
    setTyped(undefined);
  }

  return (
    <input
      spellCheck={false}
      autoComplete="off"
      value={typed ?? value}
      aria-invalid={typed !== undefined && check?.(typed) !== undefined}
      onChange={(event) => setTyped(event.target.value)}
      onFocus={(event) => event.target.select()}
      onBlur={commit}
      onKeyDown={(event) => {
        if (typed === undefined) return;
        if (event.key === 'Escape') setTyped(undefined);
        if (event.key !== 'Enter') return;
        event.preventDefault();
        const complaint = check?.(typed);
        event.currentTarget.setCustomValidity(complaint ?? '');
        if (complaint) event.currentTarget.reportValidity();
        else commit();
      }}
      onInput={(event) => event.currentTarget.setCustomValidity('')}
      {...rest}
    />
  );
}

interface CountFieldProps extends InputProps {
  value: number | undefined;
  min?: number;
  max?: number;
  onCommit: (count: number) => void;
  /** With this, the field may be left empty. */
  onClear?: () => void;
}

export function CountField({ value, min = 0, max, onCommit, onClear, ...rest }: CountFieldProps): ReactNode {
  function check(text: string): string | undefined {
    if (onClear && text.trim() === '') return undefined;
    const count = parseCount(text);
    if (count === undefined) return 'Enter a whole number, such as 1500, 20k or 1.5M.';
    if (count < min) return `The least is ${formatCount(min)}.`;
    return max !== undefined && count > max ? `The most is ${formatCount(max)}.` : undefined;
  }

  return (
    <Field
      className="count"
      value={value === undefined ? '' : formatCount(value)}
      check={check}
      onCommit={(text) => {
        const count = parseCount(text);
        if (count === undefined) onClear?.();
        else onCommit(count);
      }}
      {...rest}
    />
  );
}
