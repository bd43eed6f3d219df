/** A way of spelling some characters of a text with others. */
export interface Escaping {
  /** Text without this character has no escapes. */
  readonly sign: string;
  readonly pattern: RegExp;
  decode(escaped: string): string;
  encode(text: string): string;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const PERCENT = '%[0-7][\\da-f]|%[c-f][\\da-f](?:%[89ab][\\da-f]){1,3}';

function decodePercent(escaped: string): string {
  return escaped === '+' ? ' ' : Buffer.from(escaped.replaceAll('%', ''), 'hex').toString();
}

function encodePercent(text: string): string {
  // Going through UTF-8 replaces a lone surrogate, which encodeURIComponent refuses.
  return encodeURIComponent(Buffer.from(text).toString());
}

function decodeEntity(escaped: string): string {
  const name = escaped.slice(1, -1);
  const code = Number(`0${name.slice(1)}`);
  return ENTITIES[name] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : escaped);
}

export const ESCAPINGS: readonly Escaping[] = [
  { sign: '%', pattern: new RegExp(PERCENT, 'gi'), decode: decodePercent, encode: encodePercent },
  { sign: '+', pattern: new RegExp(`\\+|${PERCENT}`, 'gi'), decode: decodePercent, encode: encodePercent },
  {
    sign: '\\',
    pattern: /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g,
    decode: (escaped) => JSON.parse(`"${escaped}"`),
    encode: (text) => JSON.stringify(text).slice(1, -1),
  },
  {
    sign: '&',
    pattern: /&(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g,
    decode: decodeEntity,
    encode: (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`),
  },
];

/** Where the character at `offset` of the decoded text is in `text`; `offsets` must ascend. */
export function originalOffsets(text: string, escaping: Escaping, offsets: readonly number[]): number[] {
  const escapes = text.matchAll(escaping.pattern);
  let next = escapes.next().value;
  let shift = 0;
  return offsets.map((offset) => {
    for (; next && next.index - shift < offset; next = escapes.next().value) {
      shift += next[0].length - escaping.decode(next[0]).length;
    }
    return offset + shift;
  });
}
