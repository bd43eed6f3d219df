import { entryOf, groupBy, increment, spread } from '../formats/collections.js';
import type { KeyedKind } from '../keys/find-keys.js';
import { childPath, lastName } from '../message/path.js';
import { isDistinctive, isSecretName } from '../mining/lexicon.js';
import { bestBy, countOf } from '../mining/tally.js';
import type { Trace } from '../mining/trace.js';
import type { Copy } from '../model/default-model.js';
import type { Source } from '../rules/source.js';
import { canonical, HIDDEN, textOf, type Value, valueAt } from '../rules/value.js';
import { endsLife, type LifeCycle } from '../states/life-cycles.js';
import type { Lives } from '../states/lives.js';
import type { Part, Touch } from '../states/touches.js';
import { unmaskActions } from './actions.js';
import { assignColumns } from './columns.js';
import { requestPathsOf } from './copies.js';
import { type Column, readColumn, type View, type ViewContext, viewOf } from './views.js';

/** All that has been learned of one kind of record. */
export interface RecordType {
  readonly kind: KeyedKind;
  readonly cycle: LifeCycle;
  readonly lives: Lives;
  /** The touches of each part at which there was a record. */
  readonly touches: ReadonlyMap<Part, readonly Touch[]>;
  readonly views: Map<Part, View>;
  /** Request paths that repeat a hidden field, such as a password, by that field. */
  readonly repeats: Map<Part, Map<string, string>>;
  readonly fields: Set<string>;
  readonly keyField: string | undefined;
  /** By field, then by part. A part without a rule keeps the field as it is. */
  readonly rules: Map<string, Map<Part, Source>>;
  readonly copies: Map<Part, Copy>;
  /** Names that only the replies to writes show, and that are fields all the same. */
  readonly wanted: Set<string>;
}

const SAMPLE = 150;

export function recordTypeOf(cycle: LifeCycle, lives: Lives, context: ViewContext): RecordType {
  const touches = groupBy(
    lives.all.flatMap((life) => life.touches),
    ({ part }) => part,
  );
  const views = new Map<Part, View>();
  const missed = new Set(lives.misses.map(({ part }) => part));
  for (const [part, own] of touches) {
    const view = viewOf(part, own, context);
    // A fixed reply that keys without a record get too shows nothing of one.
    const isFixed = (): boolean =>
      [...(view?.offered.values() ?? [])].every(
        (column) => new Set(own.map((touch) => canonical(readColumn(touch, column)))).size === 1,
      );
    if (view && !(missed.has(part) && isFixed())) views.set(part, view);
  }
  unmaskActions(views, lives);
  const all = [...views];
  const authority = ([{ listing, creates }, { isRead, offered }]: [Part, View]): number =>
    (isRead ? (listing ? 1 : 3) : 2 * Number(creates)) + Math.tanh(offered.size / 50);
  const keyField = bestBy(
    all.filter(([{ renameTo }, view]) => renameTo === undefined && view.keyField !== undefined),
    authority,
  )?.[1].keyField;

  const type: RecordType = {
    kind: cycle.kind,
    cycle,
    lives,
    touches,
    views,
    repeats: new Map(),
    fields: new Set(),
    keyField,
    rules: new Map(),
    copies: new Map(),
    wanted: new Set(),
  };

  const shownTwice = all
    .filter(([{ creates }]) => creates)
    .map(([part, view]) => ({
      part,
      offered: view.offered,
      sent: [...requestPathsOf(touches.get(part) ?? [], context.trace)],
    }))
    .flatMap(({ part, offered, sent }) =>
      [...offered.keys()].filter(
        (field) =>
          sent.some((path) => path.endsWith(`/${field}`)) ||
          all.some(([other, view]) => other !== part && !endsLife(cycle, other) && view.offered.has(field)),
      ),
    );
  // Where reads show the record, a write may show something else, such as `true`.
  const isWrapper = (column: Column | undefined): boolean =>
    all.some(([{ listing }, { isRead, anchor }]) => isRead && !listing && anchor === column?.path);
  const isIncidental = (field: string): boolean =>
    all.some(
      ([, view]) =>
        (view.isRead && view.passed.includes(field)) ||
        isWrapper(view.offered.get(field)) ||
        (view.keyField === field && field !== keyField),
    );
  addFields(
    type,
    shownTwice.filter((field) => !isIncidental(field)),
  );
  findRepeats(type, context.trace);
  return type;
}

export function addFields(type: RecordType, added: readonly string[]): void {
  for (const field of added) type.wanted.add(field);
  assignColumns(type, type.wanted);
}

/** What the touch shows of a field once its request has been carried out; undefined if it does not show it. */
export function shownAfter({ views }: RecordType, touch: Touch, field: string): Value | undefined {
  const column = views.get(touch.part)?.columns.get(field);
  return column && readColumn(touch, column);
}

/** What the touch says that a field already held: its request by repeating it, or its reply as the old value. */
export function shownBefore({ repeats, views }: RecordType, touch: Touch, field: string): Value | undefined {
  const old = views.get(touch.part)?.earlier.get(field);
  if (old) return readColumn(touch, old);
  const path = repeats.get(touch.part)?.get(field);
  const value = path === undefined ? undefined : valueAt(touch.event.request, path);
  return value?.length === 0 ? undefined : value;
}

/** An accepted request that says again what an earlier one said of the record shows that the service kept it. */
function findRepeats(type: RecordType, { reader }: Trace): void {
  const tallies = new Map<
    Part,
    Map<string, { said: number; again: Map<string, number>; texts: Set<string>; isSecret: boolean }>
  >();
  const recordsSaying = new Map<string, number>();
  for (const { touches } of spread(type.lives.all, 4 * SAMPLE)) {
    const earlier = new Map<string, string>();
    for (const touch of touches.slice(0, SAMPLE)) {
      const { part, event } = touch;
      const shown = [...(type.views.get(part)?.columns.values() ?? [])].map((column) =>
        textOf(readColumn(touch, column)),
      );
      if (part.target === undefined || part.outcome.refusal) continue;
      const { targets } = event.operation;
      const isKey = (path: string): boolean => targets.some((target) => target.path === path);
      const cells = reader
        .dataCells(event.request, 'client')
        .filter(({ path, text }) => text !== undefined && isDistinctive(text) && !isKey(path));
      for (const { path, text, role } of part.creates ? [] : cells) {
        const tally = entryOf(
          entryOf(tallies, part, () => new Map()),
          path,
          () => ({
            said: 0,
            again: new Map(),
            texts: new Set<string>(),
            isSecret: role === 'secret' || isSecretName(path),
          }),
        );
        const first = earlier.get(text as string);
        tally.texts.add(text as string);
        if (earlier.size > 0) tally.said++;
        if (first !== undefined) tally.again.set(first, (tally.again.get(first) ?? 0) + 1);
      }
      for (const { path, text } of cells) if (!earlier.has(text as string)) earlier.set(text as string, lastName(path));
      for (const text of shown) if (text !== undefined) earlier.set(text, '');
    }
    for (const text of earlier.keys()) increment(recordsSaying, text);
  }
  for (const [part, own] of tallies) {
    for (const [path, { said, again, texts, isSecret }] of own) {
      const names = [...again].filter(([name]) => name !== '');
      const repeated = names.reduce((sum, [, count]) => sum + count, 0);
      const isShared = texts.size === 1 && [...texts].every((text) => (recordsSaying.get(text) ?? 0) >= 3);
      // Test users often share a password, whereas a key that all requests share is the caller's.
      if (isShared && !/pass|pwd|pin/i.test(lastName(path))) continue;
      const isGate = part.outcome.operation.outcomes.length > 1 && (texts.size > 1 || said < 4);
      const isRepeat = said === 0 ? isSecret && !/new/i.test(lastName(path)) : repeated >= 0.8 * said;
      if (!isRepeat || !(isGate || isSecret)) continue;
      const isOwnName = (name: string): boolean => name === lastName(path);
      const name =
        names.sort((a, b) => Number(isOwnName(b[0])) - Number(isOwnName(a[0])) || b[1] - a[1])[0]?.[0] ??
        lastName(path);
      addRepeat(type, part, HIDDEN + name, path);
    }
  }
}

function addRepeat(type: RecordType, part: Part, field: string, path: string): void {
  type.fields.add(field);
  entryOf(type.repeats, part, () => new Map()).set(field, path);
}

/** Points each look-up by a second key at the shown field that holds it, or else makes it a hidden field. */
export function placeAliases(type: RecordType, { operations }: Trace): void {
  for (const { field: hidden, writers } of type.kind.aliases) {
    const values = new Set(writers.flatMap((writer) => [...writer.values]));
    const holds = (field: string): boolean =>
      [...type.touches.values()].some((touches) => {
        const shown = spread(touches, 20).flatMap((touch) =>
          shownAfter(type, touch, field)?.length ? [canonical(shownAfter(type, touch, field) ?? [])] : [],
        );
        return countOf(shown, (text) => values.has(text)) > shown.length / 3;
      });
    const field = [...type.fields].find(holds) ?? hidden;
    type.fields.add(field);
    for (const operation of operations) {
      operation.targets = operation.targets.map((target) =>
        target.kind === type.kind.name && target.by === hidden ? { ...target, by: field } : target,
      );
    }
    for (const part of type.touches.keys()) {
      const { operation, refusal } = part.outcome;
      const target = part.target === undefined || refusal ? undefined : operation.targets[part.target];
      const writer = target && writers.find((it) => it.operation === operation);
      if (target?.by === field && target.path !== undefined) addRepeat(type, part, field, target.path);
      else if (writer?.issuedAt && field === hidden)
        type.views.get(part)?.columns.set(field, { path: writer.path, isList: false });
    }
  }
}

export function hiddenField(requestPath: string): string {
  return HIDDEN + childPath('', lastName(requestPath));
}
