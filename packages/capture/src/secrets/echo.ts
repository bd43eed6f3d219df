import type { Field } from '@sv/core';

/**
 * Replaces a request's secrets where its response repeats them as a whole value or in quotes. This is for those too
 * ordinary to be looked for everywhere: the password `wrong` must not alter "wrong password".
 */
export function replaceEchoes(text: string, echoes: ReadonlyMap<string, string>): string {
  let result = echoes.get(text) ?? text;
  for (const [secret, replacement] of echoes) {
    if (!result.includes(secret)) continue;
    for (const quote of `"'`) result = result.replaceAll(quote + secret + quote, () => quote + replacement + quote);
  }
  return result;
}

/** An unquoted value can only be replaced by another. */
export function keepWellFormed(field: Field, replaced: string): string {
  return field.type !== 'literal' || /^-?\d/.test(replaced) === /^-?\d/.test(field.value as string)
    ? replaced
    : (field.value as string);
}
