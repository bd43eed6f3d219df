const NUMBERS = new Intl.NumberFormat('en');
const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

export function number(value: number): string {
  return NUMBERS.format(value);
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Only all shows as 100% and only none as 0%, so that rounding hides no rare case. */
export function percent(share: number, digits: number = 1): string {
  if (!(share > 0)) return '0%';
  if (share >= 1) return '100%';
  const least = 10 ** -digits;
  return 100 * share < least ? `<${least}%` : `${Math.min(100 * share, 100 - least).toFixed(digits)}%`;
}

export function clock(time: number): string {
  return CLOCK.format(time);
}

export function clipped(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function clippedAtWord(text: string, most: number): string {
  const end = text.lastIndexOf(' ', most - 2);
  return text.length > most && end > most / 2 ? `${text.slice(0, end)} …` : clipped(text, most);
}

/** Keeps the end too, where routes and keys differ. */
export function clippedInside(text: string, most: number): string {
  const head = Math.floor(most / 3);
  return text.length > most ? `${text.slice(0, head)}…${text.slice(head + 1 - most)}` : text;
}
