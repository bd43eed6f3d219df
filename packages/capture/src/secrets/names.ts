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
  return letters === 'token' || letters === 'xtoken' ? 'maybe' : undefined;
}

/** Under the bare name `token` there are also labels, such as `Profile_1`. */
export function looksLikeCredential(value: string): boolean {
  return value.length >= 24 || (value.length >= 8 && !/^[A-Za-z_\s-]+\d{0,2}$/.test(value));
}

/** False for what is empty, a truth value, or masked already. */
export function holdsValue(text: string): boolean {
  return !NOT_A_VALUE.test(text);
}
