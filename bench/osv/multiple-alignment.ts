import { align, bitParallel, cheapest, distanceFrom, GAP } from './alignment.js';

/** How often each character stands in one column. Gaps are what the counts lack of the number of texts. */
export type Counts = ReadonlyMap<string, number>;

interface Profile {
  readonly members: readonly number[];
  readonly columns: readonly Counts[];
}

export function distanceMatrix(texts: readonly string[]): number[][] {
  return texts.map((text) => texts.map(distanceFrom(text, bitParallel)));
}

/** Progressive alignment, as in Clustal: joins the two groups that are nearest on average until one is left. */
export function multipleAlignment(texts: readonly string[]): readonly Counts[] {
  const distances = distanceMatrix(texts);
  const between = ([a, b]: readonly [Profile, Profile]): number => {
    const all = a.members.flatMap((i) => b.members.map((j) => distances[i]?.[j] ?? 0));
    return all.reduce((sum, distance) => sum + distance) / all.length;
  };
  let profiles = texts.map(
    (text, at): Profile => ({ members: [at], columns: text.split('').map((character) => new Map([[character, 1]])) }),
  );
  while (profiles.length > 1) {
    const pairs = profiles.flatMap((a, at) => profiles.slice(at + 1).map((b) => [a, b] as const));
    const nearest = cheapest(pairs, between);
    profiles = [...profiles.filter((profile) => !nearest.includes(profile)), join(...nearest)];
  }
  return profiles[0]?.columns ?? [];
}

function join(a: Profile, b: Profile): Profile {
  // The mean over all pairs of members, of 1 for a match and -1 otherwise.
  const pair = (i: number, j: number): number => {
    let matches = 0;
    for (const [character, count] of a.columns[i] ?? []) matches += count * (b.columns[j]?.get(character) ?? 0);
    return (2 * matches) / (a.members.length * b.members.length) - 1;
  };
  const columns = align(a.columns.length, b.columns.length, { pair, gap: -1 }).columns.map(([i, j]) => {
    const counts = new Map(i === GAP ? [] : a.columns[i]);
    for (const [character, count] of b.columns[j] ?? []) counts.set(character, count + (counts.get(character) ?? 0));
    return counts;
  });
  return { members: [...a.members, ...b.members], columns };
}
