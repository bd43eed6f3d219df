import { entryOf, spread } from '../formats/collections.js';
import type { KeyedKind } from '../keys/find-keys.js';
import { itemsListed, keyOfItem, type Listing, storedKeyOfItem } from '../keys/listings.js';
import type { Field } from '../message/message.js';
import { textsIn } from '../mining/cells.js';
import type { Event, MinedOutcome, Trace } from '../mining/trace.js';
import { parseTime } from '../rules/time-format.js';
import { canonical, itemsOf } from '../rules/value.js';

/** The part that a record plays in an outcome: as one of its targets, or as an item of one of its lists. */
export interface Part {
  readonly outcome: MinedOutcome;
  readonly kind: KeyedKind;
  /** Undefined for a listed record. */
  readonly target: number | undefined;
  readonly listing: Listing | undefined;
  /** The request names another record of the same kind too, as a rename or a transfer does. */
  readonly isPaired: boolean;
  /** The state that it leads to; undefined if it keeps the state. */
  becomes: string | undefined;
  /** The number of the target whose key the record has afterwards. */
  renameTo: number | undefined;
  /** Some event of it brought a record into being. */
  creates: boolean;
}

export interface Touch {
  readonly event: Event;
  readonly part: Part;
  readonly key: string;
  readonly storedKey: string;
  readonly item: Field | undefined;
}

/** How many times a record's appearance in lists is noted between two requests for it. */
const MOST_SIGHTINGS_IN_A_ROW = 2;

/** Every occasion on which the trace names a record, in order. */
export function touchesOf({ events }: Trace, kinds: readonly KeyedKind[], listings: readonly Listing[]): Touch[] {
  const kindNamed = new Map(kinds.map((kind) => [kind.name, kind]));
  const parts = new Map<MinedOutcome, Map<unknown, Part>>();
  const partOf = (
    outcome: MinedOutcome,
    id: unknown,
    details: Pick<Part, 'kind' | 'target' | 'listing' | 'isPaired'>,
  ): Part =>
    entryOf(
      entryOf(parts, outcome, () => new Map()),
      id,
      () => ({ outcome, ...details, becomes: undefined, renameTo: undefined, creates: false }),
    );
  const listingsOf = new Map<MinedOutcome, Listing[]>();
  for (const listing of listings) entryOf(listingsOf, listing.outcome, () => []).push(listing);
  const sightings = new Map<KeyedKind, Map<string, number>>(kinds.map((kind) => [kind, new Map()]));

  const touches: Touch[] = [];
  let run: string | undefined;
  for (const event of events) {
    if (event.run !== run) for (const counts of sightings.values()) counts.clear();
    run = event.run;
    const { subjects } = event.scope;
    const { targets } = event.operation;
    subjects.forEach(({ key, storedKey }, target) => {
      const kind = kindNamed.get(targets[target]?.kind ?? '');
      if (!kind || key === undefined || storedKey === undefined) return;
      const siblings = subjects.filter((other, at) => targets[at]?.kind === kind.name && other.storedKey !== undefined);
      if (siblings.find((other) => other.storedKey === storedKey) !== subjects[target]) return;
      const isPaired = siblings.some((other) => other.storedKey !== storedKey);
      touches.push({
        event,
        part: partOf(event.outcome, `${target} ${isPaired}`, { kind, target, listing: undefined, isPaired }),
        key,
        storedKey,
        item: undefined,
      });
      sightings.get(kind)?.delete(storedKey);
    });
    for (const listing of listingsOf.get(event.outcome) ?? []) {
      const part = partOf(event.outcome, listing, { kind: listing.kind, target: undefined, listing, isPaired: false });
      const counts = sightings.get(listing.kind) as Map<string, number>;
      for (const item of itemsListed(event, listing)) {
        const storedKey = storedKeyOfItem(item, event, listing);
        if (storedKey === undefined || (counts.get(storedKey) ?? 0) >= MOST_SIGHTINGS_IN_A_ROW) continue;
        counts.set(storedKey, (counts.get(storedKey) ?? 0) + 1);
        touches.push({ event, part, key: keyOfItem(item, listing) ?? '', storedKey, item });
      }
    }
  }
  return touches;
}

/** The response paths at which an outcome shows something of a record's own: neither fixed, nor an echo, nor a time. */
export function dataPathsOf(outcome: MinedOutcome, { reader }: Trace): Set<string> {
  const seen = new Map<string, Set<string>>();
  for (const { request, response } of outcome.refusal ? [] : spread(outcome.events, 60)) {
    const asked = textsIn(reader.dataCells(request, 'client'));
    for (const { path, text, value, isList } of reader.dataCells(response, 'server')) {
      const isOwn = isList
        ? itemsOf(value).length > 0
        : text !== undefined &&
          parseTime(text)?.bare !== false &&
          !asked.some((it) => it === text || (it.length > 2 && text.includes(it)));
      if (isOwn) entryOf(seen, path, () => new Set()).add(canonical(value));
    }
  }
  return new Set([...seen].filter(([, values]) => values.size > 1).map(([path]) => path));
}
