import { entryOf, groupBy } from './collections.js';
import { type Observation, PARAMETER, type Position, type Route } from './observation.js';
import { spellingOf } from './spelling.js';

/** A tag or a sequence number may come before the verb. */
const VERB_POSITIONS = 3;
/** Arguments past this many are not listed as parameters, though they still match. */
const LISTED_ARGUMENTS = 16;

/** Groups commands by their verb, in any letter case, and by a second word where a verb has subcommands. */
export function inferCommands(observations: readonly Observation[], isForced: (at: number) => boolean): Route[] {
  const verbAt = findVerb(observations, isForced);
  const wordAt = (at: number) => (each: Observation) => each.texts[at]?.toUpperCase();
  const byVerb = groupBy(observations, wordAt(verbAt));
  const verbsTaking = new Map<string, Set<string | undefined>>();
  for (const [verb, members] of byVerb) {
    for (const { texts } of members) entryOf(verbsTaking, texts[verbAt + 1] ?? '', () => new Set()).add(verb);
  }
  const isOwnWord = (text: string): boolean => /^[A-Z][A-Z-]+$/.test(text) && verbsTaking.get(text)?.size === 1;

  return [...byVerb].flatMap(([verb, members]) => {
    if (verb === undefined) return [routeOf([], members)];
    const head = [...Array<Position>(verbAt).fill(PARAMETER), verb];
    const bySecond = groupBy(members, ({ texts }) => texts[verbAt + 1] ?? '');
    // Keys can be in capitals too, but the number of arguments does not depend on the key.
    const lengths = [...bySecond.values()].map((group) => new Set(group.map(({ texts }) => texts.length)));
    const fixesLength = lengths.every(({ size }) => size === 1) && new Set(lengths.flatMap((set) => [...set])).size > 1;
    if (isForced(verbAt + 1) || !fixesLength || ![...bySecond.keys()].every(isOwnWord)) return [routeOf(head, members)];
    return [...bySecond].map(([second, group]) => routeOf([...head, second], group));
  });
}

/** The first position that nearly always holds a word; past the last position if there is none. */
function findVerb(observations: readonly Observation[], isForced: (at: number) => boolean): number {
  for (let at = 0; at < VERB_POSITIONS; at++) {
    const words = observations.filter(({ texts }) => spellingOf(texts[at] ?? '0') === 'word');
    if (!isForced(at) && words.length * 2 > observations.length) return at;
  }
  // Numeric operation codes are verbs if they recur.
  const firsts = new Set(observations.map(({ texts }) => texts[0]));
  return !isForced(0) && firsts.size * 2 <= observations.length ? 0 : Number.MAX_SAFE_INTEGER;
}

function routeOf(head: readonly Position[], members: readonly Observation[]): Route {
  const required = members.reduce((least, { texts }) => Math.min(least, texts.length), LISTED_ARGUMENTS);
  const longest = members.reduce((most, { texts }) => Math.max(most, texts.length), 0);
  const positions = Array.from({ length: Math.min(longest, LISTED_ARGUMENTS) }, (_, at) => head[at] ?? PARAMETER);
  // A verb that was only recorded with many arguments may well take fewer, but not none.
  return { positions, required: Math.min(required, head.length + 1), members };
}
