export const GAP = -1;

/** The positions in two sequences that are aligned with each other. One of them may be {@link GAP}. */
export type Column = readonly [number, number];

export interface Scoring {
  pair(inFirst: number, inSecond: number): number;
  readonly gap: number;
}

/** Needleman-Wunsch: the global alignment with the highest score, for sequences of these lengths. */
export function align(first: number, second: number, { pair, gap }: Scoring): { score: number; columns: Column[] } {
  const width = second + 1;
  const scores = new Float64Array((first + 1) * width);
  const scoreAt = (i: number, j: number): number => scores[i * width + j] as number;
  for (let j = 1; j <= second; j++) scores[j] = scoreAt(0, j - 1) + gap;
  for (let i = 1; i <= first; i++) {
    scores[i * width] = scoreAt(i - 1, 0) + gap;
    for (let j = 1; j <= second; j++) {
      const paired = scoreAt(i - 1, j - 1) + pair(i - 1, j - 1);
      scores[i * width + j] = Math.max(paired, scoreAt(i - 1, j) + gap, scoreAt(i, j - 1) + gap);
    }
  }
  const columns: Column[] = [];
  for (let i = first, j = second; i > 0 || j > 0; ) {
    if (i > 0 && j > 0 && scoreAt(i, j) === scoreAt(i - 1, j - 1) + pair(i - 1, j - 1)) columns.push([--i, --j]);
    else if (i > 0 && scoreAt(i, j) === scoreAt(i - 1, j) + gap) columns.push([--i, GAP]);
    else columns.push([GAP, --j]);
  }
  return { score: scoreAt(first, second), columns: columns.reverse() };
}

/** A gap costs as much as a mismatch, so that a changed value lines up with the one that it replaces. */
export function alignTexts(first: string, second: string): Column[] {
  return align(first.length, second.length, { pair: (i, j) => (first[i] === second[j] ? 1 : -1), gap: -1 }).columns;
}

/** Given one text, counts the characters that its best alignment with another one matches. */
export type Matcher = (text: string) => (other: string) => number;

/** Needleman-Wunsch with 1 for a match, -1 for a mismatch and 0 for a gap, keeping one row of the table. */
export const needlemanWunsch: Matcher = (text) => {
  const codes = Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
  const row = new Int32Array(codes.length);
  return (other) => {
    row.fill(0);
    for (let i = 0; i < other.length; i++) {
      const code = other.charCodeAt(i);
      let diagonal = 0;
      let left = 0;
      for (let j = 0; j < codes.length; j++) {
        const above = row[j] as number;
        left = Math.max(diagonal + (codes[j] === code ? 1 : -1), above, left);
        row[j] = left;
        diagonal = above;
      }
    }
    return row.at(-1) ?? 0;
  };
};

const WORD = 30;
const ONES = 2 ** WORD - 1;

/** The same count, 30 cells at a time: with free gaps it is the length of the longest common subsequence. */
export const bitParallel: Matcher = (text) => {
  const words = Math.ceil(text.length / WORD);
  const places: (Int32Array | undefined)[] = Array.from({ length: 256 });
  for (let at = 0; at < text.length; at++) {
    const mask = places[text.charCodeAt(at)] ?? new Int32Array(words);
    places[text.charCodeAt(at)] = mask;
    const word = Math.floor(at / WORD);
    mask[word] = (mask[word] as number) | (1 << (at % WORD));
  }
  // A zero bit marks a place at which the row of the table steps up.
  const row = new Int32Array(words);
  return (other) => {
    row.fill(ONES);
    for (let i = 0; i < other.length; i++) {
      const mask = places[other.charCodeAt(i)];
      if (mask === undefined) continue;
      for (let word = 0, carry = 0; word < words; word++) {
        const bits = row[word] as number;
        const matched = bits & (mask[word] as number);
        const sum = (bits + matched + carry) | 0;
        carry = sum >>> WORD;
        row[word] = (sum | (bits ^ matched)) & ONES;
      }
    }
    let steps = 0;
    for (const bits of row) for (let zeros = ~bits & ONES; zeros !== 0; zeros &= zeros - 1) steps++;
    return steps;
  };
};

/** The share of two texts' characters that their best alignment leaves opposite a gap. */
export function distanceFrom(text: string, matcher: Matcher): (other: string) => number {
  const matches = matcher(text);
  return (other) => 1 - (2 * matches(other)) / (text.length + other.length || 1);
}

/** The first of the items that cost least. */
export function cheapest<Item>(items: readonly Item[], cost: (item: Item) => number): Item {
  let best = items[0];
  if (best === undefined) throw new Error('There is nothing to choose from.');
  let least = Infinity;
  for (const item of items) {
    const own = cost(item);
    if (own < least) [best, least] = [item, own];
  }
  return best;
}
