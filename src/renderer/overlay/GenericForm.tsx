// What an overlay for any FPGA is built with.
import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';
import { GENERIC_DEFAULTS, GENERIC_LIMITS } from '../../shared/generic-overlay.ts';
import { Setting } from '../settings/Setting.tsx';
import { setGenericChoices, useOverlay } from '../store/overlay.ts';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import { USUAL_BAUD } from './BoardChoice.tsx';

const SIZES = [
  { key: 'width', name: 'Width', unit: 'bits at most', after: (size: number) => 2 * size },
  { key: 'samples', name: 'Depth', unit: 'samples', after: (size: number) => 2 * size },
  { key: 'triggerScale', name: 'Engine', unit: '× the smallest', after: (size: number) => size + 1 },
] as const;

function optionsOf({ key, unit, after }: (typeof SIZES)[number]): Record<string, string> {
  const options: Record<string, string> = {};
  for (let size: number = GENERIC_LIMITS[key][0]; size <= GENERIC_LIMITS[key][1]; size = after(size))
    options[size] = `${formatCount(size)} ${unit}`;
  return options;
}

const checkFrequency = (text: string): string | undefined =>
  text.trim() === '' || (Number(text) > 0 && Number(text) < Infinity)
    ? undefined
    : 'Enter megahertz, such as 12 or 33.33.';

export function GenericForm(): ReactNode {
  const choices = useOverlay((state) => state.generic);
  return (
    <>
      <Setting name="Probe" hint="By default, every register and port.">
        <Field
          aria-label="Signals to probe"
          className="code"
          placeholder="Names and globs"
          value={choices.globs}
          onCommit={(globs) => setGenericChoices({ globs })}
        />
      </Setting>
      {SIZES.map((size) => (
        <Setting
          key={size.key}
          name={size.name}
          hint={size.key === 'triggerScale' ? 'A larger one fits larger triggers.' : undefined}
        >
          <Select
            aria-label={size.name}
            options={optionsOf(size)}
            value={`${choices[size.key] ?? GENERIC_DEFAULTS[size.key]}`}
            onChange={(next) => setGenericChoices({ [size.key]: Number(next) })}
          />
        </Setting>
      ))}
      <Setting name="Clock">
        <label className="row">
          <Field
            aria-label="Frequency of the clock on the board, in MHz"
            className="count"
            placeholder="as in the run"
            value={`${choices.frequency ?? ''}`}
            check={checkFrequency}
            onCommit={(text) => setGenericChoices({ frequency: text ? Number(text) : undefined })}
          />
          MHz
        </label>
      </Setting>
      <Setting name="UART">
        <label className="row">
          <CountField
            aria-label="Baud rate"
            min={1}
            value={choices.baud ?? USUAL_BAUD}
            onCommit={(baud) => setGenericChoices({ baud })}
          />
          baud
        </label>
      </Setting>
    </>
  );
}
