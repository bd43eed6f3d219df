import { spread } from '../formats/collections.js';
import { childPath } from '../message/path.js';
import { bestBy, shareOf } from '../mining/tally.js';
import type { Event, MinedOutcome, Trace } from '../mining/trace.js';
import type { Kind, Outcome } from '../model/default-model.js';
import { evaluateText } from '../rules/evaluate.js';
import { type Filter, matching, type Query } from '../rules/query.js';
import type { Scope } from '../rules/scope.js';
import { fromRequest, sourcesIn } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { PARENT, textOf, valueAt } from '../rules/value.js';

/** Early in a trace there are few records to count. */
const EARLY_EVENTS = 200;
const SAMPLE = 40;
const FEWEST_DISTINCT = 3;
const NEARLY_ALL = 0.95;
const MOST_PARAMETERS = 8;
const MOST_FIELDS = 40;

/** Finds the numbers in an outcome's reply that count records, and gives each a query. */
export function withCounts(outcome: Outcome, mined: MinedOutcome, kinds: readonly Kind[], trace: Trace): Outcome {
  if (!Array.isArray(outcome.response)) return outcome;
  const events = spread(mined.events.slice(0, EARLY_EVENTS), SAMPLE);
  const queries = [...outcome.queries];
  const unchanged = kinds.filter(({ name }) =>
    mined.effects.every(({ target }) => mined.operation.targets[target]?.kind !== name),
  );
  const counted = new Set<string>();

  function revised(slot: Slot, parent: string): Slot {
    const path = childPath(parent, slot.name);
    if (slot.each !== undefined || [...sourcesIn(slot.source)].some(({ from }) => from === 'query')) return slot;
    if (slot.children) return { ...slot, children: slot.children.map((child) => revised(child, path)) };
    const shown = events.map(({ response }) => textOf(valueAt(response ?? [], path)) ?? '');
    if (!shown.every((text) => /^\d{1,6}$/.test(text)) || new Set(shown).size < FEWEST_DISTINCT) return slot;
    const agreement = (give: (event: Event) => string | undefined): number =>
      shareOf([...events.keys()], (at) => give(events[at] as Event) === shown[at]);
    const { source } = slot;
    if (source && agreement((event) => evaluateText(source, uncorrected(event))) >= NEARLY_ALL) return slot;
    const query = unchanged
      .map((kind) =>
        bestQuery(kind, filtersFor(kind, mined, events, trace), (it) => agreement((event) => count(it, event))),
      )
      .find(Boolean);
    if (!query) return slot;
    counted.add(path);
    const { name, type, form } = slot;
    return { name, type, form, source: { from: 'query', query: queries.push(query) - 1, fact: 'total' } };
  }

  const response = outcome.response.map((slot) => revised(slot, ''));
  const unexplained = outcome.unexplained?.filter((path) => !counted.has(path));
  return { ...outcome, response, queries, unexplained: unexplained?.length ? unexplained : undefined };
}

/** The learner corrects a record by what its reply shows, which would make any field seem to agree. */
function uncorrected({ scope, outcome }: Event): Scope {
  if (outcome.effects.some(({ writes }) => writes.length > 0)) return scope;
  return { ...scope, subjects: scope.subjects.map((subject) => ({ ...subject, after: subject.before })) };
}

function count(query: Query, { scope }: Event): string {
  return String(matching(query, scope, [...scope.state.all(query.kind)]).length);
}

function filtersFor(kind: Kind, { operation }: MinedOutcome, events: readonly Event[], { reader }: Trace): Filter[] {
  const parameters = new Set(
    events.flatMap(({ request }) => reader.dataCells(request, 'client').map(({ path }) => path)),
  );
  const parent = operation.targets.findIndex((target) => target.kind === kind.parent?.kind);
  const filters = [...parameters]
    .slice(0, MOST_PARAMETERS)
    .flatMap((path) =>
      kind.fields.slice(0, MOST_FIELDS).map((field): Filter => ({ field, test: 'equals', value: fromRequest(path) })),
    );
  return parent < 0
    ? filters
    : [{ field: PARENT, test: 'equals', value: { from: 'key', target: parent, stored: true } }, ...filters];
}

/** Adds the best filter for as long as one helps. */
function bestQuery(kind: Kind, filters: readonly Filter[], agreement: (query: Query) => number): Query | undefined {
  let query: Query = { kind: kind.name, filters: [], order: {} };
  for (let best = agreement(query); best < NEARLY_ALL; ) {
    const options = filters.map((filter) => ({ ...query, filters: [...query.filters, filter] }));
    const next = bestBy(options, agreement);
    if (!next || agreement(next) <= best) return undefined;
    [query, best] = [next, agreement(next)];
  }
  return query;
}
