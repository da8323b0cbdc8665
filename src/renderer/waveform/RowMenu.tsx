// The context menu of the selected rows.
import type { ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import type { Radix, WaveRow } from '../../shared/project.ts';
import { showSource } from '../store/layout.ts';
import { nudgeSelectedRows, removeSelectedRows, setSelectedRadix } from '../store/rows.ts';
import { copyText } from '../widgets/clipboard.ts';
import { Menu, MenuItem, type Point } from '../widgets/Menu.tsx';
import { RADIXES } from './keys.ts';

interface RowMenuProps {
  at: Point;
  row: WaveRow;
  info: SignalInfo | null | undefined;
  onClose: () => void;
}

export function RowMenu({ at, row, info, onClose }: RowMenuProps): ReactNode {
  return (
    <Menu label={row.signal} at={at} onClose={onClose}>
      {Object.entries(RADIXES).map(([radix, { label, key }]) => (
        <MenuItem
          key={radix}
          label={label}
          shortcut={key}
          checked={row.radix === radix}
          onChoose={() => setSelectedRadix(radix as Radix)}
        />
      ))}
      <hr />
      <MenuItem
        label="Show Declaration"
        disabled={!info?.source}
        onChoose={() => info?.source && showSource(info.source)}
      />
      <MenuItem label="Copy Name" onChoose={() => copyText(row.signal)} />
      <hr />
      <MenuItem label="Move Up" shortcut="Alt+Up" onChoose={() => nudgeSelectedRows(-1)} />
      <MenuItem label="Move Down" shortcut="Alt+Down" onChoose={() => nudgeSelectedRows(1)} />
      <MenuItem label="Remove" shortcut="Delete" onChoose={removeSelectedRows} />
    </Menu>
  );
}
