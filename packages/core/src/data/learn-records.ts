import { stateName } from '../emulator/explain.js';
import { groupBy } from '../formats/collections.js';
import type { KeyedKind } from '../keys/find-keys.js';
import { findListings, type Listing } from '../keys/listings.js';
import { edgesOf } from '../mining/edges.js';
import { bestBy, shareOf } from '../mining/tally.js';
import { type Event, type MinedOutcome, type Trace, windowOf } from '../mining/trace.js';
import type { Kind, Outcome } from '../model/default-model.js';
import { withCounts } from '../queries/mine-counts.js';
import { type MinedQuery, mineQuery } from '../queries/mine-query.js';
import { type MinedResponse, mineResponse } from '../responses/mine-response.js';
import type { StoredRecord } from '../state/state.js';
import { learnLifeCycles } from '../states/life-cycles.js';
import { livesOf } from '../states/lives.js';
import { touchesOf } from '../states/touches.js';
import { setEffects } from './effects-of.js';
import { kindOf } from './kind-of.js';
import { mineWrites } from './mine-writes.js';
import { hasMadeUpWrites, placeTotals, promoteUnexplained, type Round, storeMembers } from './missed-fields.js';
import { placeAliases, type RecordType, recordTypeOf } from './record-type.js';
import { type Seed, seedsOf } from './seeds.js';
import { simulate } from './simulate.js';
import { viewContextOf } from './views.js';

export interface Records {
  readonly types: readonly RecordType[];
  readonly kinds: Map<string, Kind>;
  readonly seed: StoredRecord[];
  readonly outcomes: ReadonlyMap<MinedOutcome, Outcome>;
}

/** Below this agreement a query says less than the recorded list does. */
const LEAST_AGREEMENT = 0.25;
const GOOD_AGREEMENT = 0.8;

/** Learns the records of each kind: their life cycle, what is written to them, and how responses show them. */
export function learnRecords(trace: Trace, keyed: readonly KeyedKind[], onStage: (stage: string) => void): Records {
  onStage('states');
  const listings = findListings(trace, keyed, windowOf(trace));
  const touches = touchesOf(trace, keyed, listings);
  const byKind = groupBy(touches, ({ part }) => part.kind);
  const context = viewContextOf(trace, listings);
  const types = learnLifeCycles(trace, keyed, touches).map((cycle) =>
    recordTypeOf(cycle, livesOf(cycle, byKind.get(cycle.kind) ?? []), context),
  );

  onStage('data');
  for (const type of types) placeAliases(type, trace);
  let round = mineRound(trace, types, types, listings);
  // The first round reveals the records, and with them what else a write might draw on and which fields were missed.
  const members = round.queries
    .filter((mined) => mined.agreement < GOOD_AGREEMENT && storeMembers(mined.listing, types))
    .map(({ listing }) => listing);
  const again = types.filter(
    (type) =>
      [promoteUnexplained(type, round), placeTotals(type, round)].includes(true) ||
      members.some(({ outcome }) => outcome.operation.targets[0]?.kind === type.kind.name) ||
      hasMadeUpWrites(type),
  );
  if (again.length > 0)
    round = mineRound(
      trace,
      types,
      again,
      listings.filter((listing) => !members.includes(listing)),
    );

  for (const type of types) describeKind(type, round, trace);
  const outcomes = new Map(
    [...round.responses].map(([outcome, response]) => [
      outcome,
      withCounts(outcomeOf(outcome, response, round.queries), outcome, [...round.kinds.values()], trace),
    ]),
  );
  return { types, kinds: round.kinds, seed: startingState(round.seeds, types), outcomes };
}

function mineRound(
  trace: Trace,
  types: readonly RecordType[],
  toMine: readonly RecordType[],
  listings: readonly Listing[],
): Round {
  for (const type of toMine) mineWrites(type, trace);
  setEffects(types, trace);
  const kinds = new Map(types.map((type) => [type.kind.name, kindOf(type, types)]));
  const seeds = types.flatMap((type) => seedsOf(type, kinds.get(type.kind.name) as Kind));
  const stateAfter = simulate(trace, types, kinds, seeds);
  const queries = listings.map((listing) => {
    const type = types.find(({ kind }) => kind === listing.kind) as RecordType;
    const mined = mineQuery(listing, type, kinds.get(type.kind.name) as Kind, trace, stateAfter);
    return comesWithParent(listing, types) ? { ...mined, agreement: 0 } : mined;
  });
  const responses = new Map(
    trace.operations
      .flatMap(({ outcomes }) => outcomes)
      .map((outcome) => [
        outcome,
        mineResponse({ outcome, trace, types, queries: usableQueries(outcome, queries), stateAfter }),
      ]),
  );
  return { kinds, seeds, queries, responses };
}

/** Records that nobody created, under a record that is new, came into being with it: no query over the rest finds them. */
function comesWithParent({ outcome, kind }: Listing, types: readonly RecordType[]): boolean {
  const parent = types.find(
    (type) =>
      type.kind.name === outcome.operation.targets[0]?.kind &&
      type.kind !== kind &&
      !outcome.operation.targets[0]?.isCredential,
  );
  const ofNewParents = new Set(
    parent?.lives.all
      .filter(({ preloaded }) => preloaded === undefined)
      .flatMap(({ touches }) => touches.map(({ event }) => event)),
  );
  const listed = types
    .find((type) => type.kind === kind)
    ?.lives.all.flatMap(({ preloaded, touches }) =>
      touches.some(({ event, part }) => part.listing?.outcome === outcome && ofNewParents.has(event))
        ? [preloaded !== undefined]
        : [],
    );
  return kind.within !== undefined && shareOf(listed ?? [], Boolean) >= 0.5;
}

function usableQueries(outcome: MinedOutcome, queries: readonly MinedQuery[]): MinedQuery[] {
  return queries.filter(({ listing, agreement }) => listing.outcome === outcome && agreement >= LEAST_AGREEMENT);
}

function describeKind(
  { kind: { name, isSingleton }, lives }: RecordType,
  { kinds, seeds }: Round,
  { isPatchwork }: Trace,
): void {
  const kind = kinds.get(name) as Kind;
  const touches = [...lives.all.flatMap((life) => life.touches), ...lives.misses].filter(
    ({ part }) => part.target !== undefined,
  );
  kind.edges = edgesOf(
    touches.map(({ event, part }) => {
      const { before, after, remains } = event.scope.subjects[part.target as number] ?? {};
      return {
        event,
        from: stateName(before ?? (after ? undefined : remains)),
        to: stateName(after && after.key === (before ?? after).key ? after : remains),
      };
    }),
  );
  const known = new Set(lives.all.map(({ touches: [first] }) => `${first?.event.run} ${first?.storedKey}`));
  const strangers = lives.misses.filter(({ event, storedKey }) => !known.has(`${event.run} ${storedKey}`));
  const isAskedFor = lives.all.some(
    ({ preloaded, touches: own }) => preloaded !== undefined && own[0]?.part.target !== undefined,
  );
  const example = bestBy(
    seeds.filter(({ known: it }) => it.kind === name && !it.gone),
    ({ known: it }) => it.fields.length,
  );
  const isToken = touches.some(({ event, part }) => event.operation.targets[part.target as number]?.isCredential);
  const created = touches.findLast(({ part }) => part.creates);
  const isOpen =
    (isAskedFor || isPatchwork) &&
    !strangers.some(({ part }) => part.outcome.verdict === 'absent' || !isPatchwork) &&
    !isSingleton &&
    !isToken;
  if (isOpen) kind.assumed = example?.complete ?? created?.event.scope.subjects[created.part.target as number]?.after;
}

/** Where runs disagree about a record, the first to show it wins; one that an earlier run created is no seed. */
function startingState(seeds: readonly Seed[], types: readonly RecordType[]): StoredRecord[] {
  const firsts = new Map<string, { event: Event; isSeed: boolean }>();
  for (const { kind, lives } of types) {
    for (const {
      touches: [first],
      preloaded,
    } of lives.all) {
      const id = `${kind.name} ${first?.storedKey}`;
      if (first && !firsts.has(id)) firsts.set(id, { event: first.event, isSeed: preloaded !== undefined });
    }
  }
  return seeds
    .filter(({ run, known }) => {
      const first = firsts.get(`${known.kind} ${known.key}`);
      return first?.isSeed && first.event.run === run;
    })
    .map(({ complete }) => complete);
}

function outcomeOf(
  mined: MinedOutcome,
  { slots, unexplained }: MinedResponse,
  queries: readonly MinedQuery[],
): Outcome {
  const own = usableQueries(mined, queries);
  const doubtful = [
    ...unexplained,
    ...own.filter(({ agreement }) => agreement < GOOD_AGREEMENT).map(({ listing }) => listing.path),
  ];
  return {
    name: mined.name,
    count: mined.events.length,
    refusal: mined.refusal,
    effects: mined.effects,
    queries: own.map(({ query }) => query),
    response: slots,
    unexplained: doubtful.length > 0 ? doubtful : undefined,
  };
}
