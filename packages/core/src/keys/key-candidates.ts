import { groupBy } from '../formats/collections.js';
import { countOf, shareOf } from '../mining/tally.js';
import type { Event } from '../mining/trace.js';
import type { Domain } from './domains.js';
import { type Evidence, type KeyField, routeOf } from './key-fields.js';
import { historiesOf, type Use, usesOf } from './key-scores.js';

/** A domain whose values name records. */
export interface KeyDomain {
  readonly fields: KeyField[];
  /** Its keys are unique only under one record of this domain. */
  within?: KeyDomain;
  /** Its values are a second, unique field of this domain's records. */
  readonly aliasOf?: KeyDomain;
}

export interface Candidate {
  readonly fields: Domain;
  readonly uses: readonly Use[];
  readonly recall: ReadonlyMap<Event, readonly string[]>;
}

export const MIN_GAIN_BITS = 8;

/** A value that each write to a record issues anew, and of which only the latest is any good, is a field of it. */
export function isRevision(domain: Domain, domains: readonly Domain[]): boolean {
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

export function isIssued({ fields, uses }: Candidate): boolean {
  if (!fields.some(({ issuedAt }) => issuedAt)) return false;
  const followed = countOf(
    historiesOf(uses),
    (history) => history[0]?.field.issuedAt && history.some(({ field }) => !field.issuedAt),
  );
  const sentBack = new Set(uses.filter(({ field }) => !field.issuedAt).map(({ value }) => value)).size;
  return followed > 0 && followed >= 0.1 * sentBack;
}

/** A parameter of a route is a key, unless it only picks a member out of a parent's set. */
export function isRouted({ fields, recall }: Candidate, { listedBare }: Evidence): boolean {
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
export function withMemberships(domain: Domain, { listedBare, fields: all }: Evidence): Domain[] {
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
export function ownerOf({ uses, fields }: Candidate, chosen: readonly KeyDomain[]): KeyDomain | undefined {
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

export function isCreating(event: Event, { fields }: KeyDomain): boolean {
  const own = fields.find(({ uses }) => uses.has(event));
  if (!own || own.issuedAt) return own !== undefined;
  const value = own.uses.get(event);
  return !fields.some(({ uses }) =>
    [...uses].some(([other, text]) => text === value && other.index < event.index && !other.outcome.refusal),
  );
}
