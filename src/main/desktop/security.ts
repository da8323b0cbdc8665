// Confines the page: where it comes from, and that it can go nowhere else and ask for nothing.
import { app, protocol, session } from 'electron';
import { readPageFile, securityHeaders } from '../workbench/page.ts';

// A scheme of our own, because a `file:` page may read any file and has no headers.
const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://overscope/`;

async function answer({ url }: Request): Promise<Response> {
  const file = url.startsWith(PAGE_URL) ? await readPageFile(new URL(url).pathname) : undefined;
  if (!file) return new Response('Not found.', { status: 404, headers: securityHeaders() });
  return new Response(file.body, { headers: { ...securityHeaders(), 'Content-Type': file.type } });
}

/** Call it before the app is ready. It resolves when a window may be opened. */
export async function confinePages(): Promise<void> {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
  // The spelling checker would download its dictionaries.
  app.on('session-created', (created) => created.setSpellCheckerLanguages([]));

  await app.whenReady();
  protocol.handle(SCHEME, answer);
  const { defaultSession } = session;
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.on('will-download', (event) => event.preventDefault());
}
