import { createHash } from 'node:crypto';
import type { Codec, Interaction, Message, Side } from '@sv/core';
import { keepWellFormed, replaceEchoes } from './echo.js';
import { SecretFields } from './fields.js';
import type { SecretKind } from './names.js';
import { replaceParts } from './parts.js';
import { Recurrences } from './recurrences.js';
import { standInFor } from './stand-in.js';
import { isDistinctive, isWord, needsSlowHash } from './strength.js';
import { type Entry, FAST, fastDigest, slowCost, slowDigest, type Table, TableIndex } from './table.js';

export type Messages = Pick<Interaction, 'request' | 'response'>;

/** A shape with few values, such as one digit, may have no unused one left. */
const MOST_ATTEMPTS = 64;

/**
 * The secrets of one recording. `collect` everything, `settle`, and only then `conceal`, so that a secret is also
 * replaced where it came before the field that gives it away.
 */
export class Vault {
  /** From traces that were concealed before. */
  readonly #adopted = new TableIndex();
  readonly #unsettled = new Map<string, SecretKind>();
  readonly #entries = new Map<string, Entry>();
  readonly #standIns = new Set<string>();
  /** Secrets that are also, say, a user's name, and are left alone outside secret fields. */
  readonly #public = new Set<string>();
  readonly #recurrences: Recurrences;
  readonly #fields = new Map<Codec, Record<Side, SecretFields>>();
  readonly #places = new Set<string>();
  #news: Pick<Table, 'entries' | 'places'> = { entries: [], places: [] };
  #slowSecrets = 0;
  #salt: string | undefined;

  constructor(
    private readonly named: readonly string[] = [],
    largestUnpacked?: number,
  ) {
    this.#recurrences = new Recurrences(largestUnpacked);
  }

  /** The first call decides the salt, unless a trace brings its own. `origin` must hold nothing secret. */
  saltWith(origin: string): void {
    this.#salt ??= createHash('sha256').update(origin).digest('hex').slice(0, 32);
  }

  adopt(table: Table): void {
    const known = this.#adopted.fields.size;
    this.#adopted.add(table);
    if (this.#adopted.fields.size > known) this.#fields.clear();
  }

  collect({ request, response }: Messages, codec: Codec): void {
    const { client, server } = this.#fieldsOf(codec);
    const found: string[] = [];
    const note = (secret: string, kind: SecretKind): string => {
      if (this.#entries.has(secret) || this.#unsettled.has(secret) || this.#adopted.standIns.has(secret)) return secret;
      // A slice would keep its whole message in memory.
      this.#unsettled.set(Buffer.from(secret, 'utf16le').toString('utf16le'), kind);
      if (kind === 'password' && isWord(secret)) found.push(secret);
      return secret;
    };
    client.rewrite(request, { leaf: (text, spot) => replaceParts(text, spot, note) });
    for (const word of found) if (isInOrdinaryField(word, request, client)) this.#public.add(word);
    if (response) server.rewrite(response, { leaf: (text, spot) => replaceParts(text, spot, note) });
  }

  /** Gives a stand-in to each secret collected since the last call, and returns them by secret. */
  async settle(): Promise<Map<string, string>> {
    const unsettled = [...this.#unsettled];
    const hashed = unsettled.map(([secret, kind]) => this.#hash(secret, kind));
    const distinctive = new Map<string, string>();
    for (const [at, [secret, kind]] of unsettled.entries()) {
      const { digest, cost, standIn = this.#unusedStandIn(secret, kind, digest) } = await (hashed[at] as Hashed);
      const entry = { digest, cost, standIn };
      this.#entries.set(secret, entry);
      this.#standIns.add(standIn);
      if (!this.#adopted.standIns.has(standIn)) this.#news.entries.push(entry);
      if (!isDistinctive(secret, kind) || this.#public.has(secret)) continue;
      this.#recurrences.add(secret, standIn);
      distinctive.set(secret, standIn);
    }
    for (const [secret] of unsettled) this.#unsettled.delete(secret);
    return distinctive;
  }

  /** Returns the same messages where there is nothing to replace. */
  conceal({ request, response }: Messages, codec: Codec): Messages {
    if (this.#entries.size === 0) return { request, response };
    const echoes = new Map<string, string>();
    return {
      request: this.#conceal(request, codec, 'client', echoes),
      response: response && this.#conceal(response, codec, 'server', echoes),
    };
  }

  /** Replaces the distinctive secrets in bytes from the wire. Returns `bytes` itself if there are none. */
  concealBytes(bytes: Buffer): Buffer {
    return this.#recurrences.replaceInBytes(bytes);
  }

  /** Everything that a host or a later reader needs to know. */
  get tables(): Table[] {
    const own = [...this.#entries.values()].filter(({ standIn }) => !this.#adopted.standIns.has(standIn));
    const salts = new Set([...this.#adopted.salts, ...(own.length > 0 ? [this.#ownSalt] : [])]);
    return [...salts].map((salt, at) => ({
      salt,
      fields: at === 0 ? this.#allNamed : [],
      places: at === 0 ? [...new Set([...this.#adopted.places, ...this.#places])].sort() : [],
      entries: [...this.#adopted.entriesOf(salt), ...(salt === this.#ownSalt ? own : [])],
    }));
  }

  /** What has been added to the tables since the last call. */
  takeNews(): Table | undefined {
    const { entries, places } = this.#news;
    if (entries.length + places.length === 0) return undefined;
    this.#news = { entries: [], places: [] };
    return { salt: this.#ownSalt, fields: this.#allNamed, places, entries: [...new Set(entries)] };
  }

  get #ownSalt(): string {
    return this.#adopted.salts[0] ?? this.#salt ?? '';
  }

  get #allNamed(): string[] {
    return [...new Set([...this.#adopted.fields, ...this.named])];
  }

  #fieldsOf(codec: Codec): Record<Side, SecretFields> {
    const fields = this.#fields.get(codec) ?? {
      client: new SecretFields(codec, 'client', this.#allNamed),
      server: new SecretFields(codec, 'server', this.#allNamed),
    };
    this.#fields.set(codec, fields);
    return fields;
  }

  #hash(secret: string, kind: SecretKind): Hashed {
    const salt = this.#ownSalt;
    const known = this.#adopted.findFast(secret);
    if (known) return known;
    if (!needsSlowHash(secret, kind)) return { cost: FAST, digest: fastDigest(secret, salt) };
    const cost = slowCost(this.#slowSecrets++);
    return this.#adopted
      .findSlow(secret)
      .then(async (entry) => entry ?? { cost, digest: await slowDigest(secret, salt, cost) });
  }

  #unusedStandIn(secret: string, kind: SecretKind, digest: string): string {
    for (let attempt = 0; ; attempt++) {
      const standIn = standInFor(secret, kind, digest, attempt);
      const isUsed = this.#isStandIn(standIn) || this.#entries.has(standIn) || this.#unsettled.has(standIn);
      if (!isUsed || attempt === MOST_ATTEMPTS) return standIn;
    }
  }

  #isStandIn(text: string): boolean {
    return this.#standIns.has(text) || this.#adopted.standIns.has(text);
  }

  #conceal(message: Message, codec: Codec, from: Side, echoes: Map<string, string>): Message {
    const fields = this.#fieldsOf(codec)[from];
    const replace = (secret: string, kind: SecretKind): string => {
      const entry = this.#entries.get(secret);
      if (!entry) return secret;
      if (from === 'server') this.#markReturned(entry);
      else if (kind === 'password' && !isInOrdinaryField(secret, message, fields)) echoes.set(secret, entry.standIn);
      return entry.standIn;
    };
    const onFound =
      from === 'server' ? (secret: string): void => this.#markReturned(this.#entries.get(secret)) : undefined;
    return fields.rewrite(message, {
      label: (text) => this.#recurrences.replaceIn(text),
      leaf: (text, spot, field) => {
        const own = replaceParts(text, spot, replace);
        if (this.#standIns.has(own) && own !== text) return own;
        let result = this.#recurrences.replaceIn(own, onFound);
        if (from === 'server' && echoes.size > 0) result = replaceEchoes(result, echoes);
        else if (from === 'client' && result !== own) this.#addPlace(spot.path);
        return keepWellFormed(field, result);
      },
    });
  }

  #markReturned(entry: Entry | undefined): void {
    if (!entry || entry.returned) return;
    entry.returned = true;
    if (!this.#adopted.standIns.has(entry.standIn)) this.#news.entries.push(entry);
  }

  #addPlace(path: string): void {
    if (!this.#places.has(path)) this.#news.places.push(path);
    this.#places.add(path);
  }
}

type Digest = Pick<Entry, 'digest' | 'cost'> & Partial<Entry>;
type Hashed = Digest | Promise<Digest>;

function isInOrdinaryField(word: string, message: Message, fields: SecretFields): boolean {
  let found = false;
  fields.rewrite(message, {
    leaf: (text, { kind }) => {
      found ||= kind === undefined && text.includes(word) && text.split(/[^\p{L}\p{N}]+/u).includes(word);
      return text;
    },
  });
  return found;
}
