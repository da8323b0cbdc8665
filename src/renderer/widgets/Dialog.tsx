// A modal dialog, on the browser's own, which traps the focus and gives it back.
import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface DialogProps {
  title: string;
  className?: string;
  onDismiss: () => void;
  /** Called for Enter and for a submit button. */
  onSubmit?: () => void;
  buttons?: ReactNode;
  children: ReactNode;
}

/** The element marked `data-main` gets the focus. */
export function Dialog({
  title,
  className = '',
  onDismiss,
  onSubmit,
  buttons,
  children,
}: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('[data-main]')?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      className={`dialog ${className}`}
      aria-labelledby={titleId}
      onCancel={(event) => {
        event.preventDefault();
        onDismiss();
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <header>
          <h2 id={titleId}>{title}</h2>
          <Button icon={X} label="Close" onClick={() => onDismiss()} />
        </header>
        <div className="dialog-body">{children}</div>
        {buttons && (
          <footer>
            <Button onClick={() => onDismiss()}>Cancel</Button>
            {buttons}
          </footer>
        )}
      </form>
    </dialog>
  );
}
