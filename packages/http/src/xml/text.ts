const NAME_START =
  'A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u1fff\\u2070-\\u218f\\u2c00-\\ud7ff\\uf900-\\ufdcf';
const NAME_REST = `\\u0300-\\u036f${NAME_START}0-9.\\u00b7-`;

/** A name without a colon, as the source of a regular expression. */
export const NAME = `[${NAME_START}][${NAME_REST}]*`;

const WHOLE_NAME = new RegExp(`^${NAME}$`);
const NOT_IN_NAME = new RegExp(`[^${NAME_REST}]`, 'g');

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const ESCAPES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ['\t', '&#9;'],
  ['\n', '&#10;'],
  ['\r', '&#13;'],
]);

/** XML 1.0 section 2.2: no escape can write these. */
export const NOT_A_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const PLAIN = /^[ !#-%'-;=?-\ud7ff]*$/;
const UNSAFE_IN_TEXT = new RegExp(`[&<>\\r]|${NOT_A_CHARACTER.source}`, 'gu');
const UNSAFE_IN_ATTRIBUTE = new RegExp(`[&<>"\\t\\n\\r]|${NOT_A_CHARACTER.source}`, 'gu');

export function escapeText(text: string): string {
  return PLAIN.test(text) ? text : text.replace(UNSAFE_IN_TEXT, escaped);
}

export function escapeAttribute(text: string): string {
  return PLAIN.test(text) ? text : text.replace(UNSAFE_IN_ATTRIBUTE, escaped);
}

export function characterReference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}

/** The nearest valid name, for a field that came from JSON or a form. */
export function validName(name: string): string {
  if (WHOLE_NAME.test(name)) return name;
  const cleaned = name.replace(NOT_IN_NAME, '_');
  return WHOLE_NAME.test(cleaned) ? cleaned : `_${cleaned}`;
}

export function resolveReferences(text: string): string {
  let resolved = '';
  let done = 0;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', done)) {
    const end = text.indexOf(';', at);
    const name = end < 0 ? '' : text.slice(at + 1, end);
    resolved += text.slice(done, at) + (ENTITIES.get(name) ?? referencedCharacter(name));
    done = end + 1;
  }
  return done === 0 ? text : resolved + text.slice(done);
}

function referencedCharacter(reference: string): string {
  const code = /^#(?:x[\da-fA-F]+|\d+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : Number.NaN;
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  if (character === undefined || NOT_A_CHARACTER.test(character)) throw new SyntaxError('An XML reference is invalid.');
  return character;
}

function escaped(character: string): string {
  return ESCAPES.get(character) ?? '\ufffd';
}
