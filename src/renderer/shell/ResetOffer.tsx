// Offers to drive an input that looks like a reset, since a design that is never reset rarely does much.
import { Lightbulb, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { likelyReset } from '../settings/resets.ts';
import { build } from '../store/building.ts';
import { editProject, useDocument, useProject } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';

export function ResetOffer(): ReactNode {
  const [dismissed, setDismissed] = useState(false);
  const inputs = useSession(({ design }) => design?.inputs);
  const run = useProject((project) => project.run);
  const isSaved = useDocument(({ document }) => document?.path !== undefined);
  const reset = inputs && likelyReset(inputs);
  if (!reset || dismissed || isSaved || run.resets.length > 0 || run.stimulus) return null;

  function accept(): void {
    editProject(() => ({ run: { ...run, resets: reset ? [reset] : [] } }));
    attempt(build());
  }

  return (
    <aside className="banner" aria-label="Suggestion">
      <Lightbulb aria-hidden />
      <span>
        <code>{reset.name}</code> looks like an active-{reset.activeLow ? 'low' : 'high'} reset, and nothing
        drives it.
      </span>
      <Button onClick={accept}>Assert it for the first {reset.cycles} cycles</Button>
      <span className="grow" />
      <Button icon={X} label="Dismiss" onClick={() => setDismissed(true)} />
    </aside>
  );
}
