// Which board a capture comes from: the virtual one, or a real one on a serial port.
import { RefreshCw } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { OverlayView } from '../../shared/floor-plan.ts';
import { formatCount } from '../../shared/format.ts';
import { Setting } from '../settings/Setting.tsx';
import { chooseForTurn, choosePort, listPorts, useOverlay } from '../store/overlay.ts';
import { Button } from '../widgets/Button.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';

/** No port has such a path. */
const [VIRTUAL, TYPED] = [' virtual', ' typed'];
export const USUAL_BAUD = 115_200;

export function BoardChoice({ open }: { open: OverlayView }): ReactNode {
  const { port, ports, listingFailure, choices } = useOverlay();
  useEffect(() => void listPorts(), []);
  const listed = Object.fromEntries(
    ports.map(({ path, manufacturer }) => [path, manufacturer ? `${path} (${manufacturer})` : path]),
  );
  const value = port === undefined ? VIRTUAL : Object.hasOwn(listed, port) ? port : TYPED;
  const lack = listingFailure ? 'The ports cannot be listed.' : 'No port was found.';
  const advice = ports.length > 0 ? 'Choose one above, or type its path.' : lack;
  return (
    <div className="overlay-board">
      <Setting name="Board">
        <div className="row tight">
          <Select
            aria-label="Board"
            options={{ [VIRTUAL]: 'Virtual board', ...listed, [TYPED]: 'Another port…' }}
            value={value}
            onChange={(next) => choosePort(next === VIRTUAL ? undefined : next === TYPED ? '' : next)}
          />
          <Button icon={RefreshCw} label="Refresh the list of ports" onClick={() => void listPorts()} />
        </div>
        {value === TYPED && (
          <Field
            aria-label="Serial port"
            className="code"
            placeholder="/dev/ttyUSB1, COM3"
            value={port ?? ''}
            onCommit={choosePort}
          />
        )}
        {port === '' && (
          <p className="muted" title={listingFailure}>
            {advice}
          </p>
        )}
      </Setting>
      {(port !== undefined || open.plan) && (
        <Setting name="UART">
          <label className="row">
            <CountField
              aria-label="Baud rate"
              min={1}
              placeholder={formatCount(open.plan ? USUAL_BAUD : open.summary.baud)}
              value={choices.baud}
              onCommit={(baud) => chooseForTurn({ baud })}
              onClear={() => chooseForTurn({ baud: undefined })}
            />
            baud
          </label>
        </Setting>
      )}
      <p className="muted">No physical board was tested, only simulated ones.</p>
    </div>
  );
}
