import { isEnriched } from '../data/enrichment.js';
import { entryOf, groupBy, spread } from '../formats/collections.js';
import { childrenOf, type Field } from '../message/message.js';
import { childPath, lastName } from '../message/path.js';
import { isDistinctive, isIdentifierName, nounsOf } from '../mining/lexicon.js';
import { bestBy, countOf } from '../mining/tally.js';
import type { Event, MinedOutcome, Trace } from '../mining/trace.js';
import { canonical, itemsOf, valueAt } from '../rules/value.js';
import type { KeyedKind } from './find-keys.js';
import { issuedKeyIn, routeOf } from './key-fields.js';

/** A list in an outcome's responses whose items are records of one kind. */
export interface Listing {
  readonly outcome: MinedOutcome;
  readonly path: string;
  readonly kind: KeyedKind;
  /** Where an item has its key; empty if the item is just the key. */
  readonly keyPath: string;
  /** The key is the last segment of a link or a path there. */
  readonly inLink: boolean;
  /** The number of the target that the listed records belong to, where their keys are unique only within it. */
  readonly within: number | undefined;
}

const SAMPLE = 200;
const ITEMS_PER_LIST = 30;

export function itemsListed({ response }: Event, { path }: Pick<Listing, 'path'>): readonly Field[] {
  return itemsOf(valueAt(response ?? [], path));
}

export function keyOfItem(item: Field, { keyPath, inLink }: Pick<Listing, 'keyPath' | 'inLink'>): string | undefined {
  const isBare = typeof item.value === 'string' || keyPath === '';
  return issuedKeyIn(isBare ? [{ ...item, name: 'key' }] : childrenOf(item), {
    path: isBare ? 'key' : keyPath,
    inLink,
  });
}

/** The key under which a listed record is stored. */
export function storedKeyOfItem(item: Field, event: Event, listing: Listing): string | undefined {
  const key = keyOfItem(item, listing);
  if (key === undefined || listing.kind.within === undefined) return key;
  const parent = listing.within === undefined ? undefined : event.scope.subjects[listing.within]?.storedKey;
  return parent === undefined ? undefined : childPath(parent, key);
}

/** What the trace tells of one kind's keys: which there are, and what came with each. */
type Known = Map<string, Set<string>>;

export function findListings(trace: Trace, kinds: readonly KeyedKind[], window: readonly Event[]): Listing[] {
  const known = new Map<string, Known>();
  for (const event of window) {
    event.scope.subjects.forEach(({ key }, at) => {
      if (!key || event.outcome.refusal) return;
      const texts = entryOf(
        entryOf(known, event.operation.targets[at]?.kind ?? '', () => new Map()),
        key,
        () => new Set(),
      );
      if (at > 0 || texts.size > 40) return;
      const cells = [
        ...trace.reader.dataCells(event.request, 'client'),
        ...trace.reader.dataCells(event.response, 'server'),
      ];
      for (const { text } of cells) if (text !== undefined && text !== key && isDistinctive(text)) texts.add(text);
    });
  }
  const listable = kinds.filter(({ isSingleton }) => !isSingleton);
  const last = window.at(-1)?.index ?? 0;
  return trace.operations.flatMap(({ outcomes }) =>
    outcomes.filter(({ refusal }) => !refusal).flatMap((outcome) => listingsOf(outcome, trace, listable, known, last)),
  );
}

function listingsOf(
  outcome: MinedOutcome,
  { reader }: Trace,
  kinds: readonly KeyedKind[],
  known: ReadonlyMap<string, Known>,
  last: number,
): Listing[] {
  const events = spread(
    outcome.events.filter(({ index }, at) => index <= last || at < SAMPLE),
    SAMPLE,
  );
  const lists = groupBy(
    events.flatMap(({ response }) => reader.dataCells(response, 'server').filter(({ isList }) => isList)),
    ({ path }) => path,
  );
  const { targets, type } = outcome.operation;
  return [...lists].flatMap(([path, cells]) => {
    const items = cells.flatMap(({ value }) =>
      itemsOf(value)
        .slice(0, ITEMS_PER_LIST)
        .map((item) => ({ item, list: value, cells: reader.itemCells(item, path) })),
    );
    const keyPaths = new Set(
      items.flatMap(({ item, cells: own }) =>
        typeof item.value === 'string'
          ? ['']
          : own.filter((cell) => cell.text !== undefined && cell.path.split('/').length <= 2).map((cell) => cell.path),
      ),
    );
    const offers = kinds.flatMap((kind) => {
      const within = kind.within === undefined ? undefined : targets.findIndex((target) => target.kind === kind.within);
      if (within === -1) return [];
      const isHome = kind.route !== undefined && kind.route === routeOf(type);
      const isNamed = nounsOf(lastName(path)).join(' ') === kind.name || nounsOf(type.name).at(-1) === kind.name;
      return [...keyPaths].map((keyPath) => {
        const inLink = items.every(({ item }) =>
          /^(\w+:\/)?\//.test(keyOfItem(item, { keyPath, inLink: false }) ?? ''),
        );
        const keyed = items.map((it) => ({ ...it, key: keyOfItem(it.item, { keyPath, inLink }) ?? '' }));
        const matched = keyed.filter(({ key }) => known.get(kind.name)?.has(key));
        // A key stands once in a list; a reference to another record may recur.
        const recurring =
          keyed.length -
          new Set(keyed.map(({ key, list }) => `${cells.findIndex(({ value }) => value === list)} ${key}`)).size;
        const alike = countOf(matched, ({ key, cells: own }) =>
          own.some(({ text }) =>
            known
              .get(kind.name)
              ?.get(key)
              ?.has(text ?? ''),
          ),
        );
        const telling = countOf(matched, ({ key }) => isDistinctive(key));
        const isOwnId = /^_?(id|uuid)$/i.test(keyPath);
        const isBare = keyPath === '';
        const evidence = isBare
          ? isHome || isNamed
            ? matched.length
            : telling
          : Math.max(
              alike,
              isHome || isNamed || isOwnId ? telling : 0,
              (isHome || isNamed) && isIdentifierName(keyPath) ? matched.length : 0,
            );
        const share = evidence / items.length;
        const fits = recurring <= 0.05 * keyed.length && (share >= 0.2 || (isHome && (isOwnId || evidence > 0)));
        const score =
          share +
          alike / items.length +
          Number(isHome) +
          Number(isOwnId) / 2 +
          Number(isNamed) / 4 -
          keyPath.split('/').length / 2 -
          Number(inLink) / 2;
        return {
          listing: { outcome, path, kind, keyPath, inLink, within },
          score: fits ? score : Number.NEGATIVE_INFINITY,
        };
      });
    });
    const listing = bestBy(offers, ({ score }) => score)?.listing;
    return listing && !isOwnField(listing, events, reader, lists.size) ? [listing] : [];
  });
}

/** A list that a client wrote, or bare keys of another kind under a record, is one of that record's fields. */
function isOwnField(
  { outcome, path, kind, keyPath }: Listing,
  events: readonly Event[],
  reader: Trace['reader'],
  lists: number,
): boolean {
  const { targets, type } = outcome.operation;
  const isEchoed = events.some((event) => {
    const listed = valueAt(event.response ?? [], path);
    return (
      itemsOf(listed).length > 0 &&
      reader
        .dataCells(event.request, 'client')
        .some(({ value }) => canonical(value) === canonical(listed) || isEnriched(value, listed))
    );
  });
  const isUnderRecord = targets[0] !== undefined && targets[0].path !== undefined && !targets[0].isCredential;
  const isBeside = kind.route !== routeOf(type) && lists > 1 && targets[0]?.kind === kind.name && isUnderRecord;
  return (
    isEchoed ||
    isBeside ||
    (keyPath === '' &&
      isUnderRecord &&
      kind.within === undefined &&
      targets[0]?.isAddressed === true &&
      kind.route !== routeOf(type) &&
      type.name.includes('/'))
  );
}
