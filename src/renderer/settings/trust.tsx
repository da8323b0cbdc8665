// Asks before a testbench that a project names is run, and remembers the agreement for that path.
import { fileName } from '../../shared/format.ts';
import { database } from '../store/database.ts';
import { openDialog } from '../store/dialogs.ts';
import { showSource } from '../store/layout.ts';
import { Button } from '../widgets/Button.tsx';
import { Dialog } from '../widgets/Dialog.tsx';

export async function isTrusted(path: string | undefined): Promise<boolean> {
  return path !== undefined && (await database.trusted.get(path)) !== undefined;
}

export async function trust(path: string): Promise<void> {
  await database.trusted.put({ path });
}

/** Resolves with whether the user agreed. The focus is on the harmless answer, in case of a stray Enter. */
export async function askForTrust(path: string): Promise<boolean> {
  const answer = await openDialog<'read' | 'run'>((close) => (
    <Dialog
      title={`Run the testbench ${fileName(path)}?`}
      onDismiss={close}
      buttons={
        <>
          <Button data-main onClick={() => close('read')}>
            Read it first
          </Button>
          <Button tone="primary" onClick={() => close('run')}>
            Trust and run
          </Button>
        </>
      }
    >
      <p>
        This project is driven by a testbench, which is code. It can do anything that you can, such as read or
        delete your files. Run it only if you trust where it came from.
      </p>
      <code className="note caution testbench-path">{path}</code>
      <p className="muted">You will not be asked again for this path, even if the file changes.</p>
    </Dialog>
  ));
  if (answer === 'read') showSource({ file: path });
  if (answer === 'run') await trust(path);
  return answer === 'run';
}
