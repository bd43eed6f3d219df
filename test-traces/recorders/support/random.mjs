const GIVEN_NAMES =
  'Ada Bruno Chloé Dmitri Esi Farid Greta Hiro Inés Jonas Kavya Liam Mei Noor Olek Priya Rui Søren'.split(' ');
const SURNAMES =
  "Abara Berg Costa Dubois Eze Fischer Gupta Haddad Ito Jensen Kowal López Müller Novak O'Neil Park".split(' ');
const NOUNS = 'invoice roof garden report printer budget ladder contract kitchen server poster survey R&D'.split(' ');
const VERBS = 'Check Fix Order Paint Review Move Clean Plan Replace Measure Send'.split(' ');

/** Seeded choices and made-up data. The same seed gives the same sequence. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** In [0, 1): a Weyl sequence through MurmurHash3's finaliser. */
  next() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  int(least, most) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** Between `least` and `most` different items. */
  some(items, least, most) {
    const left = [...items];
    return this.times(least, most, () => left.splice(this.int(0, left.length - 1), 1)[0]);
  }

  times(least, most, make) {
    return Array.from({ length: this.int(least, most) }, make);
  }

  /** The fields or nothing, for spreading into an object. */
  maybe(probability, fields) {
    return this.chance(probability) ? fields : {};
  }

  digits(length) {
    return this.times(length, length, () => this.int(0, 9)).join('');
  }

  word(syllables = 4) {
    return this.times(syllables, syllables, () => this.pick('bdfgklmnprstvz') + this.pick('aeiou')).join('');
  }

  givenName() {
    return this.pick(GIVEN_NAMES);
  }

  surname() {
    return this.pick(SURNAMES);
  }

  fullName() {
    return `${this.givenName()} ${this.surname()}`;
  }

  phrase() {
    return `${this.pick(VERBS)} the ${this.word(2)} ${this.pick(NOUNS)}`;
  }

  /** An amount with two decimals, as text. */
  money(most) {
    return (this.int(100, most * 100) / 100).toFixed(2);
  }
}
