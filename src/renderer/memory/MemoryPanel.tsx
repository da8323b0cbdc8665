// Any memory of the design as it is at the cursor, in hex or as an image.
import { CircleHelp, ListPlus, MemoryStick } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { formatCount } from '../../shared/format.ts';
import { explainValue } from '../store/explaining.ts';
import { showSignals } from '../store/jumps.ts';
import { isReady, useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { Button } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { MemoryHex } from './MemoryHex.tsx';
import { MemoryImage } from './MemoryImage.tsx';
import { PIXEL_FORMATS, type PixelFormat } from './pixels.ts';
import './memory.css';

const FIRST_ROW_PIXELS = 64;
const MOST_ROW_PIXELS = 8192;

const hexOf = (address: number): string => (address < 0 ? `${address}` : `0x${address.toString(16)}`);

function CursorCycle(): ReactNode {
  return formatCount(useView(({ cursor }) => timeToCycle(cursor)));
}

function Inspector({ memory, chooser }: { memory: SignalInfo; chooser: ReactNode }): ReactNode {
  const { first = 0, count = 1 } = memory.words ?? {};
  const [chosen, setChosen] = useState(0);
  const [format, setFormat] = useState<PixelFormat | 'hex'>('hex');
  const [rowPixels, setRowPixels] = useState(FIRST_ROW_PIXELS);
  const word = Math.min(chosen, count - 1);
  const name = `${memory.path}[${first + word}]`;
  const onChoose = (next: number): void => setChosen(Math.max(0, Math.min(next, count - 1)));
  const add = (): void => attempt(showSignals([name]));
  const explain = (): void => attempt(explainValue(name));
  const bindings = [
    { keys: ['Left'], run: () => onChoose(word - 1) },
    { keys: ['Right'], run: () => onChoose(word + 1) },
    { keys: ['A'], run: add },
    { keys: ['Enter'], run: explain },
  ];
  const view = { memory, word, onChoose, bindings };

  function checkAddress(text: string): string | undefined {
    const offset = text.trim() === '' ? NaN : Number(text) - first;
    if (Number.isInteger(offset) && offset >= 0 && offset < count) return undefined;
    return `Enter an index from ${hexOf(first)} to ${hexOf(first + count - 1)}, in decimal or after 0x.`;
  }

  return (
    <>
      <div className="panel-toolbar memory-toolbar">
        {chooser}
        <label className="row muted">
          Go to
          <Field
            className="count"
            value={hexOf(first + word)}
            check={checkAddress}
            onCommit={(text) => setChosen(Number(text) - first)}
          />
        </label>
        <select
          aria-label="Show as"
          value={format}
          onChange={(event) => setFormat(event.target.value as PixelFormat)}
        >
          <option value="hex">Hex</option>
          <optgroup label="Image">
            {Object.entries(PIXEL_FORMATS).map(([key, { label }]) => (
              <option key={key} value={key}>
                {label}
              </option>
            ))}
          </optgroup>
        </select>
        {format !== 'hex' && (
          <label className="row muted">
            Width
            <CountField
              className="count short"
              value={rowPixels}
              min={1}
              max={MOST_ROW_PIXELS}
              onCommit={setRowPixels}
            />
          </label>
        )}
        <span className="clip grow memory-chosen">
          {name}{' '}
          <span className="muted">
            at cycle <CursorCycle />
          </span>
        </span>
        <span className="row tight">
          <Button icon={ListPlus} label="Add this word to the waveform (A)" onClick={add} />
          <Button
            tone="quiet"
            icon={CircleHelp}
            label="Find the write that gave this word its value (Enter)"
            onClick={explain}
          >
            Why?
          </Button>
        </span>
      </div>
      {format === 'hex' ? <MemoryHex {...view} /> : <MemoryImage {...view} {...{ format, rowPixels }} />}
    </>
  );
}

export function MemoryPanel(): ReactNode {
  const isBuilt = useSession(isReady);
  const memories = useQuery('memories', {})?.result ?? [];
  const [path, setPath] = useState<string>();
  const bitsOf = ({ width, words }: SignalInfo): number => width * (words?.count ?? 0);
  const memory =
    memories.find((each) => each.path === path) ??
    [...memories].sort((one, other) => bitsOf(other) - bitsOf(one)).at(0);
  if (!memory) {
    return (
      <Empty icon={MemoryStick} title={isBuilt ? 'This design has no memory' : 'No design has been built'}>
        <p>
          Arrays such as <code>reg [7:0] ram [0:255]</code> appear here, as they are at the cursor.
        </p>
      </Empty>
    );
  }
  const chooser = (
    <select aria-label="Memory" value={memory.path} onChange={(event) => setPath(event.target.value)}>
      {memories.map(({ path: each, width, words }) => (
        <option key={each} value={each}>
          {each} ({formatCount(words?.count ?? 0)} × {width})
        </option>
      ))}
    </select>
  );
  return <Inspector {...{ memory, chooser }} />;
}
