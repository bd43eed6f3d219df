import { spread } from '../formats/collections.js';
import { bestBy, countOf, shareOf } from '../mining/tally.js';
import { isDecimal, scaleOf } from '../rules/decimal.js';
import { evaluate } from '../rules/evaluate.js';
import { firstOf, fromRequest, isVolatile, PREVIOUS, type Source } from '../rules/source.js';
import { canonical, HIDDEN, isNull, itemsOf, sameValue, textOf, type Value } from '../rules/value.js';
import type { Part, Touch } from '../states/touches.js';
import { mayWrite, requestPathOf } from './copies.js';
import { type FieldProblem, lastWrittenBy, misfits, setRule, withRule } from './field-problem.js';
import { clockFor, type Made, patternFor, sourceForMade } from './made-up.js';
import { type RecordType, shownAfter } from './record-type.js';
import { type Segment, UNKNOWN, valueAfter } from './segments.js';
import { differ, isUpdateTimeName, valueBefore } from './write-proposals.js';

/** What a new record has in a field that no rule explains is made up in the likeness of the recorded values. */
export function coverCreation({ type, field, rules, segments, isPatchwork }: FieldProblem): void {
  if (field === type.keyField) return;
  for (const [part, touches] of type.touches) {
    if (!part.creates) continue;
    const rule = rules.get(part);
    const copy = type.copies.get(part);
    const path = copy && requestPathOf(copy, field);
    const first = rule?.from === 'first' ? rule.of[0] : rule?.from === 'if' ? rule.use : rule;
    const given = first?.from === 'request' ? first : undefined;
    const isGiven = ({ event }: Touch): boolean => given !== undefined && evaluate(given, event.scope).length > 0;
    const own = segments.filter(
      ({ start, steps }) => start.length === 0 && steps[0]?.part === part && !isGiven(steps[0]),
    );
    const made = own.flatMap(({ steps, end }): Made[] => {
      const value = valueBefore(rules, steps.slice(1), end);
      return value ? [{ value, time: steps[0]?.event.time }] : [];
    });
    const last = rule?.from === 'first' ? rule.of.at(-1) : rule;
    const isPlain =
      !last || last.from === 'constant' || last.from === 'request' || last.from === 'previous' || last.from === 'if';
    if (!isPlain && misfits(rules, own) <= 0.3 * own.length) continue;
    // With no new record seen, a field that every other record has is best given a typical value.
    const isNeverNew = rules.size === 0 || [...rules.keys()].every((other) => type.copies.has(other));
    const isUnseen =
      isNeverNew &&
      !touches.some(isGiven) &&
      !field.startsWith(HIDDEN) &&
      segments.every(({ start }) => start.length > 0);
    const known = isUnseen ? valuesAlwaysShown(type, field) : made;
    const present = known.filter(({ value }) => value.length > 0);
    const isMixed =
      type.cycle.parts.some((other) => other.creates && other.outcome.operation !== part.outcome.operation) &&
      present.every(({ value }) => itemsOf(value).length === 0);
    if (
      present.length === 0 ||
      (present.length < known.length / 2 && !(isPatchwork && !field.includes('/'))) ||
      (isMixed && !copy)
    ) {
      if (last?.from === 'constant') setRule(rules, part, given);
      continue;
    }
    const source = sourceForMade(present, field, `${type.kind.name} ${field}`);
    const isIgnored =
      path !== undefined && !given && touches.some(({ event }) => evaluate(fromRequest(path), event.scope).length > 0);
    const offered = given ?? (path === undefined || isIgnored || isVolatile(source) ? undefined : fromRequest(path));
    const keeps =
      part.outcome.operation.targets[part.target ?? 0]?.issued || (rule?.from !== 'first' && rule) ? [] : [PREVIOUS];
    const options = [...(offered ? [offered] : []), ...(last === PREVIOUS || !rule ? keeps : []), source];
    rules.set(part, options.length > 1 ? firstOf(...options) : source);
  }
}

function valuesAlwaysShown(type: RecordType, field: string): Made[] {
  const shown = [...type.touches.values()]
    .flatMap((touches) => spread(touches, 20))
    .flatMap((touch) => {
      const value = shownAfter(type, touch, field);
      return value ? [{ value, time: undefined }] : [];
    });
  return shown.every(({ value }) => value.length > 0) ? shown : [];
}

/** A field that some part changes unpredictably every time, such as a revision tag, is drawn afresh there. */
export function coverRevisions(problem: FieldProblem, byPart: ReadonlyMap<Part, readonly Segment[]>): void {
  const { rules, type } = problem;
  for (const [part, all] of byPart) {
    const own = all.filter(({ start }) => start !== UNKNOWN && start.length > 0);
    if (!mayWrite(part, type) || part.outcome.refusal || own.length === 0 || misfits(rules, own) < 0.8 * own.length)
      continue;
    const texts = own.flatMap(({ end }) => textOf(end) ?? []);
    const isCode = texts.length === own.length && texts.every((text) => /^\S{5,}$/.test(text) && /\d/.test(text));
    const isDirect = own.some(({ steps }) =>
      steps.every((step) => step.part === part || type.views.get(step.part)?.isRead),
    );
    if (
      !isCode ||
      !isDirect ||
      new Set(texts).size < 0.8 * texts.length ||
      shareOf(own, ({ start, end }) => differ(start, end)) < 0.9
    )
      continue;
    rules.set(part, { from: 'random', pattern: patternFor(texts) });
  }
}

/** Gives every clock rule the format of all its values, and lets a field that is named so follow every write. */
export function settleClock(problem: FieldProblem, byPart: ReadonlyMap<Part, readonly Segment[]>): void {
  const { rules, type, field } = problem;
  let common: Source | undefined;
  for (const [part, rule] of rules) {
    if ((rule.from === 'first' ? rule.of.at(-1) : rule)?.from !== 'clock') continue;
    const own = lastWrittenBy(part, problem, byPart.get(part) ?? []);
    const clock = clockFor(
      own.map(({ steps, end }) => ({ value: end, time: steps.findLast((step) => step.part === part)?.event.time })),
    );
    if (clock) rules.set(part, rule.from === 'first' ? firstOf(...rule.of.with(-1, clock)) : clock);
    common ??= clock;
  }
  if (!common || !isUpdateTimeName(field)) return;
  const writers = new Set([...type.rules].flatMap(([other, own]) => (other === field ? [] : [...own.keys()])));
  for (const part of type.touches.keys()) {
    const isWrite =
      (writers.has(part) || type.copies.has(part) || part.renameTo !== undefined) &&
      !type.views.get(part)?.isRead &&
      mayWrite(part, type);
    const rule = rules.get(part);
    if (!isWrite || (rule && isVolatile(rule) && !(rule.from === 'first' && rule.of.includes(PREVIOUS)))) continue;
    const own = byPart.get(part) ?? [];
    if (!part.creates || rule)
      if (misfits(withRule(rules, part, common), own) <= misfits(rules, own)) rules.set(part, common);
  }
}

/** Where a set takes its new members: last, first or in order. */
export function settleOrder({ rules, segments }: FieldProblem): void {
  const adders = [...rules].filter(([, rule]) => rule.from === 'with');
  if (adders.length === 0) return;
  const placing = (place: 'last' | 'sorted' | 'first'): Map<Part, Source> =>
    new Map([...rules].map(([part, rule]) => [part, rule.from === 'with' ? { ...rule, place } : rule]));
  const exact = (placed: Map<Part, Source>): number =>
    countOf(segments, ({ start, steps, end }) => sameValue(valueAfter(placed, steps, start), end));
  for (const [part, rule] of bestBy([placing('last'), placing('sorted'), placing('first')], exact) ?? [])
    rules.set(part, rule);
}

/** A service may store `5` as `5.00`, or a quoted number as a number. */
export function settleSpelling({ rules, segments, type, field }: FieldProblem): void {
  const shown: Value[] = segments.map(({ end }) => end).filter((end) => textOf(end) !== undefined && !isNull(end[0]));
  const types = new Set(shown.map(([only]) => only?.type));
  const [valueType] = types;
  const texts = shown.map((value) => textOf(value) as string);
  const scale = texts.length > 0 && texts.every(isDecimal) ? Math.min(...texts.map(scaleOf)) : undefined;
  const isSummed = [...rules.values()].some(({ from }) => from === 'plus' || from === 'minus' || from === 'times');
  const respelled = new Map<Part, Source>();
  for (const [part, rule] of rules) {
    if (isVolatile(rule) && rule.from === 'first') continue;
    const results = segments
      .filter(({ steps }) => steps.findLast((step) => rules.has(step.part))?.part === part)
      .map(({ start, steps, end }) => ({ end, value: valueAfter(rules, steps, start) }))
      .filter(({ value, end }) => sameValue(value, end) && textOf(end) !== undefined);
    const isRetyped =
      types.size === 1 &&
      valueType !== undefined &&
      (isVolatile(rule) ||
        rule.from === 'converted' ||
        results.some(({ value, end }) => value[0]?.type !== end[0]?.type));
    const isRescaled =
      scale !== undefined &&
      !isVolatile(rule) &&
      ((isSummed && scale > 0) || results.some(({ value, end }) => canonical(value) !== canonical(end)));
    if (field === type.keyField || (!isRetyped && !isRescaled)) continue;
    respelled.set(part, {
      from: 'spelled',
      of: rule,
      ...(isRetyped && { type: valueType }),
      ...(isRescaled && { scale }),
    });
  }
  for (const [part, rule] of respelled) rules.set(part, rule);
}

/** The rules without their respelling, as the search knows them. */
export function plainRules(rules: ReadonlyMap<Part, Source> = new Map()): Map<Part, Source> {
  return new Map([...rules].map(([part, rule]) => [part, rule.from === 'spelled' ? rule.of : rule]));
}
