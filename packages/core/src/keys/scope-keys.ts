import { bestBy, shareOf } from '../mining/tally.js';
import type { Domain } from './domains.js';
import type { Candidate, KeyDomain } from './key-candidates.js';
import type { Evidence, KeyField } from './key-fields.js';
import { historiesOf, type Use, usesOf } from './key-scores.js';

/** Finds the keys that are unique only together with another. */
export function scopeKeys(chosen: KeyDomain[], open: Set<Candidate>, evidence: Evidence): void {
  for (const child of chosen.filter(({ aliasOf }) => !aliasOf)) {
    const routed = child.fields.filter(({ route }) => route !== undefined);
    const beside = (parent: Domain, field: KeyField): KeyField | undefined =>
      parent.find((it) => it.operation === field.operation && !it.issuedAt && !it.isSecret && it.path !== field.path);
    if (routed.length > 0) {
      const parents = routed.map((field) =>
        bestBy(
          chosen.filter((other) => other !== child && !other.aliasOf),
          ({ fields }) => {
            const above = fields.find(
              (it) =>
                it.operation === field.operation &&
                it.route !== undefined &&
                field.route?.startsWith(it.route === '' ? '{}' : `${it.route}/{}`),
            );
            return above
              ? (above.route?.length ?? 0) +
                  Number(fields.every((it) => it.route === undefined || it.route === above.route)) / 2
              : Number.NEGATIVE_INFINITY;
          },
        ),
      );
      const [parent] = parents;
      if (
        parent &&
        parents.every((other) => other === parent) &&
        child.fields.every((field) => !field.issuedAt || beside(parent.fields, field))
      )
        child.within = parent;
      continue;
    }
    const others = [
      ...chosen
        .filter((other) => other !== child && !other.aliasOf && other.within !== child)
        .map(({ fields }) => fields),
      ...[...open].map(({ fields }) => fields),
    ];
    const parent = others.find(
      (fields) =>
        child.fields.every((field) => beside(fields, field)) &&
        dividesRecords(child.fields, (field) => beside(fields, field) as KeyField, evidence),
    );
    if (!parent) continue;
    child.within = chosen.find(({ fields }) => fields === parent) ?? { fields: parent };
    if (!chosen.includes(child.within)) chosen.push(child.within);
  }
}

/** True if a reply recalls the last event on its key when the other field is the same, and not when it differs. */
function dividesRecords(child: Domain, besideOf: (field: KeyField) => KeyField, { contentOf }: Evidence): boolean {
  const recalls = { same: [] as boolean[], other: [] as boolean[] };
  let reissued = 0;
  for (const history of historiesOf(usesOf(child).filter(({ event }) => !event.outcome.refusal))) {
    history.slice(1).forEach((use, at) => {
      const previous = history[at] as Use;
      const isSame = besideOf(use.field).uses.get(use.event) === besideOf(previous.field).uses.get(previous.event);
      if (use.field.issuedAt && !isSame) reissued++;
      const [shown = [], before] = [contentOf.get(use.event)?.shown, contentOf.get(previous.event)];
      if (shown.length > 0 && before)
        recalls[isSame ? 'same' : 'other'].push(
          shown.some((text) => before.asked.includes(text) || before.shown.includes(text)),
        );
    });
  }
  const [same, other] = [shareOf(recalls.same, Boolean), shareOf(recalls.other, Boolean)];
  return reissued >= 2 || (recalls.other.length >= 3 && same >= 0.25 && other < same / 4);
}
