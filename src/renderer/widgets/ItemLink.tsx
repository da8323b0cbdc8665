// Links within a list's item. They are for the pointer, since the list's own keys do the same.
import type { ReactNode } from 'react';
import { showSource, type SourceMark } from '../store/layout.ts';
import { shortPlace } from '../store/toasts.ts';
import { Button } from './Button.tsx';

export function ItemLink(props: { label?: string; onClick: () => void; children: ReactNode }): ReactNode {
  // Pressing it must not also choose the item, which jumps somewhere else.
  return (
    <Button
      tone="quiet"
      className="link item-link"
      tabIndex={-1}
      onPointerDown={(event) => event.stopPropagation()}
      {...props}
    />
  );
}

export function SourceLink({ mark }: { mark: SourceMark | undefined }): ReactNode {
  if (!mark?.file) return null;
  return (
    <ItemLink label={`Show the source: ${mark.file}`} onClick={() => showSource(mark)}>
      {shortPlace({ file: mark.file, line: mark.line })}
    </ItemLink>
  );
}
