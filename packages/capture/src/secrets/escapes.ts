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

const IS_BASE64 = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w+/-]/.test(String.fromCharCode(code))));

/** Where text has at least `shortest` characters of either base64 alphabet in a row, with any padding after them. */
export function base64Runs(text: string, shortest: number): [start: number, end: number][] {
  const isBase64 = (at: number): boolean => at < text.length && IS_BASE64[text.charCodeAt(at)] === 1;
  const runs: [number, number][] = [];
  for (let start = 0; start + shortest <= text.length; ) {
    // Looking backwards from where a run would have to reach passes over most of ordinary text.
    let end = start + shortest;
    let at = end - 1;
    while (at >= start && isBase64(at)) at--;
    if (at >= start) {
      start = at + 1;
      continue;
    }
    while (isBase64(end)) end++;
    for (let padding = 0; padding < 2 && text[end] === '='; padding++) end++;
    runs.push([start, end]);
    start = end;
  }
  return runs;
}
