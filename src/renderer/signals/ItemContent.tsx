// One line of the signals panel.
import { Box, ChevronDown, ChevronRight, Plus } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { formatCount, formatRange } from '../../shared/format.ts';
import { Button } from '../widgets/Button.tsx';
import { SignalName } from '../widgets/SignalName.tsx';
import { LISTED_WORDS, type Item } from './tree.ts';

const KINDS: Record<SignalInfo['kind'], string> = { wire: 'wire', register: 'reg', memory: 'mem' };
const DIRECTIONS = { input: 'in', output: 'out', inout: 'inout' };

interface ItemContentProps {
  item: Item;
  /** Undefined for an item that has nothing inside. */
  isExpanded: boolean | undefined;
  showsPath: boolean;
  isShown: boolean;
  onToggle: () => void;
  onAdd: () => void;
}

export function describe({ path, width, signed, direction, kind, words }: SignalInfo): string {
  const size = `${words ? `${formatCount(words.count)} words of ` : ''}${width} ${width === 1 ? 'bit' : 'bits'}`;
  return `${path}\n${[direction, kind, size, signed && 'signed'].filter(Boolean).join(', ')}`;
}

/** Keeps the item from also taking the click as its own. */
function only(act: () => void): (event: MouseEvent) => void {
  return (event) => {
    event.stopPropagation();
    act();
  };
}

export function ItemContent({
  item,
  isExpanded,
  showsPath,
  isShown,
  onToggle,
  onAdd,
}: ItemContentProps): ReactNode {
  const { scope, signal, more, unfetched } = item;
  const Chevron = isExpanded ? ChevronDown : ChevronRight;
  const ignore = only(() => undefined);
  return (
    <>
      <span className="twisty" onClick={only(onToggle)} onDoubleClick={ignore}>
        {isExpanded !== undefined && <Chevron aria-hidden />}
        {isShown && <span className="shown-mark" title="In the waveform" />}
      </span>
      {unfetched && <span className="muted">…</span>}
      {more && (
        <span className="clip muted">
          {formatCount((more.words?.count ?? 0) - LISTED_WORDS)} more: type an index…
        </span>
      )}
      {scope && (
        <>
          <Box className="scope-icon" aria-hidden />
          <span className="scope-name">{scope.name}</span>
          <span className="clip muted grow">{scope.module !== scope.name && scope.module}</span>
        </>
      )}
      {signal && (
        <>
          <SignalName path={showsPath ? signal.path : signal.name} />
          <span className="signal-size">
            {signal.words
              ? `${formatCount(signal.words.count)} × ${signal.width}`
              : (signal.type ?? formatRange(signal))}
          </span>
          <span className={`signal-kind ${signal.direction ?? signal.kind}`}>
            {signal.direction ? DIRECTIONS[signal.direction] : KINDS[signal.kind]}
          </span>
        </>
      )}
      {(scope || (signal && !signal.words)) && (
        <Button
          icon={Plus}
          className="item-action"
          tabIndex={-1}
          label={scope ? `Add every signal of ${scope.name}` : `Add ${signal?.path}`}
          onClick={only(onAdd)}
          onDoubleClick={ignore}
        />
      )}
    </>
  );
}
