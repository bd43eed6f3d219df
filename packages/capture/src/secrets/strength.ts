import type { SecretKind } from './names.js';

/** Defaults that are also ordinary words of messages. Shorter words need no listing. */
const COMMON_WORDS =
  /^(?:passwords?|passphrase|administrator|username|incorrect|anonymous|postgres|changeme|whatever|redacted|undefined)$/i;

/** Too long and irregular to be guessed, so that a fast hash protects it. */
export function isRandom(text: string): boolean {
  if (text.length < 16 || /[\s@]/.test(text)) return false;
  const runs = text.match(/[a-z]+|[A-Z]+|\d+/g)?.length ?? 0;
  return runs >= Math.min(text.length / 3, 12) && /\d/.test(text) && /[a-z]/i.test(text);
}

/** True if finding this text anywhere means finding the secret, and not a word or a number that happens to equal it. */
export function isDistinctive(secret: string, kind: SecretKind): boolean {
  if (kind === 'personal') return secret.length >= (/^[\d.-]+$/.test(secret) ? 6 : 4);
  if (/^[\d.]+$/.test(secret)) return secret.length >= 9;
  if (isWord(secret)) return secret.length >= (kind === 'password' ? 8 : 12) && !COMMON_WORDS.test(secret);
  return secret.length >= (kind === 'password' ? 6 : 8);
}

export function isWord(text: string): boolean {
  return /^[A-Za-z][a-z]*$/.test(text);
}
