const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Cuts `text` where `value` stands in it as a whole: `1` is in `/things/1` but not in `2021`. */
export function splitAround(text: string, value: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let at = value === '' ? -1 : text.indexOf(value);
  while (at >= 0) {
    const end = at + value.length;
    const isWhole = !WORD_CHARACTER.test(text[at - 1] ?? '') && !WORD_CHARACTER.test(text[end] ?? '');
    if (isWhole) {
      parts.push(text.slice(start, at));
      start = end;
    }
    at = text.indexOf(value, isWhole ? end : at + 1);
  }
  return [...parts, text.slice(start)];
}

export function embeds(text: string, value: string | undefined): boolean {
  return value !== undefined && text.includes(value) && splitAround(text, value).length > 1;
}
