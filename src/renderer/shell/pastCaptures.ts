// What the commands for the chosen past capture do.
import type { CommandId } from '../../shared/commands.ts';
import { formatCount } from '../../shared/format.ts';
import type { SignalRow } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { useCaptures } from '../store/captures.ts';
import type { Action } from '../store/commands.ts';
import { compareWithFile } from '../store/comparing.ts';
import type { PastCapture } from '../store/database.ts';
import { currentDocument, editProject, useDocument } from '../store/document.ts';
import { focusPanel, showPanel } from '../store/layout.ts';
import { bytesOf, chosenPastCapture, deleteCapture, renameCapture, titleOf } from '../store/pastCaptures.ts';
import { rowFor } from '../store/rows.ts';
import { isReady, useSession } from '../store/session.ts';
import { adoptTrigger, chooseTrigger } from '../store/triggers.ts';
import { goToTime } from '../store/view.ts';
import { askName } from '../waveform/NameDialog.tsx';
import { returnFromVisit, visitFile } from './lifecycle.ts';

const MOST_ROWS = 256;

async function fileOf(capture: PastCapture): Promise<string> {
  const name = `${titleOf(capture)} at cycle ${formatCount(capture.cycle)}`;
  return (await call('unpackCapture', { name, bytes: await bytesOf(capture) })).path;
}

/** In the ticks of what is open. */
function triggerTime({ time, exponent }: PastCapture): Time {
  const coarser = exponent - (useSession.getState().design?.timebase.exponent ?? exponent);
  const scale = 10n ** BigInt(Math.abs(coarser));
  return coarser >= 0 ? BigInt(time) * scale : BigInt(time) / scale;
}

/** The first time, it shows all its signals, in the order and the radixes of the project's rows. */
export async function reopenCapture(capture: PastCapture): Promise<void> {
  const styled = currentDocument().project.waves.rows.filter((row): row is SignalRow => 'signal' in row);
  const isOpen =
    (await visitFile(await fileOf(capture), capture.isFromOverlay)) && isReady(useSession.getState());
  if (!isOpen || currentDocument().project.waves.rows.length > 0) return;
  const { signals } = await call('searchSignals', { text: '', limit: MOST_ROWS });
  const rows = signals
    .map((info) => {
      const at = styled.findIndex(({ signal }) => signal === info.path.slice(info.path.indexOf('.') + 1));
      // A file has no names for values.
      const style = at >= 0 && styled[at].radix !== 'name' && { ...styled[at], depth: undefined };
      return { place: at < 0 ? styled.length : at, row: { ...rowFor(info), ...style, signal: info.path } };
    })
    .sort((one, other) => one.place - other.place)
    .map(({ row }) => row);
  const time = triggerTime(capture);
  editProject(({ waves }) => ({
    waves: { ...waves, rows, markers: [{ name: 'Trigger', time: `${time}` }] },
  }));
  goToTime(time);
}

/** Its trigger is put on that of the present capture. With none, cycles line up as they are. */
async function compare(capture: PastCapture): Promise<void> {
  const triggered = useCaptures.getState().layouts.filter(({ triggers }) => triggers.length > 0);
  const ours = (triggered.find(({ name }) => name === capture.trigger.name) ?? triggered.at(0))?.triggers[0];
  await compareWithFile(
    await fileOf(capture),
    ours === undefined ? {} : { offset: ours - triggerTime(capture) },
  );
}

function restoreTrigger({ trigger }: PastCapture): void {
  const { triggers } = currentDocument().project;
  const same = triggers.findIndex((other) => JSON.stringify(other) === JSON.stringify(trigger));
  if (same >= 0) chooseTrigger(same);
  else adoptTrigger(trigger);
  focusPanel('trigger');
}

async function rename(capture: PastCapture): Promise<void> {
  const name = await askName({ title: 'Rename the capture', name: titleOf(capture), mayBeEmpty: true });
  if (name !== undefined) await renameCapture(capture, name);
}

function captureAction(act: (capture: PastCapture) => Promise<void> | void, when = () => true): Action {
  return {
    run() {
      showPanel('captures');
      return act(chosenPastCapture()!);
    },
    when: () => chosenPastCapture() !== undefined && when(),
  };
}

export const PAST_CAPTURE_ACTIONS = {
  openPastCapture: captureAction(reopenCapture),
  comparePastCapture: captureAction(compare, () => isReady(useSession.getState())),
  restorePastTrigger: captureAction(restoreTrigger),
  renamePastCapture: captureAction(rename),
  deletePastCapture: captureAction(deleteCapture),
  returnToProject: {
    run: returnFromVisit,
    when: () => useDocument.getState().document?.visitFrom !== undefined,
  },
} satisfies Partial<Record<CommandId, Action>>;
