// Sums of money must be exact, so decimals stay text and are worked on as scaled integers.

const DECIMAL = /^[-+]?\d{1,60}(\.\d{1,30})?$/;

/** Doubles tell apart, and order, decimals of up to this many digits. */
const SHORT = 15;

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
  return pointed((amount < 0n ? -amount : amount).toString(), amount < 0n, scale);
}

function pointed(magnitude: string, isNegative: boolean, scale: number): string {
  const digits = magnitude.padStart(scale + 1, '0');
  const text = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return isNegative ? `-${text}` : text;
}

export type Arithmetic = 'plus' | 'minus' | 'times';

/** The result has no trailing zeros. */
export function calculate(operation: Arithmetic, a: string, b: string): string {
  if (operation !== 'times' && a.length <= SHORT && b.length <= SHORT) {
    const sum = sumOfShort(a, operation === 'plus' ? 1 : -1, b);
    if (sum !== undefined) return sum;
  }
  if (operation === 'times') {
    return withScale(spell(units(a, scaleOf(a)) * units(b, scaleOf(b)), scaleOf(a) + scaleOf(b)), 0);
  }
  const scale = Math.max(scaleOf(a), scaleOf(b));
  const [left, right] = [units(a, scale), units(b, scale)];
  return withScale(spell(operation === 'plus' ? left + right : left - right, scale), 0);
}

/** Undefined unless both operands, scaled alike, are integers that a double holds exactly. */
function sumOfShort(a: string, sign: number, b: string): string | undefined {
  let scale = Math.max(scaleOf(a), scaleOf(b));
  const left = shortUnits(a, scale);
  const right = shortUnits(b, scale);
  if (Math.abs(left) + Math.abs(right) > Number.MAX_SAFE_INTEGER) return undefined;
  let sum = left + sign * right;
  for (; scale > 0 && sum % 10 === 0; scale--) sum /= 10;
  return pointed(String(Math.abs(sum)), sum < 0, scale);
}

function shortUnits(decimal: string, scale: number): number {
  let amount = 0;
  for (let at = 0; at < decimal.length; at++) {
    const digit = decimal.charCodeAt(at) - 0x30;
    if (digit >= 0) amount = amount * 10 + digit;
  }
  for (let present = scaleOf(decimal); present < scale; present++) amount *= 10;
  return decimal[0] === '-' ? -amount : amount;
}

export function compareDecimals(a: string, b: string): number {
  if (a.length <= SHORT && b.length <= SHORT) return Math.sign(Number(a) - Number(b));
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
