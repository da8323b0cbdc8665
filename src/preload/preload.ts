// The narrow bridge. The page gets these functions, and neither Electron's IPC nor its event objects.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Method, Reply } from '../shared/api.ts';
import type { DesktopBridge, DesktopChannel } from '../shared/desktop.ts';
import type { AnswerMessage } from '../shared/wire.ts';

const invoke = <Result>(channel: DesktopChannel, ...values: unknown[]): Promise<Result> =>
  ipcRenderer.invoke(channel, ...values) as Promise<Result>;

/** With `keep`, what arrives while nobody listens waits for the next listener. */
function subscription<Value>(
  channel: DesktopChannel,
  keep = false,
): (listener: (value: Value) => void) => () => void {
  const listeners = new Set<(value: Value) => void>();
  const kept: Value[] = [];
  ipcRenderer.on(channel, (_event, value: Value) => {
    if (keep && listeners.size === 0) kept.push(value);
    for (const listener of listeners) listener(value);
  });
  return (listener) => {
    listeners.add(listener);
    for (const value of kept.splice(0)) listener(value);
    return () => void listeners.delete(listener);
  };
}

const onCloseRequested = subscription<void>('onCloseRequested');

const onAnswer = subscription<AnswerMessage>('listen');

const waiting = new Map<number, (reply: Reply<Method>) => void>();
// From a random start, so that a reloaded page takes no reply that was meant for the page before it.
let nextId = Math.floor(Math.random() * 2 ** 48);

onAnswer((message) => {
  if ('event' in message) return;
  waiting.get(message.id)?.(message.reply);
  waiting.delete(message.id);
});

const bridge: DesktopBridge = {
  request: (method, request) =>
    new Promise((resolve, reject) => {
      const id = nextId++;
      waiting.set(id, (reply) => resolve(reply as Reply<typeof method>));
      invoke('request', id, method, request).catch(reject);
    }),
  listen: (listener) => onAnswer((message) => 'event' in message && listener(message.event)),
  chooseFiles: (choice, folder = '') => invoke('chooseFiles', choice, folder),
  chooseSavePath: (kind, suggested) => invoke('chooseSavePath', kind, suggested),
  copyImage: (png) => invoke('copyImage', png),
  // Before Electron 29 there is no `webUtils`, and a file knows its own path.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path),
  setDocument: (state) => void invoke('setDocument', state),
  setTheme: (theme) => void invoke('setTheme', theme),
  onCommand: subscription('onCommand'),
  onOpenFiles: subscription('onOpenFiles', true),
  onCloseRequested: (listener) =>
    onCloseRequested(() => {
      listener();
      void invoke('closeRequestHeard');
    }),
  confirmClose: () => void invoke('confirmClose'),
};

contextBridge.exposeInMainWorld('overscope', bridge);
