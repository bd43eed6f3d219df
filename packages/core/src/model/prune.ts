import { HIDDEN, NOTHING, PARENT, withRecordValue } from '../rules/value.js';
import type { StoredRecord } from '../state/state.js';
import { ABSENT, type DefaultModel, type Effect, type Kind, PRESENT } from './default-model.js';

interface PlacedEffect {
  readonly effect: Effect;
  readonly requestType: string;
  readonly outcome: string;
}

/** Drops the hidden fields and the states that were kept in case a rule would need them, and that none does. */
export function pruneUnused(model: DefaultModel): void {
  const outcomes = model.operations.flatMap((operation) => operation.outcomes);
  const readers = JSON.stringify([
    model.operations.map(({ targets, guards }) => [targets, guards]),
    outcomes.map(({ response, queries, effects }) => [
      response,
      queries,
      effects.map(({ writes }) => writes.map(({ source }) => source)),
    ]),
  ]);
  for (const kind of model.kinds) {
    const effects = model.operations.flatMap(({ requestType, targets, outcomes: own }) =>
      own.flatMap(({ name, effects: all }) =>
        all
          .filter(({ target }) => targets[target]?.kind === kind.name)
          .map((effect) => ({ effect, requestType, outcome: name })),
      ),
    );
    pruneFields(
      model,
      kind,
      effects,
      (field) => field.startsWith(HIDDEN) && field !== PARENT && !readers.includes(JSON.stringify(field)),
    );
    pruneStates(model, kind, effects);
  }
  for (const outcome of outcomes) {
    outcome.effects = outcome.effects.filter(
      (it) => it.becomes !== undefined || it.renameTo !== undefined || it.copy || it.writes.length > 0,
    );
  }
}

function changeRecords(
  model: DefaultModel,
  kind: Kind,
  change: (record: StoredRecord) => StoredRecord | undefined,
): void {
  model.seed = model.seed.flatMap((record) => (record.kind === kind.name ? (change(record) ?? []) : record));
  kind.assumed &&= change(kind.assumed);
}

function pruneFields(
  model: DefaultModel,
  kind: Kind,
  effects: readonly PlacedEffect[],
  isUnused: (field: string) => boolean,
): void {
  const unused = kind.fields.filter(isUnused);
  kind.fields = kind.fields.filter((field) => !unused.includes(field));
  for (const { effect } of effects) effect.writes = effect.writes.filter(({ path }) => !unused.includes(path));
  changeRecords(model, kind, (record) => {
    const { hidden, ...shown } = unused.reduce((result, field) => withRecordValue(result, field, NOTHING), record);
    return hidden?.length ? { ...shown, hidden } : shown;
  });
}

/** A state that no guard asks about is just the record being there, or not. */
function pruneStates(model: DefaultModel, kind: Kind, effects: readonly PlacedEffect[]): void {
  const asked = model.operations.flatMap(({ targets, guards }) =>
    guards.flatMap(({ when }) =>
      when.flatMap((it) => (it.is === 'inState' && targets[it.target]?.kind === kind.name ? it.state : [])),
    ),
  );
  const gone = kind.goneStates ?? [];
  const isSingle = model.operations.some(({ targets }) =>
    targets.some((it) => it.kind === kind.name && it.path === undefined && !it.issued && it.parentOf === undefined),
  );
  const plain = (state: string): string =>
    asked.includes(state) ? state : state === ABSENT || gone.includes(state) ? ABSENT : PRESENT;
  const edges = new Map<string, Kind['edges'][number]>();
  for (const edge of kind.edges) {
    const [from, to] = [plain(edge.from), plain(edge.to)];
    const id = [from, to, edge.requestType, edge.outcome].join('\n');
    edges.set(id, { ...edge, from, to, count: edge.count + (edges.get(id)?.count ?? 0) });
  }
  kind.edges = [...edges.values()];
  kind.goneStates = gone.some((state) => asked.includes(state))
    ? gone.filter((state) => asked.includes(state))
    : undefined;
  for (const { effect, requestType, outcome } of effects) {
    if (effect.becomes === undefined || kind.edges.length === 0) continue;
    const moves = kind.edges.some(
      (edge) => edge.requestType === requestType && edge.outcome === outcome && edge.from !== edge.to,
    );
    // The one record of a service is made by whichever write comes first.
    effect.becomes = moves || isSingle ? plain(effect.becomes) : undefined;
  }
  changeRecords(model, kind, ({ state, ...record }) => {
    if (state !== undefined && asked.includes(state)) return { ...record, state };
    return record.gone ? undefined : record;
  });
}
