const STEPS: Readonly<Record<string, number>> = { j: 1, k: -1, ArrowDown: 1, ArrowUp: -1 };

/** Pages take part by marking elements: `data-key` for a digit, `data-row` for the links of their main list. */
export function handleShortcut(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches('input, textarea, select')) {
    if (event.key === 'Escape') target.blur();
    return;
  }
  const step = STEPS[event.key];
  if (step && (event.key.length === 1 || target.matches('[data-row]'))) moveInList(step);
  else if (event.key === '/') document.querySelector<HTMLElement>('input[type=search]')?.focus();
  else if (/^\d$/.test(event.key)) document.querySelector<HTMLElement>(`[data-key="${event.key}"]`)?.click();
  else return;
  event.preventDefault();
}

function moveInList(step: number): void {
  const rows = [...document.querySelectorAll<HTMLAnchorElement>('a[data-row]')];
  const focused = rows.indexOf(document.activeElement as HTMLAnchorElement);
  const next = rows[(focused >= 0 ? focused : rows.findIndex((row) => row.ariaCurrent === 'true')) + step];
  next?.focus();
  if (next?.dataset.row === 'open') location.replace(next.href);
}
