// Asks for a fault, by its fields or in its notation, and injects it. A mistake is shown in place.
import { useState, type ReactNode } from 'react';
import { parseFaults } from '../../shared/fault.ts';
import { problemsOf as problemsIn } from '../../shared/problem.ts';
import { DERIVED } from '../../shared/wave.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { Setting } from '../settings/Setting.tsx';
import { openDialog } from '../store/dialogs.ts';
import { useProject } from '../store/document.ts';
import { replaceFaults, saveFault, showEffect, withoutFault } from '../store/faults.ts';
import { canSlice } from '../store/lines.ts';
import { selectedLine } from '../store/rows.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { Button } from '../widgets/Button.tsx';
import { Dialog } from '../widgets/Dialog.tsx';
import { bitsFor, BLANK, draftOf, notationOf, type Draft } from './draft.ts';
import { FaultFields, Text } from './FaultFields.tsx';
import { revealFaults } from './reveal.ts';

/** Of a text that is one fault. */
function readDraft(text: string): Draft | undefined {
  let drafts: Draft[] = [];
  problemsIn(() => (drafts = parseFaults([text]).map(draftOf)));
  return drafts.length === 1 ? drafts[0] : undefined;
}

function useMistake(text: string, after: string | undefined): string | undefined {
  const isNamed = useProject(({ triggers }) => triggers.some(({ name }) => name === after));
  const condition = isNamed ? undefined : after;
  const checked = useQuery('checkFaults', { faults: [text] });
  const trigger = useQuery('checkTrigger', condition ? { condition } : undefined);
  const problems = [...(checked?.result ?? []), ...((condition && trigger?.result) || [])];
  return problems.find(({ severity }) => severity === 'error')?.message;
}

interface InjectProps {
  start: Draft;
  /** The fault that is being edited. */
  old?: string;
  close: () => void;
}

function InjectDialog({ start, old, close }: InjectProps): ReactNode {
  const [{ draft, typed, refusal }, setState] = useState<{ draft: Draft; typed?: string; refusal?: string }>({
    draft: start,
    typed: old,
  });
  const [isBusy, setIsBusy] = useState(false);
  const notation = typed ?? notationOf(draft);
  const mistake = useMistake(notation, readDraft(notation)?.after);
  const isBlank = typed === undefined && draft.signal.trim() === '';
  const complaint = isBlank ? undefined : (refusal ?? mistake);

  async function submit(): Promise<void> {
    if (isBusy || isBlank) return;
    const text = notation.trim();
    setIsBusy(true);
    const isAccepted = await replaceFaults([...new Set([...withoutFault(old), text])]).catch(
      (error: unknown) => setState((state) => ({ ...state, refusal: problemsOf(error)[0].message })),
    );
    setIsBusy(false);
    if (!isAccepted) return;
    saveFault(text, old);
    close();
    revealFaults();
    await showEffect();
  }

  function dismiss(): void {
    if (isBusy) attempt(call('stopInjecting', {}));
    close();
  }

  const cause = complaint?.replace(/^in the fault ".*?": /s, '');
  return (
    <Dialog
      title={old === undefined ? 'Inject a fault' : 'Edit the fault'}
      className="inject-dialog"
      onDismiss={dismiss}
      onSubmit={() => attempt(submit())}
      buttons={
        <Button type="submit" tone="primary" disabled={isBlank}>
          {isBusy ? 'Injecting…' : 'Inject'}
        </Button>
      }
    >
      <FaultFields draft={draft} change={(part) => setState({ draft: { ...draft, ...part } })} />
      <Setting name="Notation">
        <Text
          label="Notation"
          className="code"
          aria-invalid={cause !== undefined}
          placeholder="flip:cpu.pc[3]@100"
          value={isBlank ? '' : notation}
          onChange={(text) => setState({ draft: readDraft(text) ?? draft, typed: text })}
        />
        <p role="status" aria-label="Mistake" className={cause ? 'error' : 'muted'}>
          {cause ?? 'The same text works with --fault on the command line.'}
        </p>
      </Setting>
    </Dialog>
  );
}

/** It starts as a flip of the selected row at the cursor. */
export async function askForFault(): Promise<void> {
  const line = selectedLine();
  const signal = line?.signal?.startsWith(DERIVED) ? '' : (line?.signal ?? '');
  const bits = bitsFor('flip', signal && canSlice(signal, line?.info) ? line?.info?.range : undefined);
  const start = { ...BLANK, signal, bits, from: `${timeToCycle(useView.getState().cursor)}` };
  await openDialog((close) => <InjectDialog start={start} close={close} />);
}

export async function editFault(old: string): Promise<void> {
  await openDialog((close) => <InjectDialog start={readDraft(old) ?? BLANK} old={old} close={close} />);
}
