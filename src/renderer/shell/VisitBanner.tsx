// Says that a past capture is open in place of its project, and leads back.
import { ArrowLeft, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { isEdited, useDocument } from '../store/document.ts';
import { CommandButton } from '../widgets/Button.tsx';

export function VisitBanner(): ReactNode {
  const visit = useDocument(({ document }) => document?.visitFrom);
  if (!visit) return null;
  const { document: left, isFromOverlay } = visit;
  return (
    <aside className="banner" aria-label="Past capture">
      <History aria-hidden />
      <span>
        This is {isFromOverlay ? 'what the trace buffers held in the overlay' : 'a past capture'} of{' '}
        {left.name}
        {isEdited(left) && ', whose unsaved changes are kept'}.
      </span>
      <CommandButton command="returnToProject" icon={ArrowLeft}>
        Back to {left.name}
      </CommandButton>
    </aside>
  );
}
