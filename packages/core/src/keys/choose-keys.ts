import { groupBy } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import { isIdentifierName } from '../mining/lexicon.js';
import { bestBy, shareOf } from '../mining/tally.js';
import type { Event, MinedOperation } from '../mining/trace.js';
import type { Domain } from './domains.js';
import {
  type Candidate,
  isIssued,
  isRevision,
  isRouted,
  type KeyDomain,
  MIN_GAIN_BITS,
  ownerOf,
  withMemberships,
} from './key-candidates.js';
import type { Evidence, KeyField } from './key-fields.js';
import { outcomeGain, recallOf, usesOf } from './key-scores.js';
import { addListedKinds, adoptStragglers } from './late-keys.js';
import { scopeKeys } from './scope-keys.js';

/** Picks the domains that name records: those that routes or the service single out, then those that explain most. */
export function chooseKeys(
  domains: readonly Domain[],
  evidence: Evidence,
  isForced: (field: KeyField) => boolean,
): KeyDomain[] {
  const chosen: KeyDomain[] = [];
  const explained = new Map<Event, Set<string>>();
  const isUsable = (domain: Domain): boolean =>
    (domain.some(isForced) || !isRevision(domain, domains)) &&
    domain.some((field) => !field.issuedAt) &&
    (domain.some((it) => it.issuedAt || isForced(it)) || !domain.every((it) => it.isSecret));
  const open = new Set(
    domains
      .filter(isUsable)
      .flatMap((domain) => withMemberships(domain, evidence))
      .map((fields): Candidate => {
        const uses = usesOf(fields);
        return { fields, uses, recall: recallOf(uses, evidence) };
      }),
  );
  const keyed = (operation: MinedOperation): boolean => {
    const columns = [...(evidence.listedInside.get(operation)?.values() ?? [])].map((texts) => [...texts].slice(0, 30));
    return chosen.some(({ fields }) =>
      fields.some(
        (field) =>
          !field.isSecret &&
          (field.operation === operation ||
            columns.some((texts) => shareOf(texts, (key) => field.values.has(key)) > 0.5)),
      ),
    );
  };
  const accept = (candidate: Candidate): void => {
    open.delete(candidate);
    const aliasOf = candidate.fields.some(isForced) ? undefined : ownerOf(candidate, chosen);
    chosen.push({ fields: candidate.fields, aliasOf });
    for (const [event, texts] of candidate.recall)
      explained.set(event, new Set([...(explained.get(event) ?? []), ...texts]));
  };
  const newRecall = ({ recall, fields }: Candidate): number => {
    const events = [...recall]
      .filter(([event, texts]) => texts.some((text) => !explained.get(event)?.has(text)))
      .map(([event]) => event);
    // A few coincidences in a long recording are no memory.
    const perOperation = [...groupBy(events, ({ operation }) => operation)].filter(([operation, own]) =>
      fields.some(
        (field) =>
          field.operation === operation &&
          own.length >= (keyed(operation) ? 0.3 : 0.1) * field.uses.size &&
          !field.issuedAt,
      ),
    );
    return perOperation.reduce((sum, [, own]) => sum + own.length, 0);
  };

  for (const candidate of open) if (candidate.fields.some(isForced)) accept(candidate);
  const isOverruled = (candidate: Candidate): boolean =>
    candidate.fields.every(
      ({ operation, route }) =>
        route === undefined &&
        operation.targets.length === 0 &&
        chosen.some(({ fields }) => fields.some((it) => isForced(it) && it.operation === operation)),
    );
  const singledOut = [...open].filter((it) => !isOverruled(it) && (isRouted(it, evidence) || isIssued(it)));
  // An id comes before the names that stand for it.
  const rank = (it: Candidate): number =>
    Number(isIssued(it)) +
    2 * Number(isRouted(it, evidence)) +
    Number(it.fields.some(({ path, issuedAt }) => issuedAt && isIdentifierName(path)));
  for (const candidate of singledOut.sort((a, b) => rank(b) - rank(a) || b.uses.length - a.uses.length))
    accept(candidate);

  adoptStragglers(chosen, open, keyed);
  for (;;) {
    const scored = [...open]
      .filter((it) => !isOverruled(it))
      .map((it) => ({ it, score: scoreOf(it, newRecall(it), keyed, chosen, evidence) }));
    const best = bestBy(scored, ({ score }) => score);
    if (!best || best.score <= 0) break;
    accept(best.it);
  }
  adoptStragglers(chosen, open, keyed);
  addListedKinds(chosen, domains, evidence);
  scopeKeys(chosen, open, evidence);
  return chosen;
}

function scoreOf(
  candidate: Candidate,
  recall: number,
  keyed: (operation: MinedOperation) => boolean,
  chosen: readonly KeyDomain[],
  evidence: Evidence,
): number {
  const { fields, uses } = candidate;
  const distinct = new Set(uses.map(({ value }) => value)).size;
  const needy = fields.filter(
    (field) =>
      (!keyed(field.operation) && field.uses.size >= field.operation.events.length / 2) ||
      (!keyed(field.operation) && field.uses.size > 100),
  );
  const tieBreak = (Math.log2(1 + distinct) + Number(fields.some(({ path }) => isIdentifierName(path)))) / 100;
  const owner = ownerOf(candidate, chosen);
  if (owner)
    return fields.some((field) => isLookUp(field, chosen) && !listsKeysOf(owner, field.operation, evidence))
      ? 1e6 + tieBreak
      : 0;
  const spans = new Set(fields.map(({ operation }) => operation)).size;
  if (
    distinct === uses.length ||
    (needy.length === 0 && (recall === 0 || spans === 1)) ||
    (spans === 1 && distinct === 1)
  )
    return 0;
  // Where operations have routes, those name the records, and any other key must show that it is remembered.
  const hasRoutes = fields.every(({ operation }) => operation.intent !== undefined);
  if (
    hasRoutes &&
    (recall === 0 || distinct === 1 || fields.every(({ values }) => [...values].every((value) => value.length < 3)))
  )
    return 0;
  const gain = needy.length > 0 ? outcomeGain(uses) : 0;
  // A short recording proves little; a value that several operations share is still the best guess.
  const isPlausible =
    needy.length >= 2 &&
    spans >= 2 &&
    (uses.length < 60 || distinct >= 3) &&
    needy.some(({ operation }) => operation.outcomes.length > 1);
  const isLogin = spans >= 2 && distinct >= Math.min(3, uses.length / 3) && needy.length >= 2;
  if (recall === 0 && gain < MIN_GAIN_BITS && !isPlausible && !isLogin) return 0;
  return 2 * recall + gain + needy.length / 4 + tieBreak;
}

/** An operation that lists its matches filters by a field, however unique that happened to be. */
function listsKeysOf({ fields }: KeyDomain, operation: MinedOperation, { listedInside }: Evidence): boolean {
  const columns = listedInside.get(operation);
  return fields.some(
    ({ path, values }) => shareOf([...(columns?.get(lastName(path)) ?? [])], (key) => values.has(key)) > 0.5,
  );
}

/** True if the operation has no other way to name the record. */
function isLookUp(field: KeyField, chosen: readonly KeyDomain[]): boolean {
  const others = chosen.flatMap(({ fields }) => fields).filter(({ operation }) => operation === field.operation);
  return (
    !field.issuedAt &&
    field.uses.size >= 0.8 * Math.min(field.operation.events.length, 200) &&
    others.every(({ isSecret }) => isSecret)
  );
}
