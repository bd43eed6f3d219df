import type { RecordType } from '../data/record-type.js';
import type { View } from '../data/views.js';
import { entryOf, spread } from '../formats/collections.js';
import { keyOfItem, type Listing, storedKeyOfItem } from '../keys/listings.js';
import { type Field, ITEM, textAt } from '../message/message.js';
import { concatPaths, pathBelow, splitPath } from '../message/path.js';
import { bestBy, shareOf } from '../mining/tally.js';
import type { Event, MinedOutcome, Trace } from '../mining/trace.js';
import type { MinedQuery } from '../queries/mine-query.js';
import { ownKey, runQuery } from '../rules/query.js';
import { subjectOf } from '../rules/scope.js';
import { CURRENT_ITEM, type Source, sourcesIn } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { HIDDEN, itemsOf, recordValue, textOf } from '../rules/value.js';
import type { StateView, StoredRecord } from '../state/state.js';
import { Explainer, hitsOf, respelled, type Shown, withDefault } from './explain-value.js';
import { childSlots, containerSlot, type SlotContext, sourceSlot, spellingOf } from './slots.js';

export interface ResponseProblem {
  readonly outcome: MinedOutcome;
  readonly trace: Trace;
  readonly types: readonly RecordType[];
  readonly queries: readonly MinedQuery[];
  stateAfter(event: Event): StateView;
}

export interface MinedResponse {
  readonly slots: Slot[] | undefined;
  readonly unexplained: string[];
}

const SAMPLE = 120;
const ITEMS_PER_LIST = 4;

/** Learns the format of an outcome's responses, with a source for each slot. */
export function mineResponse(problem: ResponseProblem): MinedResponse {
  const { outcome, trace, types, queries } = problem;
  const events = queries[0] ? [...queries[0].samples.keys()] : spread(outcome.events, SAMPLE);
  if (events[0]?.response === undefined) return { slots: undefined, unexplained: [] };
  const eventOf = new Map<unknown, Event>();
  const samples = events.map((event): Shown => {
    const results = queries.map(({ query }) =>
      runQuery(query, event.scope, [...problem.stateAfter(event).all(query.kind)]),
    );
    eventOf.set(event.request, event);
    return { scope: { ...event.scope, results }, time: event.time, value: [{ name: '', value: event.response ?? [] }] };
  });

  const type = types.find(({ kind }) => kind.name === outcome.operation.targets[0]?.kind);
  const view = bestBy(
    [...(type?.views ?? [])].filter(([part]) => part.outcome === outcome && part.target === 0),
    ([part]) => type?.touches.get(part)?.length ?? 0,
  )?.[1];
  const own = type && view ? viewSlots(type, view, 0, view.anchor) : undefined;

  function listSlot(
    listing: Listing,
    repeat: Pick<Slot, 'each' | 'lookUp'>,
    lists: readonly Shown[],
    context: SlotContext,
  ): Slot | undefined {
    const itemType = types.find(({ kind }) => kind === listing.kind) as RecordType;
    const items = lists.flatMap(({ scope, time, value }) => {
      const event = eventOf.get(scope.request) as Event;
      return spread(itemsOf(value), ITEMS_PER_LIST).flatMap((item): Shown[] => {
        const record = problem.stateAfter(event).get(listing.kind.name, storedKeyOfItem(item, event, listing) ?? '');
        return record
          ? [
              {
                scope: { ...scope, item: subjectOf(record, keyOfItem(item, listing) ?? ownKey(record)) },
                time,
                value: [item],
              },
            ]
          : [];
      });
    });
    if (items.length === 0) return undefined;
    const isWrapped = lists.some(({ value }) => value[0]?.type === 'list');
    const path = isWrapped ? concatPaths(listing.path, ITEM) : listing.path;
    const itemView = [...itemType.views].find(([part]) => part.listing === listing)?.[1];
    const inner = itemView && viewSlots(itemType, itemView, CURRENT_ITEM, path);
    const item = inner
      ? containerSlot(items, path, { ...context, ...inner })
      : sourceSlot(items, { from: 'key', target: CURRENT_ITEM });
    const repeated = { ...item, ...repeat };
    if (!isWrapped) return repeated;
    const isLeftOutIfEmpty = typeof repeat.each === 'number' && lists.some(({ value }) => value.length === 0);
    const when: Source | undefined = isLeftOutIfEmpty
      ? { from: 'query', query: repeat.each as number, fact: 'first' }
      : undefined;
    return { ...spellingOf(lists.filter(({ value }) => value[0]?.type === 'list')), children: [repeated], when };
  }

  const context: SlotContext = {
    explainer: new Explainer(trace.reader),
    codec: trace.codec,
    isPatchwork: trace.isPatchwork,
    outcome: `${outcome.operation.type.name} ${outcome.name}`,
    unexplained: new Set(),
    restOf: (path, shown) => own?.restOf(path, shown),
    known: (path, shown, current) => {
      const each = queries.findIndex(({ listing }) => listing.path === path);
      if (each >= 0) return listSlot((queries[each] as MinedQuery).listing, { each }, shown, current);
      const [field, column] = [...(view?.columns ?? [])].find(([, it]) => it.listing?.path === path) ?? [];
      if (column?.listing) {
        return listSlot(
          column.listing,
          { each: { from: 'record', target: 0, path: field as string }, lookUp: column.listing.kind.name },
          shown,
          current,
        );
      }
      const isAboveList = queries.some(({ listing }) => pathBelow(path, listing.path) !== undefined);
      if (isAboveList)
        return containerSlot(
          shown.filter(({ value }) => value.length > 0),
          path,
          current,
        );
      return own?.known(path, shown, current) ?? specifiedSlot(path, shown, problem);
    },
  };
  return { slots: childSlots(samples, '', context), unexplained: [...context.unexplained] };
}

/** The slots of a view that stands at `anchor`: its columns show the record's fields, and so may the rest. */
function viewSlots(
  type: RecordType,
  view: View,
  target: number,
  anchor: string,
): Pick<SlotContext, 'known' | 'restOf'> {
  const placeOf = (path: string): string => (view.anchor === anchor ? path : concatPaths(anchor, path));
  const fields = new Map(
    [...view.columns]
      .filter(([, column]) => !column.listing && !column.inside)
      .map(([field, column]) => [placeOf(column.path), field]),
  );
  const recordPathOf = (path: string): string | undefined => {
    const below = path === anchor ? '' : pathBelow(anchor, path);
    return below === undefined ? undefined : concatPaths(view.prefix, below);
  };
  const sourceOf = (path: string): Source => ({ from: 'record', target, path });
  const visible = [...type.fields].filter((field) => !field.startsWith(HIDDEN));
  const isUsual = usualPathsOf(type);
  const holdsFields = (path: string): boolean =>
    [...view.columns.values()].some((column) => pathBelow(path, placeOf(column.path)) !== undefined);

  return {
    known: (path, samples, context) => {
      const pieces = [...view.columns].filter(([, column]) => column.inside && placeOf(column.path) === path);
      const wording = pieces[0]?.[1].inside?.wording ?? [];
      if (pieces.length > 0 && pieces.length === wording.length - 1) {
        const valueAt = (at: number): Source[] =>
          pieces.filter(([, column]) => column.inside?.at === at).map(([piece]) => sourceOf(piece));
        return sourceSlot(samples, {
          from: 'text',
          parts: wording.flatMap((piece, at) => [piece, ...valueAt(at)]).filter(Boolean),
        });
      }
      const field = fields.get(path);
      if (field !== undefined) {
        const isKey = field === type.keyField && target === 0;
        const options = withDefault(
          { source: sourceOf(field), cost: 0 },
          samples.filter(({ scope }) => !(scope.item ?? scope.subjects[0])?.after && !scope.subjects[0]?.before),
        );
        const source = options.at(-1)?.source ?? sourceOf(field);
        return sourceSlot(
          samples,
          respelled(isKey ? { from: 'first', of: [sourceOf(field), { from: 'key', target }] } : source, samples),
        );
      }
      if (!holdsFields(path)) return undefined;
      const containers = samples.filter(({ value }) => value.length === 1 && textOf(value) === undefined);
      const recordPath = recordPathOf(path);
      if (
        path !== anchor &&
        recordPath !== undefined &&
        containers.every(({ value }) => (value[0] as Field).type) &&
        hitsOf(sourceOf(recordPath), samples) === samples.length
      ) {
        return sourceSlot(samples, sourceOf(recordPath));
      }
      if (containers.length === 0) return undefined;
      const isOptional = recordPath !== undefined && path !== anchor && samples.some(({ value }) => value.length === 0);
      return { ...containerSlot(containers, path, context), ...(isOptional && { when: sourceOf(recordPath) }) };
    },
    restOf: (path, shown) => {
      const recordPath = recordPathOf(path);
      if (recordPath === undefined || type.copies.size === 0) return undefined;
      const names = new Set(visible.flatMap((field) => splitPath(pathBelow(recordPath, field) ?? '').slice(0, 1)));
      const renamed = [...view.columns.keys()].flatMap((field) =>
        splitPath(pathBelow(recordPath, field) ?? '').slice(0, 1),
      );
      const hidden = [...names].filter((name) => !shown.has(name));
      if (hidden.some((name) => renamed.includes(name))) return undefined;
      // A summary shows a few chosen fields, and would not show new ones. An optional field is not hidden by choice.
      if (hidden.length > 0.6 * names.size) return undefined;
      const isAlwaysThere = (name: string): boolean => !name.startsWith('(') && isUsual(concatPaths(recordPath, name));
      const isCopied = (name: string): boolean =>
        [...(type.rules.get(concatPaths(recordPath, name))?.values() ?? [])].some((rule) =>
          [...sourcesIn(rule)].some(({ from }) => from === 'request'),
        );
      const withheld = hidden.filter(isAlwaysThere);
      const isRead = (name: string): boolean =>
        [...type.views.values()].some(
          (other) =>
            other.isRead &&
            [...other.columns.keys()].some((field) => splitPath(pathBelow(recordPath, field) ?? '')[0] === name),
        );
      const isSummary = withheld.filter(isRead).length > 0.25 * names.size;
      return isSummary
        ? undefined
        : {
            source: sourceOf(recordPath),
            except: hidden.filter(
              (name) =>
                name.startsWith('(') || withheld.includes(name) || (view.isRead && !isRead(name) && !isCopied(name)),
            ),
          };
    },
  };
}

/** Tells whether most of the records that were seen have something at or below a path. */
function usualPathsOf(type: RecordType): (path: string) => boolean {
  let records: StoredRecord[] | undefined;
  const known = new Map<string, boolean>();
  return (path) =>
    entryOf(known, path, () => {
      records ??= recordsSeen(type);
      return shareOf(records, (record) => recordValue(record, path).length > 0) > 0.5;
    });
}

function recordsSeen({ touches, kind }: RecordType): StoredRecord[] {
  return [...touches.values()]
    .flatMap((own) => spread(own, 8))
    .flatMap(
      ({ event, part, storedKey }) =>
        (part.target === undefined
          ? event.scope.state.get(kind.name, storedKey)
          : event.scope.subjects[part.target]?.after) ?? [],
    );
}

/** Where the protocol's own reply has this part, it stands for the recorded one unless it mostly differs. */
function specifiedSlot(path: string, samples: readonly Shown[], { trace }: ResponseProblem): Slot | undefined {
  if (!samples[0]?.scope.reading || path.includes('/')) return undefined;
  const source: Source = { from: 'reading', path: concatPaths('reply', path) };
  // What tells this outcome from the others stays as recorded, also when it is forced on another situation.
  const isInRequest = textAt(samples[0].scope.request, path) !== undefined;
  if (trace.codec.roleOf?.([path], 'server') === 'keyword' && !isInRequest) return undefined;
  const isList = samples.some(({ value }) => value[0]?.type === 'list');
  const hits = hitsOf(source, samples);
  const isLeaf = samples.every(({ value }) => value.length === 0 || textOf(value) !== undefined);
  const varies = new Set(samples.map(({ value }) => textOf(value))).size > 1;
  const fits = isLeaf
    ? hits === samples.length || (varies && hits >= samples.length / 2)
    : hits >= samples.length / 2 || (isList && hits > 0) || (isList && samples.length < 8);
  return fits ? { ...spellingOf(samples), source } : undefined;
}
