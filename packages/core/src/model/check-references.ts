import type { DefaultModel, Operation } from './default-model.js';

/** Describes the first name or number in a model that points at nothing, so that it fails on loading and not in use. */
export function brokenReference({ operations, kinds, requestTypes }: DefaultModel): string | undefined {
  const kindNames = new Set(kinds.map(({ name }) => name));
  const typeNames = new Set(requestTypes.map(({ name }) => name));
  for (const operation of operations) {
    const problem = typeNames.has(operation.requestType)
      ? problemIn(operation, kindNames)
      : 'is not among the request types';
    if (problem) return `the operation ${JSON.stringify(operation.requestType)} ${problem}`;
  }
  return undefined;
}

function problemIn(
  { targets, guards, otherwise, outcomes, exceptions }: Operation,
  kinds: ReadonlySet<string>,
): string | undefined {
  const kind = [...targets, ...outcomes.flatMap(({ queries }) => queries)].find((it) => !kinds.has(it.kind))?.kind;
  if (kind !== undefined) return `names the unknown kind ${JSON.stringify(kind)}`;
  const turns = exceptions.flatMap((exception) => exception.turns);
  const outcome = [...guards, ...otherwise, ...turns].find(
    (it) => it.outcome !== undefined && !outcomes.some(({ name }) => name === it.outcome),
  )?.outcome;
  if (outcome !== undefined) return `names the unknown outcome ${JSON.stringify(outcome)}`;
  const numbers = [
    ...targets.map(({ within, parentOf }) => parentOf ?? within),
    ...outcomes.flatMap(({ effects }) => effects.flatMap(({ target, renameTo, under }) => [target, renameTo, under])),
    ...turns.flatMap(({ issued = [] }) => issued.map(({ target }) => target)),
  ];
  if (numbers.some((number) => number !== undefined && number >= targets.length))
    return 'refers to a target that it does not have';
  const isCircular = targets.some(
    (_, start) =>
      targets.reduce<number | undefined>(
        (at) => (at === undefined ? at : (targets[at]?.parentOf ?? targets[at]?.within)),
        start,
      ) !== undefined,
  );
  return isCircular ? 'has targets that lie within each other' : undefined;
}
