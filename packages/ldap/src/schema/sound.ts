import { lazily } from '../lazy.js';

const library = lazily<typeof import('metaphone')>('metaphone');
const SOUNDS_COMPARED = 4;

function soundsOf(value: string): string[] {
  const words = value.normalize('NFKD').replace(/\p{M}/gu, '').split(/ +/).filter(Boolean);
  // OpenLDAP's variant of Metaphone does not sound a B.
  return words.map((word) => library().metaphone(word).replaceAll('B', '').slice(0, SOUNDS_COMPARED));
}

/** RFC 4511 leaves approximate matching to the server. Commonly the asserted words must be heard in the value in order. */
export function soundsLike(asserted: string): (held: string) => boolean {
  const wanted = soundsOf(asserted);
  return (held) => {
    let heard = 0;
    for (const sound of soundsOf(held)) if (sound === wanted[heard]) heard++;
    return heard === wanted.length;
  };
}
