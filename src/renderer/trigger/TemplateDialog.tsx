// Offers the templates, filled in with the signals that are in the waveform.
import type { ReactNode } from 'react';
import { DERIVED } from '../../shared/wave.ts';
import { openDialog } from '../store/dialogs.ts';
import { currentLines } from '../store/lines.ts';
import { selectedLinesAndMembers } from '../store/rows.ts';
import { adoptTrigger } from '../store/triggers.ts';
import { Button } from '../widgets/Button.tsx';
import { Dialog } from '../widgets/Dialog.tsx';
import { useChoice } from '../widgets/useChoice.tsx';
import { spelled } from './edits/conditions.ts';
import { TEMPLATES } from './templates.ts';

interface Started {
  name: string;
  condition: string;
}

/** The selected rows come first. */
function exampleSignals(): [a: string, b: string, bus: string] {
  const lines = [...selectedLinesAndMembers(), ...currentLines()];
  const named = (isBit: boolean): string[] => [
    ...new Set(
      lines.flatMap(({ signal, format }) =>
        signal &&
        format &&
        (format.width === 1) === isBit &&
        !signal.startsWith(DERIVED) &&
        !/cl(oc)?k|rst|reset/i.test(signal)
          ? spelled(signal)
          : [],
      ),
    ),
  ];
  const [a = 'request', b = a] = named(true);
  return [a, b, named(false).at(0) ?? b];
}

function TemplateDialog({ close }: { close: (started?: Started) => void }): ReactNode {
  const [template, fields] = useChoice(
    'Template',
    TEMPLATES.map((value) => ({ label: value.name, detail: value.summary, value })),
  );
  const started = template && { name: template.name, condition: template.write(...exampleSignals()) };
  return (
    <Dialog
      title="New trigger from a template"
      className="template-dialog"
      onDismiss={close}
      onSubmit={() => close(started)}
      buttons={
        <Button data-main type="submit" tone="primary">
          Add the trigger
        </Button>
      }
    >
      {fields}
      <pre aria-label="Its text">{started?.condition}</pre>
      <p className="muted">Its signals are taken from the waveform’s rows, the selected ones first.</p>
    </Dialog>
  );
}

export async function chooseTemplate(): Promise<void> {
  const started = await openDialog<Started>((close) => <TemplateDialog close={close} />);
  if (started) adoptTrigger(started);
}
