import { spread } from '../formats/collections.js';
import { bestBy } from '../mining/tally.js';
import { evaluateText } from '../rules/evaluate.js';
import { sourcesIn } from '../rules/source.js';
import { recordValue, textOf } from '../rules/value.js';
import type { Draft } from './lend.js';

const SAMPLE = 500;
const MOST_STATUSES = 8;

/**
 * An action that is refused in some statuses is allowed in few. So a status in which it was never tried is refused too,
 * where the recorded refusal does not spell out another one.
 */
export function refuseUnmetStatuses(drafts: readonly Draft[]): void {
  const records = drafts
    .flatMap(({ mined }) => spread(mined.events, SAMPLE))
    .flatMap(({ scope }) => scope.subjects.flatMap(({ after }) => after ?? []));
  for (const { mined, guards, outcomes } of drafts) {
    const statusGuards = guards.flatMap((guard) => {
      const [condition] = guard.when;
      const outcome = outcomes.find(({ name }) => name === guard.outcome);
      if (
        guard.when.length > 1 ||
        condition?.is !== 'oneOf' ||
        condition.not ||
        condition.value.from !== 'record' ||
        !outcome?.refusal
      )
        return [];
      const fixedText = JSON.stringify(outcome.response);
      const isQuoted = [...sourcesIn(outcome.response)].some(({ from }) => from === 'record');
      return condition.values.some((value) => fixedText.includes(value))
        ? []
        : [{ condition, field: condition.value, score: guard.count + 1e6 * Number(isQuoted) }];
    });
    const best = bestBy(statusGuards, ({ score }) => score);
    if (!best) continue;
    const { condition, field } = best;
    const ofKind = records.filter(({ kind }) => kind === mined.targets[field.target]?.kind);
    const statuses = new Set(ofKind.flatMap((record) => textOf(recordValue(record, field.path)) ?? []));
    const met = new Set(mined.events.map(({ scope }) => evaluateText(field, scope)));
    if (statuses.size <= MOST_STATUSES)
      condition.values = [...condition.values, ...[...statuses].filter((status) => !met.has(status)).sort()];
  }
}
