// The radixes by name, and the list from which one is chosen.
import type { ComponentProps, ReactNode } from 'react';
import type { Radix } from '../../shared/project.ts';

export const RADIXES: Record<Radix, { label: string; key?: string }> = {
  hex: { label: 'Hexadecimal', key: 'H' },
  binary: { label: 'Binary', key: 'B' },
  octal: { label: 'Octal', key: 'O' },
  unsigned: { label: 'Unsigned', key: 'U' },
  signed: { label: 'Signed', key: 'S' },
  fixed: { label: 'Fixed point' },
  signedFixed: { label: 'Signed fixed point' },
  float: { label: 'Float' },
  ascii: { label: 'ASCII', key: 'A' },
  name: { label: 'Enum or state name', key: 'N' },
  riscv: { label: 'RISC-V instruction', key: 'I' },
};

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
