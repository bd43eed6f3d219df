import { groupBy } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import { isIdentifierName } from '../mining/lexicon.js';
import { bestBy, countOf, shareOf } from '../mining/tally.js';
import type { Event, MinedOperation } from '../mining/trace.js';
import type { Domain } from './domains.js';
import { type Evidence, type KeyField, routeOf } from './key-fields.js';
import { historiesOf, outcomeGain, recallOf, type Use, usesOf } from './key-scores.js';

/** A domain whose values name records. */
export interface KeyDomain {
  readonly fields: KeyField[];
  /** Its keys are unique only under one record of this domain. */
  within?: KeyDomain;
  /** Its values are a second, unique field of this domain's records. */
  readonly aliasOf?: KeyDomain;
}

interface Candidate {
  readonly fields: Domain;
  readonly uses: readonly Use[];
  readonly recall: ReadonlyMap<Event, readonly string[]>;
}

const MIN_GAIN_BITS = 8;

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
      .map((it) => ({ it, score: scoreOf(it, newRecall(it), keyed, chosen) }));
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
): number {
  const { fields, uses } = candidate;
  const distinct = new Set(uses.map(({ value }) => value)).size;
  const needy = fields.filter(
    (field) =>
      (!keyed(field.operation) && field.uses.size >= field.operation.events.length / 2) ||
      (!keyed(field.operation) && field.uses.size > 100),
  );
  const tieBreak = (Math.log2(1 + distinct) + Number(fields.some(({ path }) => isIdentifierName(path)))) / 100;
  const isSecondKey = ownerOf(candidate, chosen) !== undefined;
  if (isSecondKey) return fields.some((field) => isLookUp(field, chosen)) ? 1e6 + tieBreak : 0;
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

/** True if the operation has no other way to name the record, and does not just list its matches. */
function isLookUp(field: KeyField, chosen: readonly KeyDomain[]): boolean {
  const others = chosen.flatMap(({ fields }) => fields).filter(({ operation }) => operation === field.operation);
  return (
    !field.issuedAt &&
    field.uses.size >= 0.8 * Math.min(field.operation.events.length, 200) &&
    others.every(({ isSecret }) => isSecret)
  );
}

/** A value that each write to a record issues anew, and of which only the latest is any good, is a field of it. */
function isRevision(domain: Domain, domains: readonly Domain[]): boolean {
  const issuers = domain.filter(({ issuedAt }) => issuedAt);
  if (issuers.length === 0 || domain.some(({ route, isSecret }) => route !== undefined || isSecret)) return false;
  const uses = usesOf(domain).filter(({ event }) => !event.outcome.refusal);
  return domains.some((other) => {
    const besides = domain.map((field) => other.find((it) => it.operation === field.operation && !it.isSecret));
    if (
      other === domain ||
      besides.includes(undefined) ||
      other.every(({ values }) => values.size === 1 && uses.length > 12)
    )
      return false;
    const latest = new Map<string | undefined, string>();
    const verdicts: boolean[] = [];
    for (const { event, field, value } of uses.toSorted(
      (a, b) => a.event.index - b.event.index || Number(!!a.field.issuedAt) - Number(!!b.field.issuedAt),
    )) {
      const owner = besides[domain.indexOf(field)]?.uses.get(event);
      if (field.issuedAt) latest.set(owner, value);
      else verdicts.push(latest.get(owner) === value);
    }
    const isRenewed = issuers.some(({ operation }) =>
      domain.some((field) => !field.issuedAt && field.operation === operation),
    );
    return isRenewed && shareOf(verdicts, Boolean) >= 0.9;
  });
}

function isIssued({ fields, uses }: Candidate): boolean {
  if (!fields.some(({ issuedAt }) => issuedAt)) return false;
  const followed = countOf(
    historiesOf(uses),
    (history) => history[0]?.field.issuedAt && history.some(({ field }) => !field.issuedAt),
  );
  const sentBack = new Set(uses.filter(({ field }) => !field.issuedAt).map(({ value }) => value)).size;
  return followed > 0 && followed >= 0.1 * sentBack;
}

/** A parameter of a route is a key, unless it only picks a member out of a parent's set. */
function isRouted({ fields, recall }: Candidate, { listedBare }: Evidence): boolean {
  const routed = fields.filter(({ route }) => route !== undefined);
  if (routed.length === 0) return false;
  if (routed.some(({ route }) => !route?.includes('{}')) || fields.some(({ issuedAt }) => issuedAt)) return true;
  const isRead = routed.some(({ operation }) => operation.intent === 'read') && recall.size > 0;
  return (
    isRead ||
    shareOf(
      routed.flatMap(({ values }) => [...values]),
      (value) => listedBare.has(value),
    ) < 0.2
  );
}

/**
 * `/teams/{}/people/{}` names a person, but may also be a record of its own: the membership. It is one unless a list
 * shows the members, in which case they are a set of the parent's.
 */
function withMemberships(domain: Domain, { listedBare, fields: all }: Evidence): Domain[] {
  const depth = (route = ''): number => route.split('{}').length;
  const routes = groupBy(
    domain.filter(({ route }) => route !== undefined),
    ({ route }) => route,
  );
  const homeDepth = Math.min(...[...routes.keys()].map(depth));
  const memberships = [...routes].flatMap(([route, members]) => {
    const atCollection = ({ operation }: KeyField): boolean => routeOf(operation.type) === route;
    if (depth(route) === homeDepth || domain.some((field) => field.issuedAt && atCollection(field))) return [];
    const isAddressable = members.some(({ operation }) => operation.intent === 'read' || operation.intent === 'update');
    const isListed = all.some((field) => atCollection(field) && field.operation.intent === 'read');
    const isBare = members.some(({ values }) => [...values].some((value) => listedBare.has(value)));
    if (isBare || (isListed && !isAddressable)) return [];
    return [
      [...members, ...domain.filter((field) => field.route === undefined && atCollection(field))].map((field) => ({
        ...field,
      })),
    ];
  });
  return [domain, ...memberships];
}

/** The chosen domain in whose records each of the candidate's values first appears, one value to a record. */
function ownerOf({ uses, fields }: Candidate, chosen: readonly KeyDomain[]): KeyDomain | undefined {
  const accepted = uses.filter(({ event }) => !event.outcome.refusal);
  const firsts = [...historiesOf(accepted)].map((history) => history[0] as Use);
  return chosen.find((owner) => {
    if (owner.aliasOf || owner.fields.every(({ isSecret, issuedAt }) => isSecret || issuedAt)) return false;
    const ownerKey = ({ event, field }: Use): string | undefined =>
      field.route === undefined
        ? owner.fields.find((it) => it.uses.has(event) && it.path !== field.path)?.uses.get(event)
        : undefined;
    const written = firsts.filter((use) => ownerKey(use) !== undefined);
    const issuers = fields.filter(({ issuedAt }) => issuedAt);
    if (written.length === 0 || written.length < 0.5 * firsts.length) return false;
    if (issuers.some(({ operation }) => !owner.fields.some((it) => it.issuedAt && it.operation === operation)))
      return false;
    const together = accepted.filter((use) => ownerKey(use) !== undefined);
    const histories = [...historiesOf(together)];
    const isUnique = shareOf(histories, (history) => new Set(history.map(ownerKey)).size === 1) >= 0.75;
    const isChild = fields.every(({ operation }) =>
      owner.fields.some((it) => it.operation === operation && !it.issuedAt),
    );
    return isUnique && !isChild && written.some(({ event }) => isCreating(event, owner));
  });
}

function isCreating(event: Event, { fields }: KeyDomain): boolean {
  const own = fields.find(({ uses }) => uses.has(event));
  if (!own || own.issuedAt) return own !== undefined;
  const value = own.uses.get(event);
  return !fields.some(({ uses }) =>
    [...uses].some(([other, text]) => text === value && other.index < event.index && !other.outcome.refusal),
  );
}

/** Small numbers under unrelated names join the kind whose history best predicts their operation's outcomes. */
function adoptStragglers(
  chosen: KeyDomain[],
  open: Set<Candidate>,
  keyed: (operation: MinedOperation) => boolean,
): void {
  const kinds = chosen
    .filter(({ aliasOf }) => !aliasOf)
    .map((kind) => ({ kind, known: new Set(kind.fields.flatMap(({ values }) => [...values])) }));
  const fields = [...open]
    .flatMap((candidate) => candidate.fields)
    .filter(({ issuedAt, route }) => !issuedAt && route === undefined);
  const offers = fields.flatMap((field) =>
    kinds.flatMap(({ kind, known }) => {
      const accepted = [...field.uses].filter(([event]) => !event.outcome.refusal);
      if (shareOf(accepted, ([, value]) => known.has(value)) < 0.7) return [];
      const gain = outcomeGain(usesOf([...kind.fields, field]), field);
      const spread = countOf(field.values, (value) => known.has(value)) / Math.min(known.size, field.uses.size);
      return [{ field, kind, gain, spread, score: gain + spread + Number(isIdentifierName(field.path)) }];
    }),
  );
  const placed = new Set<KeyField>();
  for (const { field, kind, gain, spread } of offers.sort((a, b) => b.score - a.score)) {
    const isAlone =
      !keyed(field.operation) &&
      (isIdentifierName(field.path) ||
        gain > 0 ||
        (offers.every((it) => it.field === field || it.field.operation !== field.operation) &&
          field.uses.size >= Math.min(100, field.operation.events.length) &&
          field.operation.intent !== 'read'));
    if (placed.has(field) || !(isAlone || gain >= MIN_GAIN_BITS || (isIdentifierName(field.path) && spread > 0.3)))
      continue;
    placed.add(field);
    kind.fields.push(field);
  }
  for (const candidate of open) if (candidate.fields.some((field) => placed.has(field))) open.delete(candidate);
}

/** Records that are created and listed, but never asked for by their id. */
function addListedKinds(chosen: KeyDomain[], domains: readonly Domain[], { listedInside }: Evidence): void {
  const issuers = domains
    .filter((domain) => !chosen.some(({ fields }) => fields === domain))
    .flat()
    .filter((field) => field.issuedAt && !field.issuedAt.inLink && isIdentifierName(field.path));
  for (const field of issuers.sort((a, b) => a.path.length - b.path.length)) {
    const own = chosen.filter(({ fields }) =>
      fields.some(({ operation, isSecret }) => operation === field.operation && !isSecret),
    );
    const makesOneAlready = own.some(
      (kind) =>
        shareOf([...field.uses.keys()].slice(0, 20), (event) => isCreating(event, kind)) > 0.8 &&
        !kind.fields.some((it) => it.operation === field.operation && it.route !== undefined),
    );
    if (
      !makesOneAlready &&
      [...listedInside.values()].some((columns) =>
        [...field.values].some((value) => columns.get(lastName(field.path))?.has(value)),
      )
    )
      chosen.push({ fields: [field] });
  }
}

/** Finds the keys that are unique only together with another. */
function scopeKeys(chosen: KeyDomain[], open: Set<Candidate>, evidence: Evidence): void {
  for (const child of chosen.filter(({ aliasOf }) => !aliasOf)) {
    const routed = child.fields.filter(({ route }) => route !== undefined);
    const beside = (parent: Domain, field: KeyField): KeyField | undefined =>
      parent.find((it) => it.operation === field.operation && !it.issuedAt && !it.isSecret && it.path !== field.path);
    if (routed.length > 0) {
      const parents = routed.map((field) =>
        bestBy(
          chosen.filter((other) => other !== child && !other.aliasOf),
          ({ fields }) => {
            const above = fields.find(
              (it) =>
                it.operation === field.operation && it.route !== undefined && field.route?.startsWith(`${it.route}/{}`),
            );
            return above
              ? (above.route?.length ?? 0) +
                  Number(fields.every((it) => it.route === undefined || it.route === above.route)) / 2
              : Number.NEGATIVE_INFINITY;
          },
        ),
      );
      const [parent] = parents;
      if (
        parent &&
        parents.every((other) => other === parent) &&
        child.fields.every((field) => !field.issuedAt || beside(parent.fields, field))
      )
        child.within = parent;
      continue;
    }
    const others = [
      ...chosen
        .filter((other) => other !== child && !other.aliasOf && other.within !== child)
        .map(({ fields }) => fields),
      ...[...open].map(({ fields }) => fields),
    ];
    const parent = others.find(
      (fields) =>
        child.fields.every((field) => beside(fields, field)) &&
        dividesRecords(child.fields, (field) => beside(fields, field) as KeyField, evidence),
    );
    if (!parent) continue;
    child.within = chosen.find(({ fields }) => fields === parent) ?? { fields: parent };
    if (!chosen.includes(child.within)) chosen.push(child.within);
  }
}

/** True if a reply recalls the last event on its key when the other field is the same, and not when it differs. */
function dividesRecords(child: Domain, besideOf: (field: KeyField) => KeyField, { contentOf }: Evidence): boolean {
  const recalls = { same: [] as boolean[], other: [] as boolean[] };
  let reissued = 0;
  for (const history of historiesOf(usesOf(child).filter(({ event }) => !event.outcome.refusal))) {
    history.slice(1).forEach((use, at) => {
      const previous = history[at] as Use;
      const isSame = besideOf(use.field).uses.get(use.event) === besideOf(previous.field).uses.get(previous.event);
      if (use.field.issuedAt && !isSame) reissued++;
      const [shown = [], before] = [contentOf.get(use.event)?.shown, contentOf.get(previous.event)];
      if (shown.length > 0 && before)
        recalls[isSame ? 'same' : 'other'].push(
          shown.some((text) => before.asked.includes(text) || before.shown.includes(text)),
        );
    });
  }
  const [same, other] = [shareOf(recalls.same, Boolean), shareOf(recalls.other, Boolean)];
  return reissued >= 2 || (recalls.other.length >= 3 && same >= 0.25 && other < same / 4);
}
