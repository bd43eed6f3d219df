import type { Field } from '@sv/core';
import { kindsOfSearch, nameRank } from '../directory/order.js';
import type { Server } from '../directory/server.js';
import { text } from '../fields.js';
import { PAGED_RESULTS, SORT_RESPONSE } from '../oids.js';
import type { Dn } from '../schema/dn.js';
import { controlOf } from '../wire/controls.js';
import { ensure, MergedOrder } from './collections.js';
import type { Draft } from './draft.js';
import type { Exchange } from './exchanges.js';

const BY_NAME = ['name', 'shortestName'] as const;

interface Kind {
  readonly sequences: Draft[][];
  /** Sequences that are in order of name, by chance or not. */
  readonly doubtful: Draft[][];
  /** The orders by name that every search of this kind has kept to so far. */
  byName: readonly (typeof BY_NAME)[number][];
}

/** Works out, from the searches that do not list by name, in which order the starting entries were created. */
export class Listings {
  readonly #kinds = new Map<string, Kind>();
  readonly #lastOnPage = new Map<string, Draft | undefined>();
  readonly #server: Server;

  constructor(server: Server) {
    this.#server = server;
  }

  note(
    exchange: Exchange,
    base: Dn,
    filter: Field,
    listed: readonly { key: string; draft: Draft | undefined }[],
  ): void {
    const paging = controlOf(exchange.request, PAGED_RESULTS);
    if (controlOf(exchange.response, SORT_RESPONSE) || (listed.length < 2 && !paging)) return;
    const [name = ''] = kindsOfSearch(base.key, text(exchange.request, 'scope'), filter, !!paging, this.#server);
    const kind = ensure(this.#kinds, name, (): Kind => ({ sequences: [], doubtful: [], byName: BY_NAME }));
    const byName = BY_NAME.filter((order) => ascends(listed.map(({ key }) => nameRank(key, order))));
    kind.byName = kind.byName.filter((order) => byName.includes(order));
    const previous = paging && text(paging, 'cookie') !== '' ? this.#lastOnPage.get(exchange.connection) : undefined;
    const sequence = [previous, ...listed.map(({ draft }) => draft)].filter((draft) => draft !== undefined);
    if (paging) this.#lastOnPage.set(exchange.connection, sequence.at(-1));
    if (byName.length > 0 && !paging) kind.doubtful.push(sequence);
    else kind.sequences.push(sequence);
  }

  inOrderOfCreation(drafts: readonly Draft[]): Draft[] {
    const [weak, fair, strong] = [new MergedOrder<Draft>(), new MergedOrder<Draft>(), new MergedOrder<Draft>()];
    for (const { sequences, doubtful, byName } of this.#kinds.values()) {
      for (const sequence of doubtful) (byName.length > 0 ? weak : fair).add(sequence);
      for (const sequence of sequences) strong.add(sequence);
    }
    return strong.arrange(fair.arrange(weak.arrange(drafts)));
  }
}

export function ascends(ranks: readonly (string | number)[]): boolean {
  return ranks.every((rank, at) => at === 0 || (ranks[at - 1] as string | number) <= rank);
}
