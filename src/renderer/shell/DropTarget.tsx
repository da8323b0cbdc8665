// Opens files that are dropped anywhere on the window.
import { FolderOpen } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { CHOICES } from '../../shared/desktop.ts';
import { useDialogs } from '../store/dialogs.ts';
import { attempt } from '../store/toasts.ts';
import { showChooser } from '../widgets/chooseFiles.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { openPaths } from './lifecycle.ts';

async function openDropped(files: File[]): Promise<void> {
  const desktop = window.overscope;
  if (desktop) return openPaths(files.map((file) => desktop.pathOf(file)));
  // Uploading the contents would cut them off from their includes, and from later edits.
  const names = files.map(({ name }) => name).join(', ');
  const paths = await showChooser({
    title: CHOICES.anything.title,
    mode: 'open',
    suggested: files.length === 1 ? names : undefined,
    note: `A browser does not say where dropped files are. Find ${names} here.`,
  });
  return openPaths(paths);
}

export function DropTarget(): ReactNode {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      if (useDialogs.getState().dialogs.length > 0) return;
      setIsOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') attempt(openDropped([...event.dataTransfer.files]));
    }
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, handle, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  return (
    isOver && (
      <div className="drop-target">
        <Empty icon={FolderOpen} title="Drop a project, sources or a waveform file to open it" />
      </div>
    )
  );
}
