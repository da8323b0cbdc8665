// Applies the chosen theme, or the system's until one is chosen.
import { create } from 'zustand';
import { usePreferences } from './preferences.ts';

export const useTheme = create<{ isDark: boolean }>(() => ({ isDark: false }));

export function startTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

  function apply(): void {
    const { theme } = usePreferences.getState();
    const isDark = theme === 'system' ? systemIsDark.matches : theme === 'dark';
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
    window.overscope?.setTheme(theme);
    useTheme.setState({ isDark });
  }
  systemIsDark.addEventListener('change', apply);
  usePreferences.subscribe((now, before) => {
    if (now.theme !== before.theme) apply();
  });
  apply();
}
