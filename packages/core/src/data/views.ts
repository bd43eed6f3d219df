import { entryOf, groupBy, increment, spread } from '../formats/collections.js';
import { routeOf } from '../keys/key-fields.js';
import { keyOfItem, type Listing } from '../keys/listings.js';
import { childrenOf, listOf } from '../message/message.js';
import { childPath, concatPaths, lastName, parentPath, pathBelow } from '../message/path.js';
import { type Cell, textsIn } from '../mining/cells.js';
import { isIdentifierName, sameName, soundsLikeReading, soundsLikeSuccess } from '../mining/lexicon.js';
import { bestBy, countOf, shareOf } from '../mining/tally.js';
import { type Event, type Trace, windowOf } from '../mining/trace.js';
import { canonical, HIDDEN, itemsOf, leaf, textOf, type Value, valueAt } from '../rules/value.js';
import type { Part, Touch } from '../states/touches.js';
import { valuesIn, wordingAround } from './text-pieces.js';

/** How a response, or an item in it, shows a record. */
export interface View {
  /** The container that stands for the record. */
  readonly anchor: string;
  /** Where in the record that container's fields belong: the top, unless it is a resource of its own below it. */
  readonly prefix: string;
  /** It only shows the record, and so is the best witness of which fields that has. */
  isRead: boolean;
  /** Neither the protocol nor its name says that it is a read. */
  readonly mayBeAction: boolean;
  /** Every field that it seems to show, by path in the record. */
  readonly offered: Map<string, Column>;
  /** Names under which it only repeats the request, or reports success. */
  readonly passed: readonly string[];
  /** The fields that it does show. */
  readonly columns: Map<string, Column>;
  /** Those that it shows as they were before the request. */
  readonly earlier: Map<string, Column>;
  /** The field that repeats the key. */
  readonly keyField: string | undefined;
}

export interface Column {
  readonly path: string;
  readonly isList: boolean;
  /** The field is a set of keys, and the response shows their records. */
  readonly listing?: Listing;
  /** The field is one of several values inside a sentence. */
  readonly inside?: { readonly wording: readonly string[]; readonly at: number };
}

const SAMPLE = 150;

export function readColumn({ event, item }: Touch, { path, listing, inside }: Column): Value {
  const value = valueAt(item ? childrenOf(item) : (event.response ?? []), path);
  if (inside) {
    const text = valuesIn(textOf(value) ?? '', inside.wording)?.[inside.at];
    return text === undefined ? [] : leaf(text);
  }
  return listing
    ? [
        listOf(
          '',
          itemsOf(value).map((member) => keyOfItem(member, listing) ?? ''),
        ),
      ]
    : value;
}

/** Cells that are the same in the replies of nearly all outcomes, such as a content type. */
function envelopeOf({ operations, reader }: Trace): Set<string> {
  const values = new Map<string, Map<string, number>>();
  const replies = operations
    .flatMap(({ outcomes }) => outcomes.flatMap(({ events }) => spread(events, 3)))
    .map(({ response }) => reader.dataCells(response, 'server'))
    .filter((cells) => cells.length > 1);
  for (const cells of replies)
    for (const { path, value } of cells)
      increment(
        entryOf(values, path, () => new Map()),
        canonical(value),
      );
  const requests = operations
    .flatMap(({ events }) => spread(events, 3))
    .map(({ request }) => reader.dataCells(request, 'client'));
  // What every request of several operations says, such as a version, is no data of the client's.
  const isInEvery = (path: string): boolean =>
    operations.length >= 3 && requests.every((cells) => cells.some((cell) => cell.path === path));
  const sent = new Set(requests.flat().map(({ path }) => lastName(path)));
  const isEnvelope = ([path, counts]: [string, Map<string, number>]): boolean =>
    counts.size <= 3 &&
    (!sent.has(lastName(path)) || (counts.size === 1 && isInEvery(path))) &&
    !isIdentifierName(path) &&
    [...counts.values()].reduce((sum, count) => sum + count) >= 0.9 * replies.length &&
    Math.max(...counts.values()) >= 0.6 * replies.length;
  return new Set([...values].filter(isEnvelope).map(([path]) => path));
}

export interface ViewContext {
  readonly trace: Trace;
  readonly envelope: ReadonlySet<string>;
  readonly listings: readonly Listing[];
  /** The names of the fields in which refusals differ from other replies. */
  readonly results: ReadonlySet<string>;
  /** Texts that clients sent. */
  readonly sent: ReadonlySet<string>;
}

export function viewContextOf(trace: Trace, listings: readonly Listing[]): ViewContext {
  const refusals = trace.operations.flatMap(({ outcomes }) => outcomes.filter(({ refusal }) => refusal));
  const results = refusals
    .flatMap(({ events }) => trace.reader.dataCells(events[0]?.response, 'server'))
    .map(({ path }) => lastName(path));
  const sent = windowOf(trace).flatMap(({ request }) => textsIn(trace.reader.dataCells(request, 'client')));
  return { trace, listings, envelope: envelopeOf(trace), results: new Set(results), sent: new Set(sent) };
}

export function viewOf(part: Part, all: readonly Touch[], context: ViewContext): View | undefined {
  const { trace, envelope, listings } = context;
  if ((part.target ?? 0) !== 0 || part.outcome.refusal || part.listing?.keyPath === '') return undefined;
  const touches = spread(all, SAMPLE);
  const lists = part.listing ? [] : listings.filter(({ outcome }) => outcome === part.outcome).map(({ path }) => path);
  const samples = touches.map(({ event, item }) =>
    item && part.listing
      ? trace.reader.itemCells(item, part.listing.path)
      : trace.reader.dataCells(event.response, 'server').filter(({ path }) => !lists.includes(path)),
  );
  const cells = groupBy(samples.flat(), ({ path }) => path);
  const echoes = [...cells]
    .filter(([, own]) => own.length >= 0.9 * touches.length)
    .map(([path]) => path)
    .filter((path) => echoesKey(path, touches, samples, part));
  const anchor = part.listing
    ? ''
    : anchorOf(
        [...cells.keys()].filter((path) => !envelope.has(path)),
        echoes,
        [...cells.keys()],
      );
  if (lists.length > 0 && (anchor === undefined || !echoes.some((path) => parentPath(path) === anchor)))
    return undefined;
  if (anchor === undefined) return undefined;
  const keyPath =
    part.listing?.keyPath ??
    bestBy(
      echoes.filter((path) => parentPath(path) === anchor),
      (path) => Number(isIdentifierName(path)) + Number(/^_?id$/i.test(lastName(path))),
    ) ??
    echoes.find((path) => isIdentifierName(path) && anchor !== '' && parentPath(parentPath(path)) === anchor);
  const prefix = keyPath === undefined && !part.listing ? subResourceOf(part) : '';
  const offered = new Map<string, Column>();
  const passed: string[] = [];
  const reads = isRead(part, touches, context);
  const isSentBack = (path: string): boolean => touches.every(({ event }) => valueAt(event.request, path).length > 0);
  // A read that repeats its request, or any reply that reports its own success, says nothing of the record.
  const isPassedThrough = (path: string): boolean =>
    part.outcome.results.includes(path) ||
    (!isCalledRead(part) && cells.get(path)?.every(({ text, value }) => text === '' && !value[0]?.type) === true) ||
    (context.results.has(lastName(path)) &&
      new Set(cells.get(path)?.map(({ text }) => text)).size === 1 &&
      soundsLikeSuccess(path, cells.get(path)?.[0]?.text ?? '')) ||
    (reads &&
      !part.listing &&
      touches.every(({ event }, at) =>
        isEchoed(
          samples[at]?.find((cell) => cell.path === path),
          event,
          trace,
        ),
      ));
  for (const [path, own] of cells) {
    const below = pathBelow(anchor, path);
    // A list beside the record, in a reply about that record alone, belongs to it too.
    if (
      below === undefined &&
      reads &&
      keyPath !== undefined &&
      !envelope.has(path) &&
      own.some(({ isList }) => isList)
    )
      offered.set(HIDDEN + childPath('', `${lastName(parentPath(path))} ${lastName(path)}`), { path, isList: true });
    if (below === undefined || (!part.listing && envelope.has(path) && (anchor === '' || isSentBack(path)))) continue;
    if (path !== keyPath && isPassedThrough(path)) {
      passed.push(concatPaths(prefix, below));
      continue;
    }
    const texts = own.flatMap(({ text }) => text ?? []);
    const wording =
      reads && texts.length === touches.length && !texts.some((text) => context.sent.has(text))
        ? wordingAround(texts)
        : undefined;
    if (!wording) offered.set(concatPaths(prefix, below), { path, isList: own.some(({ isList }) => isList) });
    for (let at = 0; wording && at < wording.length - 1; at++) {
      offered.set(`${HIDDEN}${lastName(path)} ${at + 1}`, { path, isList: false, inside: { wording, at } });
    }
  }
  dropEmptyParents(offered, cells, lists);
  const keyField = keyPath === undefined || part.listing?.inLink ? undefined : pathBelow(anchor, keyPath);
  return {
    anchor,
    prefix,
    isRead: reads,
    mayBeAction: !isCalledRead(part),
    passed,
    offered,
    columns: new Map(),
    earlier: new Map(),
    keyField,
  };
}

function isEchoed(cell: Cell | undefined, { request, operation }: Event, { reader }: Trace): boolean {
  const isKey = (path: string): boolean =>
    operation.targets.some((target) => target.path === path) || operation.type.parameters.includes(path);
  return (
    cell?.text !== undefined &&
    reader
      .dataCells(request, 'client')
      .some(({ path, text }) => text === cell.text && sameName(path, cell.path) && !isKey(path))
  );
}

function echoesKey(
  path: string,
  touches: readonly Touch[],
  samples: readonly Cell[][],
  { renameTo, kind }: Part,
): boolean {
  const keyOf = ({ key, event }: Touch): string | undefined =>
    renameTo === undefined ? key : event.scope.subjects[renameTo]?.key;
  return (
    !kind.isSingleton &&
    countOf(
      touches.keys(),
      (at) => samples[at]?.find((cell) => cell.path === path)?.text === keyOf(touches[at] as Touch),
    ) >=
      0.9 * touches.length
  );
}

/** The container that repeats the key and holds most of the reply, or else the deepest that holds nearly all of it. */
function anchorOf(data: readonly string[], echoes: readonly string[], all: readonly string[]): string | undefined {
  const paths = data.length > 0 ? data : all;
  if (paths.length === 0 || (data.length === 0 && all.length === 1)) return undefined;
  const shareBelow = (container: string): number => shareOf(paths, (path) => pathBelow(container, path) !== undefined);
  const keyed = bestBy(
    echoes.filter((path) => shareBelow(parentPath(path)) >= 0.35),
    (path) =>
      2 * Number(isIdentifierName(path)) + path.split('/').length / 10 + Number(shareBelow(parentPath(path)) >= 0.5),
  );
  if (keyed !== undefined) return parentPath(keyed);
  let anchor = '';
  for (;;) {
    const below = paths.flatMap((path) => pathBelow(anchor, path)?.match(/^[^/]+(?=\/)/)?.[0] ?? []);
    const next = bestBy(new Set(below), (name) => shareBelow(concatPaths(anchor, name)));
    if (next === undefined || shareBelow(concatPaths(anchor, next)) < (anchor === '' ? 0.5 : 0.75)) return anchor;
    anchor = concatPaths(anchor, next);
  }
}

/** A route that goes on past the key, and can be read, is a resource of its own: `/things/{}/settings`. */
function subResourceOf({ outcome, kind }: Part): string {
  const { type, intent } = outcome.operation;
  const route = routeOf(type);
  const own = kind.route === '' ? '{}' : `${kind.route}/{}`;
  if (route === undefined || kind.route === undefined || kind.isSingleton || route === own || route === kind.route)
    return '';
  const rest = route.split('/').findLast((name) => name !== '{}') ?? '';
  return intent === undefined && route.startsWith(`${own}/`) ? '' : childPath('', `(${rest})`);
}

/** An untyped container with nothing in it reads as an empty leaf, but it is no field of its own. */
function dropEmptyParents(
  offered: Map<string, Column>,
  cells: ReadonlyMap<string, readonly Cell[]>,
  lists: readonly string[],
): void {
  const parents = new Set([...offered.keys()].map(parentPath));
  for (const [field, { path }] of offered) {
    const isParent = parents.has(field) || lists.some((list) => parentPath(list) === path);
    if (isParent && cells.get(path)?.every(({ value }) => value[0]?.value.length === 0)) offered.delete(field);
  }
}

function isCalledRead({ outcome, listing }: Part): boolean {
  const { intent, type } = outcome.operation;
  return (
    listing !== undefined ||
    intent === 'read' ||
    (intent === undefined && !type.name.includes('/') && soundsLikeReading(type.name))
  );
}

function isRead(part: Part, touches: readonly Touch[], { trace, envelope }: ViewContext): boolean {
  const { intent, type, targets } = part.outcome.operation;
  if (part.creates || part.renameTo !== undefined) return false;
  if (isCalledRead(part)) return true;
  if (intent !== undefined || part.becomes !== undefined) return false;
  const isBare = ({ event }: Touch): boolean =>
    trace.reader
      .dataCells(event.request, 'client')
      .every(({ path }) => envelope.has(path) || targets.some((target) => target.path === path));
  return !/\{\}\/[^{]/.test(type.name) && touches.every(isBare);
}
