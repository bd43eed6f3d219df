import { printable } from '../words.js';

const REDRAW_MS = 80;
const CLEAR_LINE = '\r\x1b[K';

let progressShown = false;
let drawnAt = 0;

/** Results go to standard output; everything else goes to standard error, so that results can be piped. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${printable(text.trimEnd())}\n`);
}

export function printJson(value: unknown): void {
  clearProgress();
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}

/** One line that overwrites itself, on a terminal only. With `throttled`, frequent updates are skipped. */
export function showProgress(text: string, throttled = false): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return;
  if (throttled && performance.now() - drawnAt < REDRAW_MS) return;
  drawnAt = performance.now();
  progressShown = true;
  stderr.write(CLEAR_LINE + printable(text).slice(0, (stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Pads every column but the last. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_cell, column) => widthOf(column)) ?? [];
  return rows.map((row) => `  ${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  ')}`.trimEnd()).join('\n');
}
