import { HIDDEN, NOTHING, PARENT, withRecordValue } from '../rules/value.js';
import type { StoredRecord } from '../state/state.js';
import { ABSENT, type DefaultModel, PRESENT } from './default-model.js';

/** Drops the hidden fields and the states that were kept in case a rule would need them, and that none does. */
export function pruneUnused(model: DefaultModel): void {
  const outcomes = model.operations.flatMap((operation) =>
    operation.outcomes.map((outcome) => ({ ...operation, outcome })),
  );
  const readers = JSON.stringify([
    model.operations.map(({ targets, guards }) => [targets, guards]),
    outcomes.map(({ outcome }) => [
      outcome.response,
      outcome.queries,
      outcome.effects.map(({ writes }) => writes.map(({ source }) => source)),
    ]),
  ]);
  for (const kind of model.kinds) {
    const unused = kind.fields.filter(
      (field) => field.startsWith(HIDDEN) && field !== PARENT && !readers.includes(JSON.stringify(field)),
    );
    const effects = outcomes.flatMap(({ targets, outcome }) =>
      outcome.effects.filter(({ target }) => targets[target]?.kind === kind.name),
    );
    const asksForState = model.operations.some(({ targets, guards }) =>
      guards.some(({ when }) =>
        when.some((condition) => condition.is === 'inState' && targets[condition.target]?.kind === kind.name),
      ),
    );
    const plainState = (state: string): string =>
      asksForState || state === ABSENT ? state : kind.goneStates?.includes(state) ? ABSENT : PRESENT;
    const created = new Set(
      kind.edges
        .filter(({ from, to }) => plainState(from) === ABSENT && plainState(to) !== ABSENT)
        .map(({ requestType, outcome }) => `${requestType} ${outcome}`),
    );
    for (const { requestType, outcome } of outcomes) {
      for (const effect of outcome.effects.filter((it) => effects.includes(it))) {
        effect.writes = effect.writes.filter(({ path }) => !unused.includes(path));
        if (effect.becomes === undefined || asksForState) continue;
        const state = plainState(effect.becomes);
        effect.becomes =
          state === ABSENT || created.has(`${requestType} ${outcome.name}`) || effect.becomes === PRESENT
            ? state
            : undefined;
      }
      outcome.effects = outcome.effects.filter(
        (it) => it.becomes !== undefined || it.renameTo !== undefined || it.copy || it.writes.length > 0,
      );
    }
    const tidied = ({ state, ...record }: StoredRecord): StoredRecord =>
      unused.reduce<StoredRecord>(
        (result, field) => (result.hidden ? withRecordValue(result, field, NOTHING) : result),
        asksForState ? { ...record, state } : record,
      );
    model.seed = model.seed.flatMap((record) =>
      record.kind !== kind.name ? record : record.gone && !asksForState ? [] : tidied(record),
    );
    kind.assumed &&= tidied(kind.assumed);
    kind.fields = kind.fields.filter((field) => !unused.includes(field));
    const merged = new Map<string, (typeof kind.edges)[number]>();
    for (const edge of kind.edges) {
      const [from, to] = [plainState(edge.from), plainState(edge.to)];
      const id = [from, to, edge.requestType, edge.outcome].join('\n');
      merged.set(id, { ...edge, from, to, count: edge.count + (merged.get(id)?.count ?? 0) });
    }
    kind.edges = [...merged.values()];
    if (!asksForState) kind.goneStates = undefined;
  }
}
