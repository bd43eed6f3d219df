import { entryOf, groupBy } from '../formats/collections.js';
import { spellingOf } from '../formats/spelling.js';
import { lastName } from '../message/path.js';
import { isIdentifierName, nounsOf, sameName } from '../mining/lexicon.js';
import { countOf, shareOf } from '../mining/tally.js';
import type { Event } from '../mining/trace.js';
import { isDecimal } from '../rules/decimal.js';
import { type Evidence, isSettingBeside, type KeyField, nounsOfField, routeOf } from './key-fields.js';

/** Fields that draw on one set of values, such as every place where an order's id stands. */
export type Domain = KeyField[];

interface Link {
  readonly a: KeyField;
  readonly b: KeyField;
  readonly strength: number;
}

/** A value that more fields than this share is a commonplace, and links only its first holders. */
const MOST_HOLDERS = 80;

/** Joins the fields that share values, on the strongest evidence first. */
export function joinDomains(evidence: Evidence, isForced: (field: KeyField) => boolean): Domain[] {
  const domainOf = new Map(evidence.fields.map((field) => [field, [field]]));
  const forced = [
    ...groupBy(evidence.fields.filter(isForced), (field) => field.route ?? nounsOfField(field).join()).values(),
  ];
  const links = [
    ...routeLinks(evidence.fields),
    ...forced.flatMap((fields) => chain(fields, 5)),
    ...valueLinks(evidence),
  ];
  for (const { a, b, strength } of links.sort((x, y) => y.strength - x.strength)) {
    const [left, right] = [domainOf.get(a) as Domain, domainOf.get(b) as Domain];
    if (left === right || (strength < 5 && areRivals(left, right))) continue;
    for (const field of right) {
      left.push(field);
      domainOf.set(field, left);
    }
  }
  for (const [field, domain] of domainOf)
    field.isSecret ||=
      field.route === undefined && domain.some((it) => it.isSecret) && domain.some((it) => it.issuedAt);
  const order = new Map(evidence.fields.map((field, at) => [field, at]));
  return [...new Set(domainOf.values())].map((domain) =>
    domain.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)),
  );
}

function chain(fields: readonly KeyField[], strength: number): Link[] {
  return fields.slice(1).map((b) => ({ a: fields[0] as KeyField, b, strength }));
}

/** Parameters at one place of a route are one domain, and a request to the collection itself makes its keys. */
function routeLinks(fields: readonly KeyField[]): Link[] {
  const byRoute = groupBy(
    fields.filter(({ route }) => route !== undefined),
    ({ route }) => route,
  );
  const links = [...byRoute.values()].flatMap((same) => chain(same, 6));
  const makers = groupBy(
    fields.filter(({ route, operation }) => route === undefined && operation.intent !== 'read'),
    ({ operation }) => operation,
  );
  for (const [{ type }, own] of makers) {
    const members = byRoute.get(routeOf(type) ?? '\0') ?? [];
    const [first] = members;
    if (!first) continue;
    const used = new Set(members.flatMap(({ values }) => [...values]));
    const [example = ''] = used;
    const scored = own.map((field) => {
      // Quantities and ids that start at 1 overlap by chance.
      const weight = isIdentifierName(field.path) || ![...field.values].every(isSmallNumber) ? 1 : 0.1;
      const overlap = (weight * countOf(field.values, (value) => used.has(value))) / field.uses.size;
      const isPlainId = field.issuedAt && /^_?(id|uuid)$/i.test(lastName(field.path)) && spellingOf(example) === 'id';
      const named =
        Number(isIdentifierName(field.path)) + Number(isPlainId ?? false) - field.path.split('/').length / 100;
      return {
        field,
        score:
          overlap > 0 && field.values.size >= field.uses.size / 8
            ? 1 + 2 * overlap + named / 2
            : Number(isPlainId ?? false) * (0.5 + named / 10),
      };
    });
    const [best] = scored.sort((a, b) => b.score - a.score);
    if (best && best.score > 0) links.push({ a: first, b: best.field, strength: 5 });
  }
  return links;
}

function isSmallNumber(text: string): boolean {
  return text.length < 2 || (isDecimal(text) && text.replace(/\.0*$/, '').length < 6);
}

/** A client that provokes refusals may try one made-up key on every kind of record. */
function valuesThatCount({ uses, values, route }: KeyField): Set<string> {
  const accepted = new Set([...uses].filter(([{ outcome }]) => !outcome.refusal).map(([, value]) => value));
  return route === undefined && accepted.size === 0 ? values : accepted;
}

function valueLinks(evidence: Evidence): Link[] {
  const holders = new Map<string, number[]>();
  evidence.fields.forEach((field, at) => {
    for (const value of valuesThatCount(field)) entryOf(holders, value, () => []).push(at);
  });
  const size = evidence.fields.length;
  const sizes = evidence.fields.map((field) => valuesThatCount(field).size);
  const shared = new Map<number, { all: number; telling: number }>();
  for (const [value, all] of holders) {
    const some = all.slice(0, MOST_HOLDERS);
    const issuers = new Set(
      some
        .map((at) => evidence.fields[at] as KeyField)
        .filter((it) => it.issuedAt)
        .map((it) => it.operation),
    );
    // Two counters hand out the same numbers, so those say little about which kind is meant.
    const isTelling = !isSmallNumber(value) && (issuers.size < 2 || !/^\d+$/.test(value));
    for (const [place, first] of some.entries()) {
      for (const second of some.slice(place + 1)) {
        const counts = entryOf(shared, first * size + second, () => ({ all: 0, telling: 0 }));
        counts.all++;
        counts.telling += Number(isTelling);
      }
    }
  }
  const links: Link[] = [];
  for (const [pair, { all, telling }] of shared) {
    const [a, b] = [evidence.fields[Math.floor(pair / size)], evidence.fields[pair % size]] as [KeyField, KeyField];
    const smaller = Math.min(sizes[Math.floor(pair / size)] ?? 0, sizes[pair % size] ?? 0);
    if ((a.issuedAt && b.issuedAt) || all < 0.15 * smaller || isShownOnlyAfterUse(a, b) || isShownOnlyAfterUse(b, a))
      continue;
    const named = areNamedAlike(a, b);
    const strength = telling >= 0.15 * smaller ? 3 + telling / smaller : weakStrength(a, b, named, evidence);
    if (strength > 0) links.push({ a, b, strength: strength + Number(named) / 2 });
  }
  return links;
}

/** A response that shows values which clients had used before did not issue them. */
function isShownOnlyAfterUse(issuer: KeyField, user: KeyField): boolean {
  if (!issuer.issuedAt) return false;
  const firstUse = new Map<string, number>();
  for (const [event, text] of user.uses)
    if (!firstUse.has(text) && !event.outcome.refusal) firstUse.set(text, event.index);
  const both = [...issuer.uses].filter(([, text]) => firstUse.has(text));
  return countOf(both, ([event, text]) => (firstUse.get(text) ?? 0) <= event.index) > 0.6 * both.length;
}

/** Small numbers meet by chance, so they need more: the same content around them, or kindred names. */
function weakStrength(a: KeyField, b: KeyField, named: boolean, evidence: Evidence): number {
  if (!named && (isSettingBeside(a, b.values) || isSettingBeside(b, a.values))) return 0;
  // A key that only its content gives away must at least be in every request.
  const isUsual = ({ uses, operation }: KeyField): boolean =>
    operation.events
      .slice(0, 100)
      .every((event) => uses.has(event) || event.outcome.refusal || !evidence.contentOf.has(event));
  const content =
    a.operation === b.operation ||
    ![a, b].every((field) => field.issuedAt || field.route !== undefined || isUsual(field))
      ? 0
      : Math.max(contentShare(a, b, evidence), contentShare(b, a, evidence));
  if (content >= 0.45) return 2 + content;
  return named ? 1 : 0;
}

function areNamedAlike(a: KeyField, b: KeyField): boolean {
  if (sameName(a.path, b.path) && nounsOf(lastName(a.path)).length > 0) return true;
  const names = (field: KeyField): string[] => {
    const nouns = nounsOfField(field);
    return field.route !== undefined || isIdentifierName(field.path) ? nouns : nouns.slice(-1);
  };
  const identifies = [a, b].some((field) => field.route !== undefined || isIdentifierName(field.path));
  return identifies && names(a).some((noun) => names(b).includes(noun));
}

/** How often a reply to `later` shows something that came with the same value in `earlier`. */
function contentShare(earlier: KeyField, later: KeyField, { contentOf }: Evidence): number {
  const firsts = groupBy(earlier.uses.keys(), (event) => earlier.uses.get(event));
  const others = [...earlier.values];
  const recalls = (event: Event, text: string | undefined): boolean | undefined => {
    const shown = contentOf.get(event)?.shown ?? [];
    const before = firsts.get(text)?.findLast((other) => other.index < event.index && !other.outcome.refusal);
    const content = before && contentOf.get(before);
    if (!content || shown.length === 0 || event.outcome.refusal) return undefined;
    return shown.some((it) => it !== text && (content.asked.includes(it) || content.shown.includes(it)));
  };
  const uses = [...later.uses].slice(0, 300);
  const own = uses.map(([event, text]) => recalls(event, text)).filter((it) => it !== undefined);
  // What a neighbouring value would recall is what chance alone gives.
  const controls = [-1, 1, -2].map((offset) =>
    shareOf(
      uses
        .map(([event, text]) => recalls(event, others[others.indexOf(text) + offset]))
        .filter((it) => it !== undefined),
      Boolean,
    ),
  );
  const hits = countOf(own, Boolean);
  const fewest = uses.length > 12 ? Math.max(4, uses.length / 8) : Math.min(own.length, 2);
  return hits > 0 && hits >= fewest && own.length >= uses.length / 8
    ? hits / own.length - (own.length < 4 ? (controls[0] ?? 0) : Math.max(...controls))
    : 0;
}

/** Two domains that each have their own counter or their own collection stay apart, however their numbers overlap. */
function areRivals(left: Domain, right: Domain): boolean {
  const isNumbered = ({ values }: KeyField): boolean =>
    countOf(values, (value) => /^\d{1,7}$/.test(value)) > values.size / 2;
  const issuers = (domain: Domain): KeyField[] => domain.filter(({ issuedAt }) => issuedAt);
  const clash = (a: KeyField, b: KeyField): boolean =>
    a.operation !== b.operation &&
    countOf(a.values, (value) => b.values.has(value)) > 0.2 * Math.min(a.values.size, b.values.size);
  if (issuers(left).some((a) => issuers(right).some((b) => clash(a, b) && isNumbered(a)))) return true;
  const routes = (domain: Domain): KeyField[] =>
    domain.filter((field) => field.route !== undefined && isNumbered(field));
  const isFlat = ({ route }: KeyField): boolean => !route?.includes('{}');
  return routes(left).some((a) =>
    routes(right).some((b) => (a.operation === b.operation || (isFlat(a) && isFlat(b))) && !areNamedAlike(a, b)),
  );
}
