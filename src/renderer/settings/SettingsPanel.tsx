// Edits how the design is built and driven. Nothing changes until the form is applied.
import { useState, type ReactNode } from 'react';
import { build } from '../store/building.ts';
import { editProject, useProject } from '../store/document.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';
import { DesignFields } from './DesignFields.tsx';
import { complaintAbout, fromForm, toForm, type Form } from './form.ts';
import { RunFields } from './RunFields.tsx';
import './settings.css';

export function SettingsPanel(): ReactNode {
  const design = useProject((project) => project.design);
  const run = useProject((project) => project.run);
  const [changes, setChanges] = useState<Partial<Form>>({});
  const form = { ...toForm({ design, run }), ...changes };
  const change = (more: Partial<Form>): void => setChanges((before) => ({ ...before, ...more }));
  const complaint = complaintAbout(form);
  const isChanged = Object.keys(changes).length > 0;

  function apply(): void {
    if (complaint) return;
    editProject(() => fromForm(form));
    setChanges({});
    attempt(build());
  }

  return (
    <form
      className="settings"
      spellCheck={false}
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      <div className="settings-fields">
        <DesignFields form={form} change={change} />
        <RunFields form={form} change={change} />
      </div>
      <footer className="row">
        <span role="status" className={`grow clip ${complaint ? 'error' : 'muted'}`}>
          {complaint ?? (isChanged && 'These changes have not been applied yet.')}
        </span>
        <Button disabled={!isChanged} onClick={() => setChanges({})}>
          Revert
        </Button>
        <Button type="submit" tone={isChanged ? 'primary' : 'plain'} disabled={complaint !== undefined}>
          Apply and rebuild
        </Button>
      </footer>
    </form>
  );
}
