// A group of radio buttons, and the value that is chosen.
import { useState, type ReactNode } from 'react';

/** An option without a value cannot be chosen. */
export interface Option<T> {
  label: string;
  detail: string;
  value?: T;
}

export function useChoice<T>(
  legend: string,
  options: Option<T>[],
  preferred?: T,
): [T | undefined, ReactNode] {
  const [chosen, setChosen] = useState(
    options.findIndex(({ value }) => (preferred ? value === preferred : value)),
  );
  const fields = (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {options.map(({ label, detail, value }, index) => (
        <label key={label} className="row">
          <input
            type="radio"
            name={legend}
            disabled={!value}
            checked={index === chosen}
            onChange={() => setChosen(index)}
          />
          <span className="grow">{label}</span>
          <span className="muted">{detail}</span>
        </label>
      ))}
    </fieldset>
  );
  return [options[chosen]?.value, fields];
}
