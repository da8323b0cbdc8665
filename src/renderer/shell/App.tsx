// The whole window: the start page or the workbench, under dialogs and toasts.
import { Fragment, type ReactNode } from 'react';
import { StartPage } from '../start/StartPage.tsx';
import { useDialogs } from '../store/dialogs.ts';
import { useDocument } from '../store/document.ts';
import { Dock } from './Dock.tsx';
import { DropTarget } from './DropTarget.tsx';
import { openExample, openPaths, recoverDraft } from './lifecycle.ts';
import { ResetOffer } from './ResetOffer.tsx';
import { StatusBar } from './StatusBar.tsx';
import { Toasts } from './Toasts.tsx';
import { Toolbar } from './Toolbar.tsx';
import { VisitBanner } from './VisitBanner.tsx';
import './shell.css';

export function App(): ReactNode {
  const id = useDocument(({ document }) => document?.id);
  const { dialogs } = useDialogs();
  return (
    <>
      <Toolbar />
      {id === undefined ? (
        <StartPage {...{ openExample, openPaths, recoverDraft }} />
      ) : (
        <Fragment key={id}>
          <ResetOffer />
          <VisitBanner />
          <Dock />
          <StatusBar />
        </Fragment>
      )}
      <DropTarget />
      <Toasts />
      {dialogs.map(({ id: key, content }) => (
        <Fragment key={key}>{content}</Fragment>
      ))}
    </>
  );
}
