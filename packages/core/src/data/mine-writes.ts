import { entryOf } from '../formats/collections.js';
import { isPositional } from '../message/message.js';
import { type Origins, originsIn } from '../mining/origins.js';
import { bestBy } from '../mining/tally.js';
import type { Trace } from '../mining/trace.js';
import type { Copy } from '../model/default-model.js';
import type { Scope } from '../rules/scope.js';
import { firstOf, fromRequest, isVolatile, PREVIOUS, type Source } from '../rules/source.js';
import { canonical, HIDDEN, valueAt } from '../rules/value.js';
import type { Part, Touch } from '../states/touches.js';
import { findCopies, isSent, mayWrite, requestPathOf, requestPathsOf, ruleOfCopy } from './copies.js';
import { misfits } from './field-problem.js';
import { mineField } from './mine-field.js';
import { hiddenField, type RecordType } from './record-type.js';
import { type Segment, sampleSegments } from './segments.js';
import { isUpdateTimeName } from './write-proposals.js';

const MODES: readonly Copy['mode'][] = ['merge', 'replace', 'mergeDeep'];

/** Learns what each part writes to each field. It starts afresh, so it can run again when more is known. */
export function mineWrites(type: RecordType, trace: Trace): void {
  type.rules.clear();
  type.copies.clear();
  findCopies(type, trace);
  // An update time follows the other writes, so those must be known first.
  const fields = [...type.fields]
    .filter((field) => field !== type.keyField)
    .sort((a, b) => Number(isUpdateTimeName(a)) - Number(isUpdateTimeName(b)));
  const segments = new Map(fields.map((field) => [field, sampleSegments(field, type)]));
  const sent = new Set(
    fields.filter((field) =>
      [...type.copies].some(([part, copy]) => isSent(requestPathOf(copy, field), type.touches.get(part) ?? [])),
    ),
  );
  chooseModes(type, sent, segments);

  const origins = new Map<Scope, Origins>();
  const originsOf = ({ event }: Touch): Origins =>
    entryOf(origins, event.scope, () => originsIn(event.scope, trace.reader, false));
  const hidden = hiddenWrites(type, trace);
  for (const field of fields) {
    const rules = new Map([...(hidden.get(field) ?? []), ...(sent.has(field) ? copyRules(type.copies, field) : [])]);
    type.rules.set(field, rules);
    mineField({ type, field, rules, segments: segments.get(field) ?? [], originsOf, isPatchwork: trace.isPatchwork });
    shareDefault(type, rules, segments.get(field) ?? []);
    dropIfNotStored(type, field, rules);
  }
  for (const [field, rules] of hidden) if (!type.rules.has(field)) type.rules.set(field, rules);
}

function copyRules(copies: ReadonlyMap<Part, Copy>, field: string): Map<Part, Source> {
  const rules = new Map<Part, Source>();
  for (const [part, copy] of copies) {
    const rule = ruleOfCopy(copy, field);
    if (rule) rules.set(part, rule);
  }
  return rules;
}

/** Merge or replace: whichever fits more of what was seen afterwards. A tie leaves the mode as it is. */
function chooseModes(
  type: RecordType,
  sent: ReadonlySet<string>,
  segments: ReadonlyMap<string, readonly Segment[]>,
): void {
  const { copies } = type;
  for (const [part, copy] of copies) {
    if (part.outcome.operation.targets[0]?.issued) continue;
    const touches = type.touches.get(part) ?? [];
    const own = [...sent]
      .filter((field) => isSent(requestPathOf(copy, field), touches))
      .map((field) => ({
        field,
        segments: segments.get(field)?.filter(({ steps }) => steps.some((step) => step.part === part)) ?? [],
      }));
    const score = (mode: Copy['mode']): number => {
      const tried = new Map(copies).set(part, { ...copy, mode });
      return -own.reduce((sum, it) => sum + misfits(copyRules(tried, it.field), it.segments), 0);
    };
    copies.set(part, { ...copy, mode: bestBy([copy.mode, ...MODES], score) ?? copy.mode });
  }
}

/** What a creating request says and no reply shows may still be kept: a password, a limit. Unused ones are dropped. */
function hiddenWrites(type: RecordType, trace: Trace): Map<string, Map<Part, Source>> {
  const writes = new Map<string, Map<Part, Source>>();
  const parts = [...type.touches].filter(
    ([part]) => mayWrite(part, type) && !part.outcome.refusal && part.target === 0,
  );
  for (const [part, touches] of parts.sort(([a], [b]) => Number(b.creates) - Number(a.creates))) {
    const copy = type.copies.get(part);

    const shown = new Set([...type.fields].map((field) => copy && requestPathOf(copy, field)));
    for (const path of requestPathsOf(touches, trace)) {
      const field = hiddenField(path);
      if (shown.has(path) || path === part.outcome.operation.targets[0]?.path || field === `${HIDDEN}parent`) continue;
      const isConstant =
        touches.length > 3 &&
        new Set(touches.slice(0, 100).map(({ event }) => canonical(valueAt(event.request, path)))).size === 1;
      if ((isConstant || isPositional(path)) && !type.fields.has(field)) continue;
      if (part.creates) entryOf(writes, field, () => new Map()).set(part, firstOf(fromRequest(path), PREVIOUS));
      else if (copy && !type.repeats.get(part)?.has(field))
        writes.get(field)?.set(part, firstOf(fromRequest(path), PREVIOUS));
    }
  }
  return writes;
}

/** A replacement that omits a field most likely gives it the default that a new record gets. */
function shareDefault(type: RecordType, rules: Map<Part, Source>, segments: readonly Segment[]): void {
  const created = [...rules].find(([part]) => part.creates)?.[1];
  const fallback = created?.from === 'first' ? created.of.at(-1) : undefined;
  if (fallback?.from !== 'constant') return;
  for (const [part, copy] of type.copies) {
    const rule = rules.get(part);
    if (copy.mode !== 'replace' || rule?.from !== 'request') continue;
    const changed = new Map(rules).set(part, firstOf(rule, fallback));
    if (misfits(changed, segments) <= misfits(rules, segments)) rules.set(part, firstOf(rule, fallback));
  }
}

/** A value that is new at every read, such as the time of the reply, is no field of the record. */
function dropIfNotStored(type: RecordType, field: string, rules: ReadonlyMap<Part, Source>): void {
  const readers = [...type.views].filter(
    ([part, view]) => view.isRead && part.target !== undefined && view.columns.has(field),
  );
  const isNewAtRead = ([part]: [Part, unknown]): boolean =>
    part.outcome.operation.intent === 'read' && isVolatile(rules.get(part) ?? PREVIOUS);
  if (readers.length === 0 || !readers.every(isNewAtRead)) return;
  type.fields.delete(field);
  type.rules.delete(field);
  for (const view of type.views.values()) view.columns.delete(field);
}
