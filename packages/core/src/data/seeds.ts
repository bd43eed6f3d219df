import { keyed } from '../emulator/subjects.js';
import { entryOf, spread } from '../formats/collections.js';
import { type Kind, PRESENT } from '../model/default-model.js';
import { isDecimal, scaleOf, withScale } from '../rules/decimal.js';
import type { Subject } from '../rules/scope.js';
import { compareLeaves, HIDDEN, textOf, type Value, withRecordValue } from '../rules/value.js';
import type { StoredRecord } from '../state/state.js';
import type { Life } from '../states/lives.js';
import type { Touch } from '../states/touches.js';
import { plainRules } from './finish-field.js';
import { type RecordType, shownAfter } from './record-type.js';
import { segmentsIn } from './segments.js';
import { valueBefore } from './write-proposals.js';

/** A record that was there before its run began. */
export interface Seed {
  readonly run: string;
  /** With the fields whose first values the recording reveals. */
  readonly known: StoredRecord;
  /** With a likely value in each of the others. */
  readonly complete: StoredRecord;
}

/** Works each field back from its first sighting, through the writes before that. */
export function seedsOf(type: RecordType, kind: Kind): Seed[] {
  const rules = new Map([...type.fields].map((field) => [field, plainRules(type.rules.get(field))]));
  const typical = new Map<string, Value>();
  const seeds = type.lives.all
    .filter(({ preloaded }) => preloaded !== undefined)
    .map((life) => {
      const first = life.touches[0] as Touch;
      let known = emptyRecord(life, type, kind);
      let complete = known;
      for (const field of known.gone ? [] : type.fields) {
        if (field === type.keyField) continue;
        const [segment] = segmentsIn(life, field, type);
        const value = segment && valueBefore(rules.get(field) ?? new Map(), segment.steps, segment.end);
        if (value) known = withRecordValue(known, field, spelledLike(value, segment.end));
        const likely = value
          ? spelledLike(value, segment.end)
          : (segment?.end ?? entryOf(typical, field, () => typicalValue(type, field)));
        complete = withRecordValue(complete, field, likely);
      }
      return { run: first.event.run, known, complete, first };
    });
  // Counted keys tell the order of creation; otherwise the order in which lists showed the records is the best guess.
  const isCounted =
    seeds.every(({ first }) => /^\d+$/.test(first.key)) || (kind.issued !== undefined && 'serial' in kind.issued);
  return isCounted ? seeds.sort((a, b) => compareLeaves(a.first.key, b.first.key)) : inListedOrder(seeds, type);
}

function emptyRecord({ preloaded, touches }: Life, { cycle }: RecordType, kind: Kind): StoredRecord {
  const { key, storedKey } = touches[0] as Touch;
  const state = preloaded === PRESENT ? undefined : preloaded;
  if (cycle.goneStates.includes(state ?? PRESENT))
    return { kind: kind.name, key: storedKey, fields: [], state, gone: true };
  const parents = touches.map(({ event, part }): Subject | undefined => {
    const at = event.operation.targets.findIndex((target) => target.kind === kind.parent?.kind && !target.issued);
    return part.outcome.refusal || kind.parent?.kind === kind.name ? undefined : event.scope.subjects[at];
  });
  const subject = { key, storedKey, before: undefined, after: undefined };
  return keyed(
    kind,
    { kind: kind.name, key: storedKey, fields: [], ...(state && { state }) },
    subject,
    parents.find(Boolean),
  );
}

function spelledLike(value: Value, shown: Value): Value {
  const [text, example] = [textOf(value), textOf(shown)];
  if (value === shown || text === undefined || example === undefined || !isDecimal(text) || !isDecimal(example))
    return value;
  return value.map((field) => ({ ...field, value: withScale(text, scaleOf(example)) }));
}

/** A recorded value, if records always have this field. A secret of one record is no guess for another's. */
function typicalValue(type: RecordType, field: string): Value {
  if (field.startsWith(HIDDEN)) return [];
  const shown = [...type.touches.values()]
    .flatMap((touches) => spread(touches, 10))
    .map((touch) => shownAfter(type, touch, field))
    .filter((value) => value !== undefined);
  return shown.every((value) => value.length > 0) ? (shown[0] ?? []) : [];
}

function inListedOrder<Item extends Seed & { first: Touch }>(seeds: Item[], { touches }: RecordType): Item[] {
  const lists = new Map<unknown, string[]>();
  for (const [{ listing }, own] of touches) {
    for (const { event, storedKey } of listing ? own : []) entryOf(lists, event, () => []).push(storedKey);
  }
  const places = new Map<string, number>();
  for (const keys of [...lists.values()].sort((a, b) => b.length - a.length)) {
    for (const key of keys) if (!places.has(key)) places.set(key, places.size);
  }
  return seeds.sort(
    (a, b) => (places.get(a.first.storedKey) ?? places.size) - (places.get(b.first.storedKey) ?? places.size),
  );
}
