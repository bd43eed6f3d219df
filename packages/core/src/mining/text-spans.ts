const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Where `part` first stands in `text`, from `start` on, without being part of a longer word or number; else -1. */
export function indexOfWhole(text: string, part: string, start = 0): number {
  if (part === '') return -1;
  for (let at = text.indexOf(part, start); at >= 0; at = text.indexOf(part, at + 1)) {
    const end = at + part.length;
    if (!joins(part[0], text[at - 1], text[at - 2]) && !joins(part.at(-1), text[end], text[end + 1])) return at;
  }
  return -1;
}

function joins(edge = '', next = '', afterNext = ''): boolean {
  if (WORD_CHARACTER.test(edge) && WORD_CHARACTER.test(next)) return true;
  return /\d/.test(edge) && next === '.' && /\d/.test(afterNext);
}

/** The pieces of `text` around each whole occurrence of `part`. */
export function splitAround(text: string, part: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = indexOfWhole(text, part); at >= 0; at = indexOfWhole(text, part, start)) {
    pieces.push(text.slice(start, at));
    start = at + part.length;
  }
  return [...pieces, text.slice(start)];
}
