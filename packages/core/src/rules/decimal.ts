// Sums of money must be exact, so decimals stay text and are worked on as scaled integers.

const DECIMAL = /^[-+]?\d{1,60}(\.\d{1,30})?$/;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** The number of digits after the point. */
export function scaleOf(decimal: string): number {
  const point = decimal.indexOf('.');
  return point < 0 ? 0 : decimal.length - point - 1;
}

function units(decimal: string, scale: number): bigint {
  return BigInt(decimal.replace('.', '') + '0'.repeat(scale - scaleOf(decimal)));
}

function spell(amount: bigint, scale: number): string {
  const digits = (amount < 0n ? -amount : amount).toString().padStart(scale + 1, '0');
  const text = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return amount < 0n ? `-${text}` : text;
}

export type Arithmetic = 'plus' | 'minus' | 'times';

/** The result has no trailing zeros. */
export function calculate(operation: Arithmetic, a: string, b: string): string {
  if (operation === 'times') {
    return withScale(spell(units(a, scaleOf(a)) * units(b, scaleOf(b)), scaleOf(a) + scaleOf(b)), 0);
  }
  const scale = Math.max(scaleOf(a), scaleOf(b));
  const [left, right] = [units(a, scale), units(b, scale)];
  return withScale(spell(operation === 'plus' ? left + right : left - right, scale), 0);
}

export function compareDecimals(a: string, b: string): number {
  // Doubles order decimals of up to 15 digits exactly.
  if (a.length <= 15 && b.length <= 15) return Math.sign(Number(a) - Number(b));
  const scale = Math.max(scaleOf(a), scaleOf(b));
  const difference = units(a, scale) - units(b, scale);
  return difference < 0n ? -1 : Number(difference > 0n);
}

/** Pads or trims zeros towards `scale` digits after the point. It never rounds. */
export function withScale(decimal: string, scale: number): string {
  let present = scaleOf(decimal);
  if (present < scale) return `${decimal}${present === 0 ? '.' : ''}${'0'.repeat(scale - present)}`;
  let end = decimal.length;
  for (; present > scale && decimal[end - 1] === '0'; present--) end--;
  return decimal.slice(0, decimal[end - 1] === '.' ? end - 1 : end);
}
