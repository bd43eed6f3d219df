import { InvalidArgumentError } from 'commander';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

const SIZE_UNITS = ['', 'k', 'm', 'g'];

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export const port: (text: string) => number = wholeNumber(0, 65_535);

export function percentage(text: string): number {
  const value = /^\d+(\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (value <= 100) return value;
  throw new InvalidArgumentError('Give a percentage from 0 to 100, such as 99.5.');
}

export function byteSize(text: string): number {
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.floor(Number(digits) * 1024 ** SIZE_UNITS.indexOf(unit));
  if (bytes >= 1) return bytes;
  throw new InvalidArgumentError('Give a size such as 65536, 512KB or 32MB.');
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function webAddress(text: string): string {
  if (URL.canParse(text) && new URL(text).host !== '') return text;
  throw new InvalidArgumentError('Give a URL such as https://bank.staging.example.com.');
}
