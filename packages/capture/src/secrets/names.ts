import { isRandom } from './strength.js';

/** A password gets a stand-in that tells nothing about it; the other kinds get one of the same shape. */
export type SecretKind = 'password' | 'token' | 'personal';

const PASSWORD =
  /(?:password|passwd|pwd|passphrase|passcode)(?:confirm(?:ation)?|again|repeat|hash|digest|\d)?$|^pass$/;
const TOKEN = new RegExp(
  [
    'secret$',
    '(?:api|app|application|access|secret|private|auth|subscription|session)key$',
    '(?:access|refresh|auth|authentication|authorization|bearer|session|security|api|private|login|csrf|xsrf)token$',
    '^(?:id|x?oauth)token$',
    '^(?:x|j|asp|aspnet|php)?sess(?:ion)?id$',
    '^(?:jwt|clientassertion|(?:proxy)?authorization)$',
  ].join('|'),
);
/** `hasPassword` and `require_secret` speak about a secret without holding one. */
const ABOUT_A_SECRET = /^(?:has|is|use|requires?|needs?|must|allow|show|enable|force|can)(?:[A-Z]|[-_])/;
const WORDS = /^(?:(?:[A-Z]?[a-z]{1,20}|\d{1,4})(?:[-_./:]|$))+$/;
const NOT_A_VALUE = /^(?:true|false|null|[*•]*|\s*)$/i;

/** A field's name without the marks of its notation: a namespace, an attribute's `@`, a form's brackets. */
export function localName(name: string): string {
  return /([^{}:@[\]]*)\]*$/.exec(name.slice(-200))?.[1] ?? name;
}

/** What a field's name says of it, by conventions that hold across protocols. `maybe` leaves it to the value. */
export function conventionalKind(name: string): SecretKind | 'maybe' | undefined {
  if (ABOUT_A_SECRET.test(name)) return undefined;
  const letters = name.toLowerCase().replace(/[^a-z\d]/g, '');
  if (PASSWORD.test(letters)) return 'password';
  if (TOKEN.test(letters)) return 'token';
  return /^x?(?:token|session)$/.test(letters) ? 'maybe' : undefined;
}

/** A bare `token` may also be a label, such as `Profile_1`, and a `session` a title or a term, such as `2024-spring`. */
export function looksLikeCredential(name: string, value: string): boolean {
  if (/session/i.test(name)) return looksIssued(value) || (/^\S{24,}$/.test(value) && !WORDS.test(value));
  return value.length >= 24 || (value.length >= 8 && !/^[A-Za-z_\s-]+\d{0,2}$/.test(value));
}

/** Random hexadecimal digits now and then fall into few runs. */
export function looksIssued(value: string): boolean {
  return isRandom(value) || (/^[\da-f-]{24,}$/i.test(value) && /[a-f]/i.test(value));
}

/** False for what is empty, a truth value, or masked already. */
export function holdsValue(text: string): boolean {
  return !NOT_A_VALUE.test(text);
}
