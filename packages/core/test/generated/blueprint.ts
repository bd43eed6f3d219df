import { seededRandom } from '../../src/random.js';

/** Seeded choices. */
export function dice(seed: number) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)];
  const word = (syllables = 3) =>
    Array.from({ length: syllables }, () => pick([...'bdfgklmnprstvz']) + pick([...'aeiou'])).join('');
  return { random, below, pick, word, chance: (share: number) => random() < share };
}

/**
 * A small service made at random from the rule vocabulary. Every name is gibberish, so nothing but the traffic can
 * tell the learner what a field or an operation is for.
 */
export function blueprint(seed: number) {
  const { pick, word, chance } = dice(seed);
  const names = new Proxy({} as Record<string, string>, {
    get: (known, role: string) => {
      known[role] ??= word(4);
      return known[role];
    },
  });
  return {
    names,
    /** With routes the protocol tells verbs and verdicts; with calls it tells only the operation's name. */
    style: pick(['routes', 'calls']),
    keys: pick(['chosen', 'counted', 'small', 'prefixed', 'random']),
    keyIn: pick(['top', 'nested']),
    /** Each operation calls the key something else. */
    keyRenamed: chance(0.5),
    refusals: pick(['verdict', 'inside']),
    wrapped: chance(0.5),
    correlated: chance(0.4),
    update: pick(['merge', 'replace', undefined]),
    sum: pick(['echoed', 'silent', undefined]),
    set: chance(0.5),
    status: chance(0.5),
    counter: chance(0.4),
    list: chance(0.6),
    required: chance(0.4),
    unique: chance(0.4),
    rename: chance(0.5),
  };
}

export type Blueprint = ReturnType<typeof blueprint>;
