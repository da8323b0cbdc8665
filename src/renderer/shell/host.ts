// Ties the window to its host, the desktop or a browser: the connection, the keys, the title and closing.
import { COMMANDS, shortcutsOf, type Command, type CommandId } from '../../shared/commands.ts';
import type { Connection } from '../../shared/api.ts';
import type { DesktopBridge } from '../../shared/desktop.ts';
import { setConnection } from '../connection/backend.ts';
import { connectSocket } from '../connection/socket.ts';
import { receiveEvent } from '../store/building.ts';
import { runCommand } from '../store/commands.ts';
import { isEdited, useDocument } from '../store/document.ts';
import { attempt, showToast } from '../store/toasts.ts';
import { handleKeys } from '../widgets/shortcuts.ts';
import { passToField } from './editing.ts';
import { openPaths, releaseProject } from './lifecycle.ts';

function connectDesktop(desktop: DesktopBridge): Connection {
  let isAsking = false;
  async function close(): Promise<void> {
    if (isAsking) return;
    isAsking = true;
    const released = await releaseProject().finally(() => (isAsking = false));
    if (released) desktop.confirmClose();
  }
  desktop.onCommand(runCommand);
  desktop.onOpenFiles((paths) => attempt(openPaths(paths)));
  desktop.onCloseRequested(() => attempt(close()));
  return desktop;
}

function connectBrowser(): Connection {
  const socket = connectSocket();
  socket.onLost(() =>
    showToast({
      tone: 'error',
      message: 'The connection to overscope serve is lost.',
      detail: 'Unsaved changes are kept as a draft in this browser.',
      action: { label: 'Reload', run: () => location.reload() },
    }),
  );
  window.addEventListener('beforeunload', (event) => {
    if (isEdited(useDocument.getState().document)) event.preventDefault();
  });
  return socket;
}

export function connectHost(): void {
  const connection = window.overscope ? connectDesktop(window.overscope) : connectBrowser();
  setConnection(connection);
  connection.listen(receiveEvent);

  const bindings = (Object.entries(COMMANDS) as [CommandId, Command][]).map(([id, command]) => ({
    keys: shortcutsOf(command),
    run: () => {
      // A field hands over what was typed when it is left, and the command should see that.
      const field = document.activeElement;
      if (field instanceof HTMLInputElement) {
        field.blur();
        field.focus();
      }
      runCommand(id);
    },
  }));
  window.addEventListener('keydown', (event) => passToField(event) || handleKeys(event, bindings), {
    capture: true,
  });

  useDocument.subscribe(({ document: open }) => {
    const edited = isEdited(open);
    if (window.overscope) window.overscope.setDocument({ title: open?.name ?? '', edited });
    else document.title = open ? `${edited ? '• ' : ''}${open.name} – Overscope` : 'Overscope';
  });
}
