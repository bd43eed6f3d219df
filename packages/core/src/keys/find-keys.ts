import { requestedKey, storedKeyOf } from '../emulator/subjects.js';
import { entryOf, groupBy, uniqueNamer } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import { isIdentifierName, nounsOf } from '../mining/lexicon.js';
import { bestBy, commonest, countOf } from '../mining/tally.js';
import { type Event, type MinedOperation, type MinedTarget, type Trace, windowOf } from '../mining/trace.js';
import type { Subject } from '../rules/scope.js';
import { HIDDEN } from '../rules/value.js';
import { chooseKeys } from './choose-keys.js';
import { joinDomains } from './domains.js';
import type { KeyDomain } from './key-candidates.js';
import { gatherEvidence, issuedKeyIn, type KeyField, nounsOfField, routeOf } from './key-fields.js';
import { noveltyOf, usesOf } from './key-scores.js';
import { addOwnerTargets } from './owners.js';

/** A kind of record, as far as its keys tell. */
export interface KeyedKind {
  readonly name: string;
  /** The kind within whose records its keys are unique. */
  readonly within: string | undefined;
  /** The route under which its records live. */
  readonly route: string | undefined;
  /** Hidden fields by which requests look its records up, with the request paths that write them. */
  readonly aliases: { readonly field: string; readonly writers: readonly KeyField[] }[];
  readonly isSingleton: boolean;
}

interface Placed {
  readonly field: KeyField;
  readonly domain: KeyDomain;
  readonly novelty: number;
}

/** Finds the kinds of record, gives each operation its targets, and each event its keys. */
export function findKeys(trace: Trace, isForced: (field: KeyField) => boolean): KeyedKind[] {
  const evidence = gatherEvidence(trace, windowOf(trace));
  const domains = chooseKeys(joinDomains(evidence, isForced), evidence, isForced);
  const unique = uniqueNamer();
  const kinds = new Map<KeyDomain, KeyedKind>();
  const kindOf = (domain: KeyDomain): KeyedKind =>
    entryOf(kinds, domain, () => {
      const route = bestBy(
        domain.fields.flatMap((field) => field.route ?? []),
        (it) => homeScore(it, domain),
      );
      const named = domain.fields.filter((field) => field.route === route);
      const name = commonest(named.map((field) => nounsOfField(field).join(' ')).filter(Boolean)) ?? 'record';
      return {
        name: unique(name),
        within: domain.within && kindOf(domain.within).name,
        route,
        aliases: [],
        isSingleton: false,
      };
    });

  const placed = domains.flatMap((domain) => {
    const uses = usesOf(domain.fields);
    return domain.fields.map((field): Placed => ({ field, domain, novelty: noveltyOf(field, uses) }));
  });
  for (const [operation, own] of groupBy(placed, ({ field }) => field.operation)) {
    operation.targets = targetsOf(operation, own, kindOf);
  }
  for (const domain of domains) {
    const { aliasOf, fields } = domain;
    if (!aliasOf) continue;
    const writers = fields.filter(({ operation }) => aliasOf.fields.some((it) => it.operation === operation));
    kindOf(aliasOf).aliases.push({ field: aliasField(domain), writers });
  }
  const all = [...kinds.values(), ...addSingletons(trace.operations, unique)];
  resolveKeys(trace, all);
  addOwnerTargets(trace);
  return all.filter(
    ({ name, isSingleton }) =>
      !isSingleton || trace.operations.some(({ targets }) => targets.some(({ kind }) => kind === name)),
  );
}

function homeScore(route: string, { fields }: KeyDomain): number {
  const isMadeThere = fields.some(
    ({ route: own, operation }) =>
      own === undefined && operation.intent !== 'read' && routeOf(operation.type) === route,
  );
  return Number(isMadeThere) * 50 - route.split('{}').length * 100 + countOf(fields, (field) => field.route === route);
}

function aliasField({ fields }: KeyDomain): string {
  return HIDDEN + (fields.map(({ path }) => lastName(path)).find((name) => !/^\d+$/.test(name)) ?? 'alias');
}

function targetsOf(
  operation: MinedOperation,
  placed: readonly Placed[],
  kindOf: (domain: KeyDomain) => KeyedKind,
): MinedTarget[] {
  const repeats = (a: KeyField, b: KeyField): boolean =>
    [...a.uses].every(([event, value]) => (b.uses.get(event) ?? value) === value);
  const preference = ({ field }: Placed): number =>
    Number(field.route !== undefined) * 1e6 +
    field.uses.size -
    Number(field.issuedAt?.inLink ?? false) -
    (field.issuedAt ? field.path.length / 1e3 : 0);
  const ranked = placed.toSorted((a, b) => preference(b) - preference(a));
  const distinct = ranked.filter(
    ({ field, domain }, at) =>
      !ranked
        .slice(0, at)
        .some(
          (other) =>
            other.domain === domain && (repeats(field, other.field) || (field.issuedAt && other.field.issuedAt)),
        ) &&
      // Beside the key itself, a second key is only a field.
      !(domain.aliasOf && (field.issuedAt || placed.some((other) => other.domain === domain.aliasOf))),
  );
  const hasParent = ({ domain: { within } }: Placed): boolean =>
    !within || distinct.some((other) => other.domain === within && !other.field.issuedAt && hasParent(other));
  const usable = distinct.filter(hasParent);
  const ordered = usable.toSorted((a, b) => {
    if (a.domain === b.domain && !a.field.issuedAt && !b.field.issuedAt) {
      // Of two keys of one kind, the one in the route, or else the one that already exists, is the main one.
      const isRouted = Number(b.field.route !== undefined) - Number(a.field.route !== undefined);
      return (
        isRouted || Math.trunc(2 * (a.novelty - b.novelty)) || placeIn(operation, a.field) - placeIn(operation, b.field)
      );
    }
    return prominence(b, usable, kindOf) - prominence(a, usable, kindOf);
  });
  return ordered.map(({ field, domain }): MinedTarget => {
    const kind = kindOf(domain.aliasOf ?? domain);
    const within =
      domain.within && ordered.findIndex((other) => other.domain === domain.within && !other.field.issuedAt);
    const isLast =
      routeOf(operation.type) === `${field.route}/{}` || (field.route === '' && routeOf(operation.type) === '{}');
    return {
      kind: kind.name,
      ...(field.issuedAt ? { issued: true, issuedAt: field.issuedAt } : { path: field.path }),
      ...(domain.aliasOf && { by: aliasField(domain) }),
      ...(within !== undefined && { within }),
      isAddressed:
        field.route === undefined
          ? kind.route === undefined
          : isLast && (field.route === kind.route || isMadeUnder(field, domain)),
      isCredential: isCredential(domain) && !field.issuedAt,
    };
  });
}

function placeIn({ type }: MinedOperation, { path }: KeyField): number {
  return type.format.indexOf(`${lastName(path)}:`);
}

function isMadeUnder({ route }: KeyField, { fields }: KeyDomain): boolean {
  return fields.some(({ issuedAt, operation }) => issuedAt && routeOf(operation.type) === route);
}

function isCredential({ fields }: KeyDomain): boolean {
  return fields.some(({ isSecret }) => isSecret) && fields.every(({ route }) => route === undefined);
}

/** How likely it is that the request is mainly about this record. */
function prominence(
  { field, domain }: Placed,
  all: readonly Placed[],
  kindOf: (domain: KeyDomain) => KeyedKind,
): number {
  const { route } = kindOf(domain.aliasOf ?? domain);
  if (field.issuedAt) return isCredential(domain) ? 90 : 100;
  if (isCredential(domain)) return 0;
  if (field.uses.size < 0.5 * Math.min(field.operation.events.length, 200)) return 1;
  const isParent = all.some((other) => other.domain.within === domain);
  const novelty = Math.max(...all.filter((other) => other.domain === domain).map((other) => other.novelty));
  if (field.route === undefined) {
    const isMadeHere = route !== undefined && route === routeOf(field.operation.type);
    return isMadeHere ? 80 : 10 + 5 * novelty - 6 * Number(isParent) - domain.fields.length / 1000;
  }
  const isReference = field.route !== route && field.route.includes('{}') && !isMadeUnder(field, domain);
  return isReference ? 20 : 30 + Number(lastName(field.path));
}

/** Operations that name no record may still share one: the settings at a route, or the service's own counters. */
function addSingletons(operations: readonly MinedOperation[], unique: (name: string) => string): KeyedKind[] {
  const keyless = operations.filter(({ targets }) => targets.every(({ isCredential: isToken }) => isToken));
  const groups = [...groupBy(keyless, ({ type }) => routeOf(type) ?? '')].filter(
    ([, own]) =>
      own.some(({ intent }) => intent !== 'read') &&
      own.some(({ intent }) => intent === 'read' || intent === undefined),
  );
  return groups.flatMap(([route, own]) => {
    // Whoever logs out is about their session, not about something of the service's.
    const members = own.filter(
      ({ targets, intent }) => targets.length === 0 || (own.length > 1 && intent !== undefined && intent !== 'remove'),
    );
    if (members.length === 0 || (members.length === 1 && members[0]?.intent === 'read')) return [];
    const name = unique(nounsOf(lastName(route)).join(' ') || 'service');
    for (const operation of members) operation.targets.unshift({ kind: name, isAddressed: false });
    return [{ name, within: undefined, route, aliases: [], isSingleton: true }];
  });
}

/** Gives each event its subjects' keys. A second key stands for the record that was last written with it. */
function resolveKeys({ events, reader }: Trace, kinds: readonly KeyedKind[]): void {
  const owners = new Map<string, string>();
  const aliases = kinds.flatMap(({ name, aliases: own }) =>
    own.flatMap(({ field, writers }) => writers.map((writer) => ({ name, field, writer }))),
  );
  const writersOf = groupBy(aliases, ({ writer }) => writer.operation);
  for (const event of events) {
    const { targets } = event.operation;
    const subjects: Subject[] = [];
    const resolve = (at: number): Subject => {
      const target = targets[at] as MinedTarget;
      let key = keyIn(event, target);
      if (target.by !== undefined && key !== undefined) {
        const alias = `${event.run} ${target.kind} ${target.by} ${key}`;
        if (!owners.has(alias) && !event.outcome.refusal) owners.set(alias, shownKey(event, reader) ?? key);
        key = owners.get(alias);
      }
      const storedKey = storedKeyOf(key, target.within === undefined ? undefined : resolve(target.within));
      return { key, storedKey, before: undefined, after: undefined };
    };
    for (const at of targets.keys()) subjects.push(resolve(at));
    event.scope.subjects = subjects;
    for (const { name, field, writer } of event.outcome.refusal ? [] : (writersOf.get(event.operation) ?? [])) {
      const value = keyIn(event, { kind: name, path: writer.path, issuedAt: writer.issuedAt });
      const key = subjects[targets.findIndex(({ kind }) => kind === name)]?.storedKey;
      if (key !== undefined) owners.set(`${event.run} ${name} ${field} ${value}`, key);
    }
  }
}

/** A record from before the recording may tell its key only in the reply that finds it. */
function shownKey({ response }: Event, reader: Trace['reader']): string | undefined {
  return reader.dataCells(response, 'server').find(({ path, role }) => role !== 'secret' && isIdentifierName(path))
    ?.text;
}

function keyIn(event: Event, target: MinedTarget): string | undefined {
  if (!target.issuedAt) return requestedKey(event.operation.type, target, event);
  return event.outcome.refusal ? undefined : issuedKeyIn(event.response, target.issuedAt);
}
