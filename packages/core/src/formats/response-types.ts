import type { Interaction } from '../message/interaction.js';
import { childrenOf, forEachLeaf, type Message } from '../message/message.js';
import { lastName } from '../message/path.js';
import type { Codec } from '../plugin/codec.js';
import { entryOf, groupBy, increment, spread, uniqueNamer } from './collections.js';
import { embeds } from './embedding.js';
import { type Walk, walkerFor } from './observation.js';
import { spellingOf } from './spelling.js';
import { shortName } from './type-names.js';

/** The share of a request type's responses that must have a value for it to be a keyword. */
const FREQUENT = 0.02;
const MOST_KEYWORDS_IN_A_FIELD = 6;
/** A response with more leaves than this is a record, whose values are data however few they are. */
const MOST_LEAVES = 16;
/** The Jaccard index from which two sets of fields are one format with optional parts. */
const SIMILAR = 0.5;
const MOST_FORMATS = 16;
const SAMPLE = 2000;
const DEPTH = 5;

export interface KeyedInteraction extends Interaction {
  readonly key: string | undefined;
}

/** The response types of one request type. */
export interface ResponseTypes<Member> {
  /** The recorded interactions, by the name of their response type. */
  readonly members: ReadonlyMap<string, readonly Member[]>;
  /** Undefined for a response of none of these types. */
  typeOf(response: Message | undefined): string | undefined;
}

/** A response as positional tokens, the position of a token being its path. */
interface Tokens {
  /** The values of the fields that the codec calls keywords. */
  readonly declared: string[];
  /** The other leaves outside lists. */
  readonly values: Map<string, string>;
  /** The lists that hold structures, such as the results of a search. */
  readonly filled: string[];
  readonly paths: Set<string>;
}

/** What clients say is data, wherever the service repeats it. */
interface Sent {
  readonly values: Set<string>;
  readonly names: Set<string>;
}

type Keywords = ReadonlyMap<string, ReadonlySet<string>>;

/**
 * P-token clustering (Jiang et al., "A positional keyword-based approach to inferring fine-grained message formats"):
 * a keyword is a value that recurs at one position, and responses are of one type if the same keywords occur together
 * in them and their fields are alike. Returns a function that clusters the interactions of one request type.
 */
export function responseClusterer(
  trace: readonly Interaction[],
  codec: Codec,
): <Member extends KeyedInteraction>(interactions: readonly Member[]) => ResponseTypes<Member> {
  const walk = walkerFor(codec);
  const sent: Sent = { values: new Set(), names: new Set() };
  for (const { request } of trace) {
    forEachLeaf(request, (text, _, { name }) => {
      sent.values.add(text);
      sent.names.add(name);
    });
  }

  return (interactions) => {
    const keywords = findKeywords(spread(interactions, SAMPLE), walk, sent);
    const unique = uniqueNamer();
    const clusters = new Map<string, { name: string; paths: ReadonlySet<string> }[]>();

    function place(response: Message | undefined, mayAdd: boolean): string | undefined {
      const tokens = tokensOf(response ?? [], walk);
      const found = [...tokens.values].filter(([path, value]) => keywords.get(path)?.has(value));
      const signature = JSON.stringify([tokens.declared, found.sort(), tokens.filled]);
      const formats = entryOf(clusters, signature, () => []);
      const likeness = formats.map(({ paths }) => jaccard(paths, tokens.paths));
      const best = Math.max(...likeness);
      if (best >= SIMILAR || formats.length >= MOST_FORMATS) return formats[likeness.indexOf(best)]?.name;
      if (!mayAdd) return undefined;
      const name = unique(response?.length ? nameOf(tokens, found) : 'no response');
      formats.push({ name, paths: tokens.paths });
      return name;
    }

    return {
      members: groupBy(interactions, ({ response }) => place(response, true) ?? ''),
      typeOf: (response) => place(response, false),
    };
  };
}

function tokensOf(response: Message, walk: Walk): Tokens {
  const tokens: Tokens = { declared: [], values: new Map(), filled: [], paths: new Set() };
  walk(response, 'server', ({ field, path, role, depth }) => {
    if (role === 'incidental') return false;
    tokens.paths.add(path);
    if (typeof field.value === 'string') {
      if (role === 'keyword') tokens.declared.push(field.value);
      else if (role === undefined) tokens.values.set(path, field.value);
    } else if (field.type === 'list' && depth <= 2) {
      const [first] = field.value;
      if (first && (depth === 1 || childrenOf(first).length > 0)) tokens.filled.push(path);
    }
    return depth < DEPTH && field.type !== 'list';
  });
  return tokens;
}

/** The values that tell these responses apart: frequent, the service's own words, and not the same in all. */
function findKeywords(sample: readonly KeyedInteraction[], walk: Walk, sent: Sent): Keywords {
  const counts = new Map<string, Map<string, number>>();
  for (const { response = [], key } of sample) {
    const { values } = tokensOf(response, walk);
    if (values.size > MOST_LEAVES) continue;
    for (const [path, value] of values) {
      increment(
        entryOf(counts, path, () => new Map()),
        embeds(value, key) ? '' : value,
      );
    }
  }
  const keywords = new Map<string, Set<string>>();
  for (const [path, values] of counts) {
    const total = [...values.values()].reduce((sum, count) => sum + count, 0);
    const isCodeField = values.size <= 3 && total >= 5 * values.size && !sent.names.has(lastName(path));
    const isOwn = (value: string): boolean =>
      /^(-?\d+|true|false)$/.test(value) ? isCodeField : !sent.values.has(value) && isWording(value);
    // In a short recording, a field with two or three values cannot have repeated each of them.
    const least = values.size <= 3 ? 1 : Math.max(2, sample.length * FREQUENT);
    const frequent = [...values].filter(([value, count]) => count >= least && count < sample.length && isOwn(value));
    if (frequent.length <= MOST_KEYWORDS_IN_A_FIELD) keywords.set(path, new Set(frequent.map(([value]) => value)));
  }
  return keywords;
}

function isWording(value: string): boolean {
  return /\p{L}/u.test(value) && value.length <= 200 && value.split(/\s+/).every((word) => spellingOf(word) !== 'id');
}

function jaccard(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const path of a) if (b.has(path)) shared++;
  return shared === a.size && shared === b.size ? 1 : shared / (a.size + b.size - shared);
}

/** Such as `searchResponse(success, entries)` or `404`. */
function nameOf({ declared, filled }: Tokens, keywords: readonly (readonly [string, string])[]): string {
  const words = keywords.map(([path, value]) => (isWording(value) ? value : `${lastName(path)}=${value}`).slice(0, 40));
  const lists = filled.map((path) => `${lastName(path)}[]`);
  const [first = 'response', ...rest] = [...declared.map(shortName), ...words, ...lists];
  return rest.length > 0 ? `${first}(${rest.join(', ')})` : first;
}
