import { seededRandom } from '@sv/core';

const WORDS = ['amber', 'birch', 'coral', 'dune', 'ember', 'fern', 'garnet', 'heath', 'iris', 'jade'];

/**
 * Seeded commands, one a line, on a few keys at a time. Runs with different seeds share no key, value or member.
 * `mixed` is the share of commands sent to a key of another type; `members` is the most in one SADD or SREM.
 */
export function workload({ seed, count, mixed = 0, members = 1 }) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const text = () => `${pick(WORDS)}-${seed}-${below(10_000)}`;
  const amount = () => 1 + below(500);
  const someMembers = () => Array.from({ length: 1 + below(members) }, () => `${WORDS[below(4)]}${seed}`);
  const anyType = [['DEL'], ['EXISTS']];
  const families = {
    name: [['SET', text], ['SET', text], ['GET'], ['GET'], ['GET'], ...anyType],
    hits: [['INCRBY', amount], ['INCRBY', amount], ['DECRBY', amount], ['SET', amount], ['GET'], ['GET'], ...anyType],
    tags: [
      ...['SADD', 'SADD', 'SREM', 'SREM'].map((verb) => [verb, someMembers]),
      ['SMEMBERS'],
      ['SMEMBERS'],
      ...anyType,
    ],
  };
  const names = Object.keys(families);

  return Array.from({ length: count }, (_, step) => {
    const family = pick(names);
    const [verb, rest = () => []] = pick(families[random() < mixed ? pick(names) : family]);
    const key = `${family}:${seed}:${Math.floor(step / 40) + below(3)}`;
    return [verb, key, rest()].flat().join(' ');
  });
}
