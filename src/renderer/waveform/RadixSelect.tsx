// The list from which a radix is chosen.
import type { ComponentProps, ReactNode } from 'react';
import { RADIXES } from '../../shared/commands.ts';
import type { Radix } from '../../shared/project.ts';

interface RadixSelectProps extends ComponentProps<'select'> {
  value: Radix | undefined;
  onChoose: (radix: Radix) => void;
}

export function RadixSelect({ value, onChoose, ...rest }: RadixSelectProps): ReactNode {
  return (
    <select value={value ?? ''} onChange={(event) => onChoose(event.target.value as Radix)} {...rest}>
      <option value="" hidden>
        Radix
      </option>
      {Object.entries(RADIXES).map(([radix, { label }]) => (
        <option key={radix} value={radix}>
          {label}
        </option>
      ))}
    </select>
  );
}
