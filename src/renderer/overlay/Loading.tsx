// Where a turn's bitstream was saved, and how to load it into a board.
import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { fileName } from '../../shared/format.ts';
import { useOverlay } from '../store/overlay.ts';
import { Button } from '../widgets/Button.tsx';
import { copyText } from '../widgets/clipboard.ts';
import { Warnings } from './Facts.tsx';

const LOADERS = ['iceprog', 'openFPGALoader -b ice40_generic'];
const UNPINNED = {
  severity: 'warning',
  message: 'it was built without a pin file, so it may drive any pin of a board',
} as const;

export function Loading(): ReactNode {
  const { open, turn, bitstream } = useOverlay();
  if (!bitstream || !turn?.isSaved || !open?.plan) return null;
  // An overlay that was opened has lost the warnings of its build.
  const warnings = open.warnings ?? (open.summary.settings.pcf ? [] : [UNPINNED]);
  return (
    <div role="status" aria-label="Bitstream" className="note overlay-loading">
      <p title={bitstream}>
        Saved {fileName(bitstream)},{' '}
        {warnings.length > 0 ? 'but mind the warning before you run' : 'ready to load with'}:
      </p>
      {LOADERS.map((loader) => (
        <div key={loader} className="row tight">
          <code className="grow">
            {loader} {fileName(bitstream)}
          </code>
          <Button
            icon={Copy}
            label={`Copy the ${loader.split(' ')[0]} command, with the whole path`}
            onClick={() => copyText(`${loader} "${bitstream}"`)}
          />
        </div>
      ))}
      <Warnings warnings={warnings} />
    </div>
  );
}
