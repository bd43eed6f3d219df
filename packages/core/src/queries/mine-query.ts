import type { RecordType } from '../data/record-type.js';
import { groupBy, spread } from '../formats/collections.js';
import { itemsListed, type Listing, storedKeyOfItem } from '../keys/listings.js';
import { lastName, parentPath } from '../message/path.js';
import { bestBy, countOf, shareOf } from '../mining/tally.js';
import type { Event, Trace } from '../mining/trace.js';
import type { Kind } from '../model/default-model.js';
import { arrange, matching, type Query } from '../rules/query.js';
import { sourcesIn } from '../rules/source.js';
import { PARENT } from '../rules/value.js';
import type { StateView, StoredRecord } from '../state/state.js';
import { type ListSample, movesFor, type QueryProblem } from './query-moves.js';

export interface MinedQuery {
  readonly listing: Listing;
  readonly query: Query;
  /** The share of recorded lists whose members it gives, whatever their order. */
  readonly agreement: number;
  /** The events that it was learned from, with the records at their time. */
  readonly samples: ReadonlyMap<Event, readonly StoredRecord[]>;
}

const SAMPLES_PER_FORM = 16;
const MOST_SAMPLES = 96;
const EARLY_EVENTS = 600;
const MOST_PARAMETERS = 30;
const MOST_FIELDS = 120;
const MOST_MOVES = 12;
/** A move must explain this much of one list for each unit of its cost. */
const COST_WEIGHT = 0.05;

/** Finds the filters, order and paging that turn the records of a kind into the lists that were recorded. */
export function mineQuery(
  listing: Listing,
  type: RecordType,
  kind: Kind,
  trace: Trace,
  stateAfter: (event: Event) => StateView,
): MinedQuery {
  const { targets } = listing.outcome.operation;
  const parametersOf = ({ request }: Event): string[] =>
    trace.reader.dataCells(request, 'client').map(({ path }) => path);
  const events = chooseEvents(listing, parametersOf);
  const samples = events.map((event): ListSample => {
    const among = [...stateAfter(event).all(kind.name)].filter(({ gone }) => !gone);
    const byKey = new Map(among.map((record) => [record.key, record]));
    const keys = itemsListed(event, listing).map((item) => storedKeyOfItem(item, event, listing) ?? '');
    return { scope: event.scope, among, keys, listed: keys.flatMap((key) => byKey.get(key) ?? []) };
  });
  const parent = targets.findIndex((target) => target.kind === kind.parent?.kind && !target.issued);
  const problem: QueryProblem = {
    kind: kind.name,
    fields: kind.fields
      .filter((field) => field !== PARENT)
      .sort((a, b) => a.split('/').length - b.split('/').length)
      .slice(0, MOST_FIELDS),
    parameters: [...new Set(events.flatMap(parametersOf))].slice(0, MOST_PARAMETERS),
    parent: parent < 0 ? undefined : parent,
    samples,
  };
  const query = withOpenFilters(search(problem), problem, type);
  const agreement = shareOf(samples, (sample) => {
    const keys = keysOf(query, sample, matching(query, sample.scope, sample.among));
    return keys.length === sample.keys.length && keys.every((key) => sample.keys.includes(key));
  });
  return { listing, query, agreement, samples: new Map(events.map((event, at) => [event, samples[at]?.among ?? []])) };
}

/** Some of each form of request, early in the trace where there are few records, and the longer lists by choice. */
function chooseEvents(listing: Listing, parametersOf: (event: Event) => string[]): Event[] {
  const forms = [
    ...groupBy(listing.outcome.events.slice(0, 8 * EARLY_EVENTS), (event) =>
      parametersOf(event).sort().join(),
    ).values(),
  ];
  const quota = Math.max(4, Math.min(2 * SAMPLES_PER_FORM, Math.floor(MOST_SAMPLES / forms.length)));
  return forms.slice(0, MOST_SAMPLES / 2).flatMap((form) => {
    const early = form.slice(0, EARLY_EVENTS / forms.length + SAMPLES_PER_FORM);
    const long = spread(
      early.filter((event) => itemsListed(event, listing).length > 1),
      quota / 2,
    );
    return [
      ...long,
      ...spread(
        early.filter((event) => !long.includes(event)),
        quota - long.length,
      ),
    ];
  });
}

function keysOf(query: Query, { scope }: ListSample, matches: readonly StoredRecord[]): string[] {
  return arrange(query, scope, matches).records.map(({ key }) => key);
}

function search(problem: QueryProblem): Query {
  const { samples } = problem;
  const matches = new Map<string, StoredRecord[][]>();
  const score = (query: Query): number => {
    const filters = JSON.stringify(query.filters);
    const matched = matches.get(filters) ?? samples.map(({ scope, among }) => matching(query, scope, among));
    matches.set(filters, matched);
    return samples.reduce(
      (sum, sample, at) => sum + likeness(keysOf(query, sample, matched[at] ?? []), sample.keys),
      0,
    );
  };
  const moves = movesFor(problem);
  const bare: Query = { kind: problem.kind, filters: [], order: {} };
  const suggested = moves.filter(({ isSuggested }) => isSuggested).sort((a, b) => b.cost - a.cost);
  let query = suggested.reduce((result, move) => move.apply(result), bare);
  let best = score(query);
  const undoing = (from: Query): Query[] => [
    ...from.filters.map((_, at) => ({ ...from, filters: from.filters.toSpliced(at, 1) })),
    ...(['limit', 'offset', 'page', 'sort', 'maxLimit'] as const)
      .filter((part) => from[part])
      .map((part) => ({ ...from, [part]: undefined })),
  ];
  for (let round = 0; round < MOST_MOVES && best < 2 * samples.length; round++) {
    const options = [
      ...moves.map((move) => ({ query: move.apply(query), cost: move.cost })),
      ...undoing(query).map((it) => ({ query: it, cost: 1 })),
    ];
    const next = bestBy(
      options.map((option) => ({ ...option, score: score(option.query) })),
      (option) => option.score - COST_WEIGHT * option.cost,
    );
    if (!next || next.score - COST_WEIGHT * next.cost * Math.max(1, samples.length / 12) <= best) break;
    [query, best] = [next.query, next.score];
  }
  return query;
}

/** From 0 to 2. Partial credit for members and length lets the search get there one move at a time. */
function likeness(got: readonly string[], wanted: readonly string[]): number {
  if (got.length === wanted.length && got.every((key, at) => key === wanted[at])) return 2;
  const members = new Set(wanted);
  const shared = countOf(got, (key) => members.has(key));
  const larger = Math.max(got.length, wanted.length);
  return shared / (got.length + wanted.length - shared) + Math.min(got.length, wanted.length) / larger / 4;
}

/** A service that filters by a parameter named after a field most likely does so for any field. */
function withOpenFilters(query: Query, { parameters }: QueryProblem, { fields }: RecordType): Query {
  const plain = query.filters.find(
    ({ field, test, value }) =>
      test === 'equals' && value.from === 'request' && lastName(value.path) === field && fields.has(field),
  );
  if (plain?.value.from !== 'request') return query;
  const path = parentPath(plain.value.path);
  const used = [...sourcesIn(query)].flatMap((source) => (source.from === 'request' ? source.path : []));
  const except = [...new Set([...parameters, ...used])].filter((it) => parentPath(it) === path).map(lastName);
  return { ...query, openFilters: { path, except } };
}
