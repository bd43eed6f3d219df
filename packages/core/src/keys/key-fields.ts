import { entryOf, groupBy } from '../formats/collections.js';
import { parameterValue, type RequestType } from '../formats/request-type.js';
import { childrenOf, type Message } from '../message/message.js';
import { childPath, lastName, parentPath } from '../message/path.js';
import { textsIn } from '../mining/cells.js';
import {
  isDistinctive,
  isFlag,
  isIdentifierName,
  isSecretName,
  nounsOf,
  soundsLikeReading,
  soundsLikeRemoval,
} from '../mining/lexicon.js';
import { countOf, tally } from '../mining/tally.js';
import type { Event, IssuedAt, MinedOperation, Trace } from '../mining/trace.js';
import { parseTime } from '../rules/time-format.js';
import { itemsOf, textOf, valueAt } from '../rules/value.js';

/** A field of one operation that might hold a key: in its requests, or new in its responses. */
export interface KeyField {
  readonly operation: MinedOperation;
  readonly path: string;
  readonly issuedAt: IssuedAt | undefined;
  /** For a parameter of a route: the route before it, such as `things/{}/parts`. */
  readonly route: string | undefined;
  /** It, or another field of its domain, holds a password or a token. */
  isSecret: boolean;
  readonly uses: Map<Event, string>;
  readonly values: Set<string>;
}

/** What the events of the window said, for comparing them with each other. */
export interface Evidence {
  readonly window: readonly Event[];
  readonly fields: readonly KeyField[];
  /** The distinctive texts of an event that are not common to many. */
  readonly contentOf: ReadonlyMap<Event, Content>;
  /** Texts that some response listed as bare items. */
  readonly listedBare: ReadonlySet<string>;
  /** By operation, then by the name of the item's field. */
  readonly listedInside: ReadonlyMap<MinedOperation, ReadonlyMap<string, ReadonlySet<string>>>;
}

export interface Content {
  readonly asked: readonly string[];
  /** In the response but not in the request, outside lists of records. */
  readonly shown: readonly string[];
}

const LONGEST_KEY = 2048;
const AMOUNT = /^-?\d{1,9}\.\d{1,4}$/;

/** The literals and parameters of a route, up to `length` of them. Commands have no routes. */
export function routeOf({ positions, keywords }: RequestType, length = positions?.length ?? 0): string | undefined {
  if (!positions?.under) return undefined;
  return Array.from({ length }, (_, at) => keywords[childPath(positions.under, String(at))] ?? '{}').join('/');
}

export function issuedKeyIn(response: Message | undefined, { path, inLink }: IssuedAt): string | undefined {
  const text = textOf(valueAt(response ?? [], path));
  if (!inLink || text === undefined) return text === '' || text === 'null' ? undefined : text;
  const segment = /\/([^/?#]+)\/?$/.exec(text)?.[1];
  try {
    return segment && decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** A field that goes round a few values, of the many that the other has, is a setting that meets them by chance. */
export function isSettingBeside(
  { path, route, issuedAt, uses, values }: KeyField,
  others: ReadonlySet<string>,
): boolean {
  const isPlain = route === undefined && !issuedAt && !isIdentifierName(path);
  return isPlain && uses.size >= 5 * values.size && others.size >= 10 * values.size;
}

/** The words that say what a field identifies: its own, or those of its surroundings if it has none. */
export function nounsOfField({ operation, path, route }: KeyField): string[] {
  const lastLiteral = (full: string): string => full.split('/').findLast((part) => part !== '{}') ?? '';
  if (route !== undefined) return nounsOf(lastLiteral(route));
  if (/^\d+$/.test(path)) return ['key'];
  const own = nounsOf(lastName(path));
  if (own.length > 0) return own;
  const parent = nounsOf(lastName(parentPath(path)));
  return parent.length > 0 && parentPath(path).includes('/')
    ? parent
    : nounsOf(lastLiteral(operation.type.name.replace(/^\S+ /, '')));
}

export function gatherEvidence(trace: Trace, window: readonly Event[]): Evidence {
  const fields = new Map<MinedOperation, Map<string, KeyField>>();
  const contentOf = new Map<Event, Content>();
  const listedBare = new Set<string>();
  const listedInside = new Map<MinedOperation, Map<string, Set<string>>>();

  function note(event: Event, path: string, text: string, isSecret: boolean, issuedAt?: IssuedAt): void {
    const { operation } = event;
    const isParameter = !issuedAt && operation.type.parameters.includes(path);
    const field = entryOf(
      entryOf(fields, operation, () => new Map()),
      `${issuedAt?.inLink} ${path}`,
      () => ({
        operation,
        path,
        issuedAt,
        route: isParameter ? routeOf(operation.type, Number(lastName(path))) : undefined,
        isSecret: isSecret || isSecretName(path),
        uses: new Map(),
        values: new Set<string>(),
      }),
    );
    field.uses.set(event, text);
    field.values.add(text);
  }

  for (const event of window) {
    const { type, intent } = event.operation;
    const requested = trace.reader.dataCells(event.request, 'client');
    const asked = textsIn(requested);
    for (const { path, text, role } of requested) {
      if (!text || !couldBeKey(text)) continue;
      const value = parameterValue(type, path, text);
      note(event, path, value, role === 'secret');
      if (value !== text) asked.push(value);
    }
    const mayIssue =
      !event.outcome.refusal &&
      (intent === undefined || intent === 'replace') &&
      !soundsLikeReading(intent === undefined && !type.name.includes('/') ? type.name : '');
    const shown: string[] = [];
    for (const { path, text, role, value, isList } of trace.reader.dataCells(event.response, 'server')) {
      for (const item of isList ? itemsOf(value) : []) {
        if (typeof item.value === 'string') listedBare.add(item.value) && shown.push(item.value);
        for (const part of childrenOf(item))
          if (typeof part.value === 'string')
            entryOf(
              entryOf(listedInside, event.operation, () => new Map()),
              part.name,
              () => new Set(),
            ).add(part.value);
      }
      if (!text) continue;
      shown.push(text);
      if (!mayIssue || !couldBeKey(text) || AMOUNT.test(text) || parseTime(text)?.bare === false) continue;
      for (const issuedAt of [
        { path, inLink: false },
        ...(/^(\w+:\/)?\//.test(text) ? [{ path, inLink: true }] : []),
      ]) {
        const key = issuedKeyIn(event.response, issuedAt);
        if (key !== undefined) note(event, path, key, role === 'secret', issuedAt);
      }
    }
    contentOf.set(event, {
      asked: asked.filter(isDistinctive),
      shown: shown.filter((text) => isDistinctive(text) && !asked.includes(text)),
    });
  }

  const all = [...fields.values()].flatMap((own) => [...own.values()]);
  const requestFields = groupBy(
    all.filter(({ issuedAt }) => !issuedAt),
    ({ operation }) => operation,
  );
  const removals = removalsOf(all);
  const candidates = all.filter(
    (field) => !field.issuedAt || isNewEachTime(field, requestFields.get(field.operation) ?? [], removals),
  );
  return { window, fields: candidates, contentOf: withoutCommonplaces(contentOf), listedBare, listedInside };
}

function couldBeKey(text: string): boolean {
  return text.length <= LONGEST_KEY && text !== 'null' && (!isFlag(text) || /\d/.test(text));
}

/** For each value, the accepted requests that seem to remove what it names. */
function removalsOf(fields: readonly KeyField[]): Map<string, Event[]> {
  const removals = new Map<string, Event[]>();
  for (const { operation, issuedAt, uses } of fields) {
    if (issuedAt || !(operation.intent === 'remove' || soundsLikeRemoval(operation.type.name))) continue;
    for (const [event, text] of uses) if (!event.outcome.refusal) entryOf(removals, text, () => []).push(event);
  }
  return removals;
}

/** An issued key differs from one reply to the next, and does not just repeat a field of the request. */
function isNewEachTime(
  { uses, values }: KeyField,
  requested: readonly KeyField[],
  removals: ReadonlyMap<string, readonly Event[]>,
): boolean {
  // A key may be new only under its parent, and may be issued again once its record is gone.
  const timesRemoved = (text: string, { index }: Event): number =>
    countOf(removals.get(text) ?? [], (it) => it.index < index);
  const parents = requested.filter(({ route }) => route !== undefined);
  const distinct = new Set(
    [...uses].map(([event, text]) =>
      [event.run, text, timesRemoved(text, event), ...parents.map((it) => it.uses.get(event))].join(' '),
    ),
  ).size;
  if (distinct < 0.6 * uses.size || (uses.size > 2 && values.size === 1)) return false;
  const [only = ''] = values;
  // One small number may equal a quantity by chance.
  if (uses.size === 1 && !isDistinctive(only))
    return !requested.some(({ path, values: asked }) => asked.has(only) && isIdentifierName(path));
  return !requested.some((field) => countOf(uses, ([event, text]) => field.uses.get(event) === text) > 0.8 * uses.size);
}

/** Fixed wording, such as `OK`, ties every event to every other. */
function withoutCommonplaces(contentOf: ReadonlyMap<Event, Content>): Map<Event, Content> {
  const sent = new Set([...contentOf.values()].flatMap(({ asked }) => asked));
  const counts = tally([...contentOf.values()].flatMap(({ asked, shown }) => [...new Set([...asked, ...shown])]));
  const isTelling = (text: string): boolean =>
    (counts.get(text) ?? 0) <= Math.max(sent.has(text) ? 12 : 3, contentOf.size / 12);
  return new Map(
    [...contentOf].map(([event, { asked, shown }]) => [
      event,
      { asked: asked.filter(isTelling), shown: shown.filter(isTelling) },
    ]),
  );
}
