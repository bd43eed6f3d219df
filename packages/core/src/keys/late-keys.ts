import { lastName } from '../message/path.js';
import { isIdentifierName } from '../mining/lexicon.js';
import { countOf, shareOf } from '../mining/tally.js';
import type { MinedOperation } from '../mining/trace.js';
import type { Domain } from './domains.js';
import { type Candidate, isCreating, type KeyDomain, MIN_GAIN_BITS } from './key-candidates.js';
import { type Evidence, isSettingBeside, type KeyField } from './key-fields.js';
import { outcomeGain, usesOf } from './key-scores.js';

/** Small numbers under unrelated names join the kind whose history best predicts their operation's outcomes. */
export function adoptStragglers(
  chosen: KeyDomain[],
  open: Set<Candidate>,
  keyed: (operation: MinedOperation) => boolean,
): void {
  const kinds = chosen
    .filter(({ aliasOf }) => !aliasOf)
    .map((kind) => ({ kind, known: new Set(kind.fields.flatMap(({ values }) => [...values])) }));
  const fields = [...open]
    .flatMap((candidate) => candidate.fields)
    .filter(({ issuedAt, route }) => !issuedAt && route === undefined);
  const offers = fields.flatMap((field) =>
    kinds.flatMap(({ kind, known }) => {
      const accepted = [...field.uses].filter(([event]) => !event.outcome.refusal);
      if (shareOf(accepted, ([, value]) => known.has(value)) < 0.7 || isSettingBeside(field, known)) return [];
      const gain = outcomeGain(usesOf([...kind.fields, field]), field);
      const spread = countOf(field.values, (value) => known.has(value)) / Math.min(known.size, field.uses.size);
      return [{ field, kind, gain, spread, score: gain + spread + Number(isIdentifierName(field.path)) }];
    }),
  );
  const placed = new Set<KeyField>();
  for (const { field, kind, gain, spread } of offers.sort((a, b) => b.score - a.score)) {
    const isAlone =
      !keyed(field.operation) &&
      (isIdentifierName(field.path) ||
        gain > 0 ||
        (offers.every((it) => it.field === field || it.field.operation !== field.operation) &&
          field.uses.size >= Math.min(100, field.operation.events.length) &&
          field.operation.intent !== 'read'));
    if (placed.has(field) || !(isAlone || gain >= MIN_GAIN_BITS || (isIdentifierName(field.path) && spread > 0.3)))
      continue;
    placed.add(field);
    kind.fields.push(field);
  }
  for (const candidate of open) if (candidate.fields.some((field) => placed.has(field))) open.delete(candidate);
}

/** Records that are created and listed, but never asked for by their id. */
export function addListedKinds(chosen: KeyDomain[], domains: readonly Domain[], { listedInside }: Evidence): void {
  const issuers = domains
    .filter((domain) => !chosen.some(({ fields }) => fields === domain))
    .flat()
    .filter((field) => field.issuedAt && !field.issuedAt.inLink && isIdentifierName(field.path));
  for (const field of issuers.sort((a, b) => a.path.length - b.path.length)) {
    const own = chosen.filter(({ fields }) =>
      fields.some(({ operation, isSecret }) => operation === field.operation && !isSecret),
    );
    const makesOneAlready = own.some(
      (kind) =>
        shareOf([...field.uses.keys()].slice(0, 20), (event) => isCreating(event, kind)) > 0.8 &&
        !kind.fields.some((it) => it.operation === field.operation && it.route !== undefined),
    );
    if (
      !makesOneAlready &&
      [...listedInside.values()].some((columns) =>
        [...field.values].some((value) => columns.get(lastName(field.path))?.has(value)),
      )
    )
      chosen.push({ fields: [field] });
  }
}
