import { childrenOf, type Field, isPositional } from '../message/message.js';
import { lastName } from '../message/path.js';
import { isFlag, sameName } from '../mining/lexicon.js';
import { CONSTANT_COST, copyCost, type Origins, type Proposal, proposalsFor } from '../mining/origins.js';
import { bestBy } from '../mining/tally.js';
import { calculate, isDecimal, withScale } from '../rules/decimal.js';
import { evaluate } from '../rules/evaluate.js';
import { constant, firstOf, PREVIOUS, type Source, sourcesIn } from '../rules/source.js';
import { canonical, canonicalField, itemsOf, leaf, sameValue, textOf, type Value } from '../rules/value.js';
import type { Touch } from '../states/touches.js';
import { clockFor } from './made-up.js';
import { FRESH, type Rules, type Segment, UNKNOWN, valueAfter } from './segments.js';

export interface WriteContext {
  readonly field: string;
  readonly rules: Rules;
  originsOf(touch: Touch): Origins;
}

/** The rules for the step at `at` that would mend this segment. */
export function proposeWrites(segment: Segment, at: number, context: WriteContext): Proposal[] {
  const { rules, field } = context;
  const touch = segment.steps[at] as Touch;
  const origins = context.originsOf(touch);
  const before = valueAfter(rules, segment.steps.slice(0, at), segment.start);
  const isKnown = before !== UNKNOWN && before !== FRESH;
  // A member that the request seemed to write over the others may have been added to them.
  const overwrites = rules.get(touch.part)?.from === 'first';
  const others = overwrites ? segment.steps.filter(({ part }) => part !== touch.part) : segment.steps;
  const reached = valueAfter(rules, others, segment.start);
  const proposals = isKnown && reached !== FRESH ? setProposals(reached, segment.end, origins) : [];
  const needed = valueBefore(rules, segment.steps.slice(at + 1), segment.end);
  if (!needed) return proposals;

  const current = rules.get(touch.part);
  for (const { source, cost, isIncidental } of proposalsFor(needed, field, origins)) {
    if (isIncidental || isOwnField(source, touch)) continue;
    // What has passed for a constant may be the default of an optional field.
    if (source.from === 'request' && current?.from === 'constant')
      proposals.push({ source: firstOf(source, current), cost: cost + 0.5 });
    proposals.push({
      source: source.from === 'request' && !touch.part.creates ? firstOf(source, PREVIOUS) : source,
      cost,
    });
  }
  const clock = clockFor([{ value: needed, time: touch.event.time }]);
  const fallback = clock ?? constant(needed);
  const given = current?.from === 'first' ? current.of[0] : current;
  if (given?.from === 'request' && evaluate(given, touch.event.scope).length === 0) {
    proposals.push(
      { source: needed.length === 0 ? given : firstOf(given, fallback), cost: 1 },
      { source: firstOf(given, PREVIOUS), cost: 0.5 },
    );
  } else proposals.push({ source: fallback, cost: clock ? 1.2 : CONSTANT_COST });
  return isKnown
    ? [
        ...proposals,
        ...changeProposals(
          before,
          needed,
          field,
          origins.all.filter(
            ({ source, path }) =>
              !isOwnField(source, touch) &&
              !(source.from === 'request' && touch.event.operation.targets.some((it) => it.path === path)),
          ),
        ),
      ]
    : proposals;
}

/** A record's own fields are known only as well as the rules being sought, so a rule may not lean on them. */
function isOwnField(source: Source, { part }: Touch): boolean {
  return [...sourcesIn(source)].some((it) => it.from === 'record' && it.target === part.target);
}

/** The value from which these steps lead to `end`, where that can be worked out. */
export function valueBefore(rules: Rules, steps: readonly Touch[], end: Value): Value | undefined {
  const passed = valueAfter(rules, steps, UNKNOWN);
  if (passed !== UNKNOWN) return undefined;
  const again = valueAfter(rules, steps, end);
  const [a, b] = [textOf(end), textOf(again)];
  if (a !== undefined && b !== undefined && a !== b && isDecimal(a) && isDecimal(b)) {
    return [{ ...(end[0] as Field), value: calculate('minus', a, calculate('minus', b, a)) }];
  }
  // Undoing each change of a set, last first, gives a set that they would turn into this one.
  const undone = steps.reduceRight((value, step) => {
    const rule = rules.get(step.part);
    const wrapped = value[0]?.type === 'list';
    if (rule?.from !== 'with' && rule?.from !== 'without' && rule?.from !== 'converted') return value;
    const inverse: Source =
      rule.from === 'with'
        ? { from: 'without', list: PREVIOUS, items: rule.items }
        : rule.from === 'without'
          ? { from: 'with', list: PREVIOUS, items: rule.items, wrapped, place: 'first' }
          : rule;
    return valueAfter(new Map([[step.part, inverse]]), [step], value);
  }, end);
  return undone;
}

/** Sums, counters and switches. */
function changeProposals(before: Value, needed: Value, field: string, all: Origins['all']): Proposal[] {
  const [from, to] = [before.length === 0 ? '0' : textOf(before), textOf(needed)];
  if (from === undefined || to === undefined) return [];
  const proposals: Proposal[] =
    isFlag(from) && isFlag(to) && before.length > 0
      ? [{ source: { from: 'converted', to: 'negated', of: PREVIOUS }, cost: 3 }]
      : [];
  if (!isDecimal(from) || !isDecimal(to)) return proposals;
  const difference = calculate('minus', to, from);
  const size = difference.replace('-', '');
  const sum = (operation: 'plus' | 'minus', right: Source, cost: number): void => {
    proposals.push({ source: { from: operation, left: PREVIOUS, right }, cost: cost + (before.length === 0 ? 3 : 0) });
  };
  for (const origin of all) {
    if (origin.isIncidental || origin.source.from === 'key' || !isDecimal(origin.text ?? '')) continue;
    const amount = withScale(origin.text as string, 0);
    const cost = origin.cost * 8 + (sameName(origin.path, field) || size !== '1' ? 0.9 : 1.7);
    if (amount === difference) sum('plus', origin.source, cost);
    else if (amount === size || amount === `-${size}`) sum('minus', origin.source, cost);
  }
  if (size !== '0') sum(size === difference ? 'plus' : 'minus', constant(leaf(size)), size === '1' ? 1.8 : 3);
  return proposals;
}

/** Adding and removing members: those that the present rules leave out, or leave in. */
function setProposals(reached: Value, end: Value, origins: Origins): Proposal[] {
  const [have, want] = [itemsOf(reached), itemsOf(end)];
  const isScalar = (value: Value): boolean =>
    value.length === 1 && value[0]?.type !== undefined && value[0].type !== 'list' && value[0].value !== 'null';
  if (isScalar(end) || isScalar(reached)) return [];
  const wrapped = end[0]?.type === 'list';
  const count = (items: Value, text: string): number => items.filter((item) => canonicalField(item) === text).length;
  const added = want
    .filter((item) => count(want, canonicalField(item)) > count(have, canonicalField(item)))
    .slice(0, 4);
  const removed = have.filter((item) => count(want, canonicalField(item)) === 0).slice(0, 4);
  // A lone untyped value that is replaced is more likely a plain field than a set of one.
  const cost = wrapped || want.length > 1 || have.length > 1 ? 1.1 : 3.2;
  const proposals: Proposal[] = [];
  for (const items of added.flatMap((item) => sourcesOfMember(item, origins))) {
    proposals.push({
      source: { from: 'with', list: PREVIOUS, items, wrapped, place: 'last' },
      cost: cost + Number(items.from === 'object') / 10 - Number('tail' in items) / 100,
    });
    proposals.push({
      source: { from: 'with', list: PREVIOUS, items, wrapped, place: 'last', duplicates: true },
      cost: cost + (items.from === 'object' ? 0 : 0.2),
    });
  }
  for (const item of removed) {
    for (const items of sourcesOfMember(item, origins))
      proposals.push({
        source: { from: 'without', list: PREVIOUS, items },
        cost: cost - Number('tail' in items) / 100,
      });
    for (const { name, value } of childrenOf(item)) {
      for (const { source } of typeof value === 'string' ? (origins.byValue.get(value) ?? []) : []) {
        if (source.from === 'request')
          proposals.push({ source: { from: 'without', list: PREVIOUS, items: source, by: name }, cost: cost + 0.1 });
      }
    }
  }
  return proposals;
}

function sourcesOfMember(item: Field, origins: Origins): Source[] {
  const text = canonicalField(item);
  const holders = origins.all.filter(
    ({ source, value, isIncidental }) =>
      source.from === 'request' &&
      !isIncidental &&
      !source.path.includes('#') &&
      itemsOf(value).some((it) => canonicalField(it) === text),
  );
  const sources = holders.flatMap(({ source, path }): Source[] =>
    // A command takes any number of members after its key.
    source.from === 'request' && isPositional(path) ? [{ ...source, tail: true }, source] : [source],
  );
  if (sources.length > 0 || typeof item.value === 'string') return sources;
  const fields = childrenOf(item).map((child) => {
    const equal = origins.all.filter((origin) => !origin.isIncidental && sameValue(origin.value, [child]));
    const best = bestBy(equal, (origin) => -copyCost(origin, child.name));
    return { name: child.name, source: best?.source ?? constant([child]) };
  });
  return fields.some(({ source }) => source.from === 'request') ? [{ from: 'object', fields }] : [];
}

export function isUpdateTimeName(field: string): boolean {
  return /updat|modif|chang|edit/i.test(lastName(field));
}

export function differ(a: Value, b: Value): boolean {
  return canonical(a) !== canonical(b);
}
