// The window's entry point.
import './styles/tokens.css';
import './styles/base.css';
import './widgets/widgets.css';
import { createRoot } from 'react-dom/client';
import { call } from './connection/backend.ts';
import { ACTIONS } from './shell/actions.ts';
import { App } from './shell/App.tsx';
import { startUndo } from './shell/editing.ts';
import { connectHost } from './shell/host.ts';
import { openPaths } from './shell/lifecycle.ts';
import { useWelcome } from './start/StartPage.tsx';
import { startCaptures } from './store/captures.ts';
import { setActions } from './store/commands.ts';
import { startComparing } from './store/comparing.ts';
import { startPastCampaigns } from './store/pastCampaigns.ts';
import { startPastCaptures } from './store/pastCaptures.ts';
import { startPersistence } from './store/persistence.ts';
import { loadPreferences } from './store/preferences.ts';
import { startTheme } from './store/theme.ts';
import { attempt, reportError } from './store/toasts.ts';

async function start(): Promise<void> {
  window.addEventListener('unhandledrejection', (event) => reportError(event.reason));
  window.addEventListener('error', (event) => event.error && reportError(event.error));
  setActions(ACTIONS);
  connectHost();
  await loadPreferences().catch(reportError);
  startTheme();
  startPersistence();
  startUndo();
  startComparing();
  startCaptures();
  startPastCaptures();
  startPastCampaigns();
  createRoot(document.getElementById('root')!).render(<App />);

  const welcome = await call('welcome', {});
  useWelcome.setState(welcome);
  await openPaths(welcome.files);
}

attempt(start());
