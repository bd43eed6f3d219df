import type { Listing } from '../keys/listings.js';
import { forEachLeaf } from '../message/message.js';
import { childPath, lastName, splitPath } from '../message/path.js';
import { shareOf } from '../mining/tally.js';
import type { MinedOutcome } from '../mining/trace.js';
import type { Kind } from '../model/default-model.js';
import type { MinedQuery } from '../queries/mine-query.js';
import type { MinedResponse } from '../responses/mine-response.js';
import { sourcesIn } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { HIDDEN, textOf } from '../rules/value.js';
import type { Part } from '../states/touches.js';
import { addFields, type RecordType } from './record-type.js';
import type { Seed } from './seeds.js';
import { type Column, readColumn } from './views.js';

export interface Round {
  readonly kinds: Map<string, Kind>;
  readonly seeds: readonly Seed[];
  readonly queries: readonly MinedQuery[];
  readonly responses: ReadonlyMap<MinedOutcome, MinedResponse>;
}

/** A list under a record that no filter explains is that record's own set of members. */
export function storeMembers(listing: Listing, types: readonly RecordType[]): boolean {
  const [target] = listing.outcome.operation.targets;
  const owner = types.find(({ kind }) => kind.name === target?.kind);
  const part = owner?.cycle.parts.find((it) => it.outcome === listing.outcome && it.target === 0);
  if (!owner || !part || target?.isCredential || owner.kind.isSingleton || listing.kind.within !== undefined)
    return false;
  const field = HIDDEN + childPath('', `${listing.kind.name} keys in ${lastName(listing.path)}`);
  const column: Column = { path: listing.path, isList: true, listing };
  const view = owner.views.get(part) ?? {
    anchor: '',
    prefix: '',
    isRead: part.outcome.operation.intent === 'read',
    mayBeAction: false,
    passed: [],
    offered: new Map(),
    columns: new Map(),
    earlier: new Map(),
    keyField: undefined,
  };
  view.offered.set(field, column);
  owner.views.set(part, view);
  addFields(owner, [field]);
  return true;
}

/** What only the replies to writes show, and nothing explains, may be a field that no read shows. */
export function promoteUnexplained(type: RecordType, { responses }: Round): boolean {
  const missed = [...type.views].flatMap(([part, { offered, columns, earlier }]) => {
    if (part.listing || (type.touches.get(part)?.length ?? 0) < 2 || part.outcome.operation.targets[0]?.issued)
      return [];
    const { unexplained = [], slots } = responses.get(part.outcome) ?? {};
    const isGuessed = (path: string): boolean =>
      unexplained.some((it) => it === path || it === `${path}/#`) || isCounted(slots, path);
    const guessed = [...offered].filter(
      ([, column]) => ![...columns.values()].includes(column) && isGuessed(column.path),
    );
    return guessed.flatMap(([field, column]) => {
      if (!showsOldValue(column, part, type)) return type.fields.has(field) ? [] : [field];
      const hidden = HIDDEN + childPath('', `${lastName(field)} in ${part.outcome.operation.type.name}`);
      earlier.set(hidden, column);
      type.fields.add(hidden);
      return [hidden];
    });
  });
  if (missed.length > 0) addFields(type, missed);
  return missed.length > 0;
}

/** True if the column mostly repeats what the same operation was last sent about the record. */
function showsOldValue(column: Column, part: Part, { lives }: RecordType): boolean {
  const verdicts = lives.all.flatMap(({ touches }) => {
    const own = touches.filter(
      (touch) => touch.part.outcome.operation === part.outcome.operation && !touch.part.outcome.refusal,
    );
    return own.slice(1).flatMap((touch, at) => {
      const sent: string[] = [];
      forEachLeaf(own[at]?.event.request ?? [], (text) => sent.push(text));
      return touch.part === part ? [sent.includes(textOf(readColumn(touch, column)) ?? '')] : [];
    });
  });
  return shareOf(verdicts, Boolean) > 0.7;
}

/** A reply that shows a field plus or minus an amount is showing that field's new total. */
export function placeTotals(type: RecordType, { responses }: Round): boolean {
  let isChanged = false;
  for (const [part, { offered, columns, isRead }] of type.views) {
    for (const [name, column] of isRead || part.listing ? [] : [...offered]) {
      const source = slotAt(responses.get(part.outcome)?.slots, column.path)?.source;
      const sum = source?.from === 'spelled' ? source.of : source;
      const total =
        sum?.from === 'plus' || sum?.from === 'minus'
          ? [sum.left, sum.right].find((it) => it.from === 'record' && it.target === 0)
          : undefined;
      if (total?.from !== 'record' || columns.has(total.path) || offered.has(total.path)) continue;
      offered.delete(name);
      offered.set(total.path, column);
      isChanged = true;
    }
  }
  if (isChanged) addFields(type, []);
  return isChanged;
}

function slotAt(slots: MinedResponse['slots'], path: string): Slot | undefined {
  return splitPath(path).reduce<Slot | undefined>((slot, name) => slot?.children?.find((it) => it.name === name), {
    name: '',
    children: slots,
  });
}

function isCounted(slots: MinedResponse['slots'], path: string): boolean {
  return slotAt(slots, path)?.source?.from === 'serial';
}

/** True if a write fell back on recorded values although the request names another record that might hold them. */
export function hasMadeUpWrites({ rules }: RecordType): boolean {
  return [...rules.values()].some((own) =>
    [...own].some(
      ([part, rule]) =>
        part.outcome.operation.targets.length > 1 &&
        [...sourcesIn(rule)].some(({ from }) => from === 'drawn' || from === 'random' || from === 'constant'),
    ),
  );
}
