// Shows the notices of the toast store.
import { CircleCheck, CircleX, Info, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { dismissToast, useToasts } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';

const ICONS = { success: CircleCheck, info: Info, error: CircleX };

export function Toasts(): ReactNode {
  const { toasts } = useToasts();
  return (
    <div className="toasts">
      {toasts.map(({ id, tone, message, detail, action }) => {
        const Icon = ICONS[tone];
        return (
          <div key={id} role={tone === 'error' ? 'alert' : 'status'} className="toast">
            <Icon className={tone} aria-hidden />
            <div className="grow">
              <p>{message}</p>
              {detail && <p className="muted">{detail}</p>}
            </div>
            {action && (
              <Button
                onClick={() => {
                  dismissToast(id);
                  action.run();
                }}
              >
                {action.label}
              </Button>
            )}
            <Button icon={X} label="Dismiss" onClick={() => dismissToast(id)} />
          </div>
        );
      })}
    </div>
  );
}
