import { z } from 'zod';
import type { Random } from '../random.js';

/** Text that a service counts out, such as `INV-0042`. */
export const serialSchema = z.object({
  prefix: z.string(),
  width: z.number().int().min(0).max(64),
  first: z.number().int(),
  step: z.number().int().positive(),
});
export type Serial = z.infer<typeof serialSchema>;

/** Text that a service draws at random: fixed pieces, and runs of characters from an alphabet. */
export const patternSchema = z.array(
  z.union([z.string(), z.object({ alphabet: z.string().min(1), length: z.number().int().min(1).max(65_536) })]),
);
export type Pattern = z.infer<typeof patternSchema>;

export function spellSerial({ prefix, width }: Serial, number: number): string {
  return prefix + String(number).padStart(width, '0');
}

export function readSerial({ prefix }: Serial, text: string): number | undefined {
  const digits = text.slice(prefix.length);
  return text.startsWith(prefix) && /^\d{1,15}$/.test(digits) ? Number(digits) : undefined;
}

export function drawPattern(pattern: Pattern, random: Random): string {
  let text = '';
  for (const piece of pattern) {
    if (typeof piece === 'string') text += piece;
    else text += drawRun(piece.alphabet, piece.length, random);
  }
  return text;
}

/** Made in one piece, since appending each character would allocate a string for each. */
function drawRun(alphabet: string, length: number, random: Random): string {
  const codes = new Array<number>(length);
  for (let at = 0; at < length; at++) codes[at] = alphabet.charCodeAt(Math.floor(random() * alphabet.length));
  return String.fromCharCode(...codes);
}
