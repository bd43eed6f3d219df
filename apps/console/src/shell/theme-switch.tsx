import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

const THEME_KEY = 'sv-theme';

/** The system's theme holds until one is chosen here. */
export function ThemeSwitch(): VNode {
  const [theme, setTheme] = useState(() => localStorage.getItem(THEME_KEY));
  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  const isDark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  const other = isDark ? 'light' : 'dark';
  const label = `Switch to the ${other} theme`;
  const choose = (): void => {
    localStorage.setItem(THEME_KEY, other);
    setTheme(other);
  };
  return (
    <button type="button" class="quiet" onClick={choose} title={label} aria-label={label}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" />
        <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
      </svg>
    </button>
  );
}
