import { fieldNamed } from '@sv/core';
import { entriesIn } from '../directory/entry.js';
import { type Habits, ORDERS, type Order } from '../directory/habits.js';
import { kindsOfSearch, rankOf } from '../directory/order.js';
import { children, text } from '../fields.js';
import { PAGED_RESULTS, SORT_RESPONSE } from '../oids.js';
import { nameKey } from '../schema/dn.js';
import { controlOf } from '../wire/controls.js';
import { filterOf } from '../wire/filters.js';
import { ensure } from './collections.js';
import { ascends } from './listings.js';
import type { Turn } from './replay.js';

interface Poll {
  /** The next wider kind of search. */
  readonly wider: string | undefined;
  readonly votes: Map<Order, number>;
}

/** Learns in which order each kind of search lists its entries. */
export class OrderTally {
  readonly #polls = new Map<string, Poll>();

  note({ exchange: { request, response, dn }, directory }: Turn): void {
    if (!dn || children(response, 'entries').length < 2 || controlOf(response, SORT_RESPONSE)) return;
    const entries = entriesIn(response).flatMap((entry) => directory.get(nameKey(entry.dn)) ?? []);
    const fitting = ORDERS.filter((order) => ascends(entries.map((entry) => rankOf(entry, order))));
    const filter = filterOf(fieldNamed(request, 'filter'));
    const paged = controlOf(response, PAGED_RESULTS) !== undefined;
    const kinds = kindsOfSearch(dn.key, text(request, 'scope'), filter, paged, directory.server);
    kinds.forEach((kind, at) => {
      const { votes } = ensure(this.#polls, kind, () => ({ wider: kinds[at + 1], votes: new Map() }));
      for (const order of fitting) votes.set(order, (votes.get(order) ?? 0) + 1);
    });
  }

  /** Only the kinds that differ from the next wider one. */
  orders(): Habits['orders'] {
    return [...this.#polls]
      .map(([searches, { wider }]) => ({ searches, order: this.#winner(searches), inherited: this.#winner(wider) }))
      .filter(({ order, inherited }) => order !== inherited)
      .map(({ searches, order }) => ({ searches, order }));
  }

  #winner(kind: string | undefined): Order {
    const poll = kind === undefined ? undefined : this.#polls.get(kind);
    if (!poll) return 'created';
    const votesFor = (order: Order): number => poll.votes.get(order) ?? 0;
    return ORDERS.reduce((best, order) => (votesFor(order) > votesFor(best) ? order : best), this.#winner(poll.wider));
  }
}
