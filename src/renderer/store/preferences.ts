// The user's choices that belong to the window rather than to a project.
import { create } from 'zustand';
import { database, type Preferences } from './database.ts';
import { attempt } from './toasts.ts';

export const usePreferences = create<Preferences>(() => ({
  theme: 'system',
  nameWidth: 216,
  valueWidth: 116,
  recentCommands: [],
}));

export async function loadPreferences(): Promise<void> {
  usePreferences.setState((await database.preferences.get('window')) ?? {});
}

export function setPreferences(change: Partial<Preferences>): void {
  usePreferences.setState(change);
  attempt(database.preferences.put({ ...usePreferences.getState(), id: 'window' }));
}
