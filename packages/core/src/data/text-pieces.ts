const FEWEST_EXAMPLES = 3;
const LONGEST_TEXT = 300;

function tokensOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+(?:[.'@-][\p{L}\p{N}]+)*|[^\p{L}\p{N}\s]\s*|\s+(?=[^\p{L}\p{N}])|\s+/gu) ?? [];
}

/** The tokens of `a` that `b` has too, in order: a longest common subsequence. Bare spaces do not count. */
function commonTokens(a: readonly string[], b: readonly string[]): string[] {
  let row: string[][] = Array.from({ length: b.length + 1 }, () => []);
  for (const token of a) {
    const next: string[][] = [[]];
    b.forEach((other, at) => {
      const [diagonal = [], above = [], left = []] = [row[at], row[at + 1], next[at]];
      next.push(
        token === other && token.trim() !== '' ? [...diagonal, token] : above.length >= left.length ? above : left,
      );
    });
    row = next;
  }
  return row.at(-1) ?? [];
}

/**
 * The fixed wording around the values in sentences such as `Ann (GOLD), 3 visits`: one piece more than there are
 * values. Undefined unless the texts share a wording with at least two values in it.
 */
export function wordingAround(texts: readonly string[]): string[] | undefined {
  const distinct = [...new Set(texts)];
  if (distinct.length < FEWEST_EXAMPLES || distinct.some((text) => text.length > LONGEST_TEXT || !text.includes(' ')))
    return undefined;
  const tokenised = distinct.map(tokensOf);
  const fixed = tokenised.reduce((common, tokens) => commonTokens(common, tokens));
  const gaps = tokenised.map((tokens) => {
    const between = [''];
    for (const token of tokens) {
      if (token === fixed[between.length - 1]) between.push('');
      else between[between.length - 1] += token;
    }
    return between;
  });
  const wording = [''];
  for (let at = 0; at <= fixed.length; at++) {
    const own = gaps.map((between) => between[at] ?? '');
    const [lead, trail] = [
      own.every((it) => it.startsWith(' ')) ? ' ' : '',
      own.every((it) => it.endsWith(' ')) ? ' ' : '',
    ];
    if (new Set(own).size === 1) wording[wording.length - 1] += own[0] ?? '';
    else wording.splice(-1, 1, `${wording.at(-1)}${lead}`, trail);
    wording[wording.length - 1] += fixed[at] ?? '';
  }
  return wording.length > 2 && distinct.every((text) => valuesIn(text, wording)) ? wording : undefined;
}

/** The values between the pieces of `wording`; undefined if the text does not have that wording. */
export function valuesIn(text: string, wording: readonly string[]): string[] | undefined {
  const [first = '', ...rest] = wording;
  if (!text.startsWith(first)) return undefined;
  const values: string[] = [];
  let start = first.length;
  for (const [at, piece] of rest.entries()) {
    const end =
      at === rest.length - 1 ? (text.endsWith(piece) ? text.length - piece.length : -1) : text.indexOf(piece, start);
    if (end < start) return undefined;
    values.push(text.slice(start, end));
    start = end + piece.length;
  }
  return values;
}
