// Asks for the name of a group, a divider or a marker.
import { useState, type ReactNode } from 'react';
import { openDialog } from '../store/dialogs.ts';
import { changeMarker, currentMarkers } from '../store/markers.ts';
import { Button } from '../widgets/Button.tsx';
import { Dialog } from '../widgets/Dialog.tsx';

interface Naming {
  title: string;
  name: string;
  mayBeEmpty?: boolean;
}

function NameDialog({
  title,
  name,
  mayBeEmpty,
  close,
}: Naming & { close: (name?: string) => void }): ReactNode {
  const [text, setText] = useState(name);
  return (
    <Dialog
      title={title}
      className="wave-dialog"
      onDismiss={close}
      onSubmit={() => close(text.trim())}
      buttons={
        <Button type="submit" tone="primary" disabled={!mayBeEmpty && text.trim() === ''}>
          OK
        </Button>
      }
    >
      <label>
        <span>Name</span>
        <input
          data-main
          spellCheck={false}
          placeholder={mayBeEmpty ? 'None' : undefined}
          value={text}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setText(event.target.value)}
        />
      </label>
    </Dialog>
  );
}

export function askName(naming: Naming): Promise<string | undefined> {
  return openDialog<string>((close) => <NameDialog {...naming} close={close} />);
}

export async function renameMarker(index: number): Promise<void> {
  const name = await askName({ title: 'Rename the marker', name: currentMarkers()[index].name });
  if (name) changeMarker(index, { name });
}
