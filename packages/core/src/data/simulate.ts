import { applyEffects, changesOf, type Kinds } from '../emulator/effects.js';
import { scopeFor } from '../emulator/situation.js';
import { locateSubjects, parentOf, storedKeyOf } from '../emulator/subjects.js';
import { entryOf, groupBy } from '../formats/collections.js';
import { History } from '../mining/history.js';
import type { Event, Trace } from '../mining/trace.js';
import type { Correction } from '../model/default-model.js';
import { canonical, recordValue, withRecordValue } from '../rules/value.js';
import { MemoryState } from '../state/memory-state.js';
import type { Change, StateView, StoredRecord } from '../state/state.js';
import type { Touch } from '../states/touches.js';
import type { RecordType } from './record-type.js';
import type { Seed } from './seeds.js';
import { readColumn, type View } from './views.js';

/** A touch that shows its record. */
export interface Sighting {
  readonly touch: Touch;
  readonly view: View;
}

export function sightingsOf(types: readonly RecordType[]): Map<Event, Sighting[]> {
  const sightings = new Map<Event, Sighting[]>();
  for (const { views, touches } of types) {
    for (const [part, view] of views) {
      for (const touch of touches.get(part) ?? []) entryOf(sightings, touch.event, () => []).push({ touch, view });
    }
  }
  return sightings;
}

/** Where the record differs from what was seen of it. */
export function correctionsOf(record: StoredRecord, { touch, view }: Sighting): Correction[] {
  const corrections: Correction[] = [];
  for (const [path, column] of view.columns) {
    const [value, stored] = [readColumn(touch, column), recordValue(record, path)];
    const differs = column.listing ? stored.length === 0 : canonical(value) !== canonical(stored);
    if (differs) corrections.push({ path, value });
  }
  return corrections;
}

function correctedRecord(record: StoredRecord, sighting: Sighting): StoredRecord {
  return correctionsOf(record, sighting).reduce(
    (result, { path, value }) => withRecordValue(result, path, value),
    record,
  );
}

/**
 * Runs the recorded outcomes through their effects, correcting each record whenever a reply shows it. Afterwards each
 * event's scope holds its records and the state that it met. Returns the state that each event left.
 */
export function simulate(
  trace: Trace,
  types: readonly RecordType[],
  kinds: Kinds,
  seeds: readonly Seed[],
): (event: Event) => StateView {
  const sightings = sightingsOf(types);
  const seedsByRun = groupBy(seeds, ({ run }) => run);
  const runs = new Map<string, { state: MemoryState; history: History }>();
  for (const event of trace.events) {
    const { state, history } = entryOf(runs, event.run, () => {
      const records = (seedsByRun.get(event.run) ?? []).map(({ known }) => known);
      const fresh = new History();
      fresh.note(
        -1,
        records.map((record) => ({ op: 'put', record })),
      );
      return { state: MemoryState.of(records), history: fresh };
    });
    const { type, targets } = event.operation;
    const scope = scopeFor(event.request, {
      state,
      session: event.scope.session,
      now: event.scope.now,
      random: event.scope.random,
    });
    locateSubjects(type, targets, scope);
    targets.forEach((target, at) => {
      const subject = scope.subjects[at];
      if (!target.issued || !subject) return;
      subject.key = event.scope.subjects[at]?.key;
      subject.storedKey = storedKeyOf(subject.key, parentOf(target, scope));
    });
    applyEffects(event.outcome.effects, targets, kinds, scope);

    const seen = sightings.get(event) ?? [];
    for (const sighting of seen) {
      const subject = scope.subjects[sighting.touch.part.target ?? -1];
      if (subject?.after) subject.after = correctedRecord(subject.after, sighting);
      else if (subject?.before) subject.before = correctedRecord(subject.before, sighting);
    }
    const changes: Change[] = changesOf(targets, kinds, scope);
    state.apply(changes);
    for (const sighting of seen) {
      const listed = sighting.touch.item && state.get(sighting.touch.part.kind.name, sighting.touch.storedKey);
      const record = listed && !listed.gone && correctedRecord(listed, sighting);
      if (!record || record === listed) continue;
      changes.push({ op: 'put', record });
      state.apply([{ op: 'put', record }]);
    }
    history.note(event.index + 1, changes);
    scope.state = history.at(event.index);
    event.scope = scope;
  }
  return (event) => (runs.get(event.run) as { history: History }).history.at(event.index + 1);
}
