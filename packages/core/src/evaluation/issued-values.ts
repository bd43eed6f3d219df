import type { Classifier } from '../formats/classifier.js';
import { entryOf } from '../formats/collections.js';
import { affixesAt, parameterValue, type RequestType } from '../formats/request-type.js';
import type { KeyedInteraction } from '../formats/response-types.js';
import { lastWord, spellingOf } from '../formats/spelling.js';
import { type Field, forEachLeaf, ITEM, type Message, mapLeaves, textAt } from '../message/message.js';
import { joinPath, lastName } from '../message/path.js';
import type { Codec } from '../plugin/codec.js';
import { parseTime } from '../rules/time-format.js';

/** The parts of a text that could be an id, as in a link or a header. */
const PIECE = /[^\s/=;,?&"'<>()]+/g;
const HANDLE = /^(id|ids|uid|uuid|guid|number|no|key|ref|reference|token|session|handle|cursor|location)$/;
/** From this length a value does not turn up elsewhere by chance. */
const DISTINCTIVE = 6;
const TOKEN_LENGTH = 16;

/** A value that the real service made up, and that a client cannot know before it reads this response. */
export interface Issue {
  readonly path: readonly string[];
  /** Which piece of the leaf it is; undefined for all of it. */
  readonly piece: number | undefined;
  readonly value: string;
}

/** For each interaction, the ids and tokens that its response is the first to show. */
export function findIssues(trace: readonly KeyedInteraction[], codec: Codec): (readonly Issue[])[] {
  const seen = new Set<string>();
  return trace.map(({ request, response = [], key }) => {
    const sent = new Set<string>();
    forEachLeaf(request, (text) => {
      sent.add(text);
      if (text.length >= DISTINCTIVE) seen.add(text);
    });
    const creates = codec.intentOf?.(request) !== 'read' && (codec.verdictOf?.(response) ?? 'accepted') === 'accepted';
    const issues: Issue[] = [];
    forEachLeaf(response, (text, path, { name }) => {
      const isHandle = creates && !path.includes(ITEM) && (text === key || HANDLE.test(lastWord(name)));
      const pieces = text.match(PIECE) ?? [];
      pieces.forEach((value, at) => {
        const isToken = value.length >= TOKEN_LENGTH && creates && !path.includes(ITEM);
        const isCandidate = isToken || (isHandle && at === pieces.length - 1);
        if (isCandidate && !sent.has(value) && !seen.has(value) && looksIssued(value)) {
          issues.push({ path: [...path], piece: value === text ? undefined : at, value });
        }
        if (value.length >= DISTINCTIVE) seen.add(value);
      });
    });
    return issues;
  });
}

function looksIssued(value: string): boolean {
  if (/^-?\d+\.\d+$/.test(value) || parseTime(value)?.bare === false) return false;
  return spellingOf(value) !== 'word' || value.length >= TOKEN_LENGTH;
}

/** What a client does: uses the ids and tokens that the virtual service issued where the recording has the real ones. */
export class Aliases {
  readonly #classifier: Classifier;
  readonly #distinctive = new Map<string, string>();
  /** Short ids recur in each kind of record, so they are kept by the request type that issued them, the latest last. */
  readonly #short = new Map<string, Map<RequestType | undefined, { alias: string; field: string }>>();
  readonly #given = new Set<string>();

  constructor(classifier: Classifier) {
    this.#classifier = classifier;
  }

  /** Notes what the virtual service issued in place of each recorded value. */
  follow(issues: readonly Issue[], request: Message, actual: Message): void {
    if (issues.length === 0) return;
    const issuer = this.#classifier.classify(request);
    const isNew = (alias: string): boolean => !this.#given.has(`${issuer?.name} ${alias}`);
    const found = issues.flatMap(({ path, piece, value }) => {
      const text = textAt(actual, ...path);
      const alias = piece === undefined ? text : text?.match(PIECE)?.[piece];
      // A value that it gave out before was copied, not issued.
      return alias && isNew(alias) ? [{ value, alias, field: path.at(-1) ?? '' }] : [];
    });
    for (const { value, alias, field } of found) {
      this.#given.add(`${issuer?.name} ${alias}`);
      if (value.length >= DISTINCTIVE) this.#distinctive.set(value, alias);
      else {
        const issuers = entryOf(this.#short, value, () => new Map());
        issuers.delete(issuer);
        issuers.set(issuer, { alias, field });
      }
    }
  }

  translate(request: Message): Message {
    if (this.#distinctive.size + this.#short.size === 0) return request;
    const type = this.#classifier.classify(request);
    return mapLeaves(request, (text, names, field) => {
      const path = joinPath(names);
      if (!type?.parameters.includes(path)) return this.#shortAliasInField(text, names, field) ?? this.#spell(text);
      const value = parameterValue(type, path, text);
      const { prefix = '', suffix = '' } = affixesAt(type, path) ?? {};
      return prefix + (this.#shortAliasInRoute(value, type, path) ?? this.#spell(value)) + suffix;
    });
  }

  /** True if `actual` is what `expected` becomes with the issued values in place of the recorded ones. */
  agree(expected: string, actual: string, path: string): boolean {
    const translated = this.#spell(expected);
    if (translated === actual) return true;
    if (this.#short.size === 0 || translated.replace(PIECE, '_') !== actual.replace(PIECE, '_')) return false;
    const [wanted, got] = [translated.match(PIECE) ?? [], actual.match(PIECE) ?? []];
    const name = lastName(path.replace(/\/#$/, ''));
    return wanted.every((piece, at) => {
      const fits = ({ alias, field }: { alias: string; field: string }): boolean =>
        alias === got[at] && (piece !== translated || name === field || HANDLE.test(lastWord(name)));
      return piece === got[at] || [...(this.#short.get(piece)?.values() ?? [])].some(fits);
    });
  }

  #spell(text: string): string {
    if (this.#distinctive.size === 0 || text.length < DISTINCTIVE) return text;
    return text.replace(PIECE, (piece) => this.#distinctive.get(piece) ?? piece);
  }

  /** In `/things/7`, the 7 that was issued at `/things`. */
  #shortAliasInRoute(value: string, type: RequestType, path: string): string | undefined {
    const issuers = [...(this.#short.get(value) ?? [])];
    const collection = type.keywords[path.replace(/\d+$/, (at) => String(Number(at) - 1))];
    if (!type.positions?.under || collection === undefined) return issuers.at(-1)?.[1].alias;
    return issuers.findLast(([issuer]) => Object.values(issuer?.keywords ?? {}).includes(collection))?.[1].alias;
  }

  /** In `thingId`, preferably the value from an operation with `thing` in its name. */
  #shortAliasInField(text: string, names: readonly string[], { name }: Field): string | undefined {
    const issuers = [...(this.#short.get(text) ?? [])];
    const own = name === ITEM ? (names.at(-2) ?? '') : name;
    // At the top level, `id` numbers the message and not a record.
    if (issuers.length === 0 || (names.length === 1 && own === 'id')) return undefined;
    const word = lastWord(own);
    if (!HANDLE.test(word) && issuers.every(([, { field }]) => field !== own)) return undefined;
    const stem = own.slice(0, -word.length).replace(/[-_]$/, '').toLowerCase();
    const related = issuers.findLast(([issuer]) => issuer?.name.toLowerCase().includes(stem));
    return (related ?? issuers.at(-1))?.[1].alias;
  }
}
