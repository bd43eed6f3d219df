import type { Codec, Intent, Verdict } from '../plugin/codec.js';
import { entryOf, spread } from './collections.js';
import { type Observation, shapeOf, type Walk } from './observation.js';
import { lastWord, spellingOf, splitAffixes } from './spelling.js';

/** Fields that name a record, whatever the service. */
const NAMING = /^(id|ids|key|name|slug|code|login|username|handle|sku|uid|identifier)$/;
/** Fields that quote an interface's own vocabulary, such as the collection that a record is in. */
const DESCRIBING =
  /^(type|types|kind|object|resource|collection|entity|model|action|op|operation|method|event|status|state|rel|field|scope|source|service|message|error|result|value)$/;
const SAMPLE = 40;

interface Mentions {
  /** Segments that are the value of a field which names a record. */
  readonly named: Set<string>;
  /** Segments that are the value of another data field. */
  readonly quoted: Set<string>;
  /** Segments that end a link in the response. */
  readonly linked: Set<string>;
}

/** What the messages of a trace say about the words in its routes. */
export class RouteEvidence {
  readonly #codec: Codec;
  readonly #walk: Walk;
  readonly #mentions = new Map<Observation, Mentions>();
  /** Segments that are also names of fields, and so probably part of the interface. */
  readonly #vocabulary = new Set<string>();
  /** Segments that some client sent as the name of a record. */
  readonly #sentAsNames = new Set<string>();
  readonly #nameStarts = new Map<Observation, number>();

  constructor(observations: readonly Observation[], under: string, codec: Codec, walk: Walk) {
    this.#codec = codec;
    this.#walk = walk;
    const segments = new Set<string>();
    for (const { texts } of observations) for (const text of texts) segments.add(text);
    for (const text of [...segments]) {
      const stem = splitAffixes(text)?.stem;
      if (stem !== undefined) segments.add(stem);
      else if (spellingOf(text) === 'id') segments.delete(text);
    }
    for (const observation of observations) this.#note(observation, segments, under);
  }

  /** True if `text` is data in the requests that have it as a segment, or in those to the collection above. */
  isData(text: string, own: readonly Observation[], collection: readonly Observation[]): boolean {
    const isVocabulary = this.#vocabulary.has(text);
    const carries = (observation: Observation): boolean => {
      const mentions = this.#mentions.get(observation);
      return mentions !== undefined && (mentions.named.has(text) || (!isVocabulary && mentions.quoted.has(text)));
    };
    // One record that happens to be named after its collection must not turn the collection into a parameter.
    const answered = own.filter((observation) => this.verdictOf(observation) === 'accepted');
    if (answered.length > 0 && answered.filter(carries).length * 2 >= answered.length) return true;
    return collection.some((observation) => carries(observation) || this.#announces(observation, text));
  }

  /** True if a client gave `text` as the name of a record anywhere in the trace. */
  isKnownName(text: string): boolean {
    return this.#sentAsNames.has(text) && !this.#vocabulary.has(text);
  }

  /** Where in the route the record's name begins, if the response names it by several words: `/a/b` at `/keys/a/b`. */
  nameStart(observation: Observation): number | undefined {
    return this.#nameStarts.get(observation);
  }

  /** The collection's requests that mention each segment, so that each child need not search them all. */
  byMention(collection: readonly Observation[]): Map<string, Observation[]> {
    const index = new Map<string, Observation[]>();
    for (const observation of collection) {
      const { named = [], quoted = [], linked = [] } = this.#mentions.get(observation) ?? {};
      for (const text of [...named, ...quoted, ...linked]) entryOf(index, text, () => []).push(observation);
    }
    return index;
  }

  /** True if the requests to one address show that something there comes and goes. */
  hasLifeCycle(ending: readonly Observation[]): boolean {
    const comesAndGoes = this.shows(ending, 'read', 'absent') && this.shows(ending, 'read', 'accepted');
    const isPutAndRemoved = this.shows(ending, 'replace', 'accepted') && this.shows(ending, 'remove', 'accepted');
    return isPutAndRemoved || (comesAndGoes && new Set(ending.map(({ verb }) => verb)).size > 1);
  }

  shows(observations: readonly Observation[], intent: Intent, verdict: Verdict): boolean {
    return observations.some((each) => this.intentOf(each) === intent && this.verdictOf(each) === verdict);
  }

  /** The ways in which requests below a segment at `depth` are accepted: verb, rest of the route, response shape. */
  behaviours(members: readonly Observation[], depth: number, isValue?: (text: string) => boolean): Set<string> {
    const accepted = spread(members, SAMPLE).filter((each) => this.verdictOf(each) === 'accepted');
    return new Set(
      accepted.map(({ interaction, texts, verb }) => {
        const rest = texts.slice(depth + 1).map((text) => (spellingOf(text) === 'id' || isValue?.(text) ? '{}' : text));
        return JSON.stringify([verb, rest, [...shapeOf(this.#walk, interaction.response ?? [], 'server', 2)].sort()]);
      }),
    );
  }

  verdictOf({ interaction: { response } }: Observation): Verdict {
    return (response && this.#codec.verdictOf?.(response)) ?? 'accepted';
  }

  intentOf({ interaction }: Observation): Intent | undefined {
    return this.#codec.intentOf?.(interaction.request);
  }

  /** A write to a collection that answers with a link to one of its members. */
  #announces(observation: Observation, text: string): boolean {
    return this.#mentions.get(observation)?.linked.has(text) === true && this.intentOf(observation) !== 'read';
  }

  #note(observation: Observation, segments: ReadonlySet<string>, under: string): void {
    const mentions = (): Mentions =>
      entryOf(this.#mentions, observation, () => ({ named: new Set(), quoted: new Set(), linked: new Set() }));
    const { request, response = [] } = observation.interaction;
    const route = `/${observation.texts.join('/')}`;
    const collectionLink = `/${observation.texts.at(-1)}/`;
    for (const from of ['client', 'server'] as const) {
      this.#walk(from === 'client' ? request : response, from, ({ field: { name, value }, path, role }) => {
        if (role !== undefined || (from === 'client' && path === under)) return false;
        if (segments.has(name)) this.#vocabulary.add(name);
        if (typeof value !== 'string') return true;
        if (segments.has(value)) {
          const word = lastWord(name);
          if (NAMING.test(word)) {
            mentions().named.add(value);
            if (from === 'client') this.#sentAsNames.add(value);
          } else if (!DESCRIBING.test(word)) mentions().quoted.add(value);
        } else if (from === 'server' && value.startsWith('/') && route.endsWith(value) && NAMING.test(lastWord(name))) {
          const words = value.split('/').slice(1);
          const start = observation.texts.length - words.length;
          if (words.every((word) => spellingOf(word) !== 'id')) this.#nameStarts.set(observation, start);
        } else if (from === 'server' && value.includes(collectionLink)) {
          const member = value.slice(value.lastIndexOf(collectionLink) + collectionLink.length);
          if (segments.has(member)) mentions().linked.add(member);
        }
        return false;
      });
    }
  }
}
