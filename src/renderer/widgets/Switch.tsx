// Buttons of which one is pressed, to choose what a pane shows.
import type { ReactNode } from 'react';
import { Button } from './Button.tsx';

interface SwitchProps<Value extends string> {
  label: string;
  options: Partial<Record<Value, string>>;
  value: Value;
  onChange: (value: Value) => void;
}

export function Switch<Value extends string>({
  label,
  options,
  value,
  onChange,
}: SwitchProps<Value>): ReactNode {
  return (
    <div role="group" aria-label={label} className="row tight view-switch">
      {(Object.keys(options) as Value[]).map((option) => (
        <Button key={option} tone="quiet" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </Button>
      ))}
    </div>
  );
}
