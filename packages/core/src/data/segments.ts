import { increment } from '../formats/collections.js';
import { evaluate } from '../rules/evaluate.js';
import type { Source } from '../rules/source.js';
import { parseTime } from '../rules/time-format.js';
import { canonical, canonicalField, itemsOf, NOTHING, sameValue, textOf, type Value } from '../rules/value.js';
import type { Life } from '../states/lives.js';
import type { Part, Touch } from '../states/touches.js';
import { isEnriched } from './enrichment.js';
import { type RecordType, shownAfter, shownBefore } from './record-type.js';

/** What happened to a record between two sightings of one of its fields. */
export interface Segment {
  /** {@link UNKNOWN} for the first segment of a record from before the recording. */
  readonly start: Value;
  readonly steps: readonly Touch[];
  readonly end: Value;
}

export type Rules = ReadonlyMap<Part, Source>;

export const UNKNOWN: Value = [{ name: '', value: '\0unknown' }];
/** Stands for a time or a random value, which only has to be new. */
export const FRESH: Value = [{ name: '', value: '\0fresh' }];

const SEGMENTS_PER_PART = 150;
const LONGEST_SEGMENT = 60;
const CLOCK_SLACK = 50;

export function* segmentsIn(life: Life, field: string, type: RecordType): Iterable<Segment> {
  let start = life.preloaded === undefined ? NOTHING : UNKNOWN;
  let steps: Touch[] = [];
  for (const touch of life.touches) {
    const before = shownBefore(type, touch, field);
    if (before) {
      yield { start, steps, end: before };
      [start, steps] = [before, []];
    }
    if (touch.part.target !== undefined) steps.push(touch);
    const after = shownAfter(type, touch, field);
    if (after) {
      yield { start, steps, end: after };
      [start, steps] = [after, []];
    }
  }
}

/** Enough segments to judge every part by. */
export function sampleSegments(field: string, type: RecordType): Segment[] {
  const counts = new Map<Part, number>();
  const isNeeded = ({ part }: Touch): boolean =>
    part.target !== undefined && (counts.get(part) ?? 0) < SEGMENTS_PER_PART;
  const segments: Segment[] = [];
  for (const life of type.lives.all) {
    if (!life.touches.some(isNeeded)) continue;
    for (const segment of segmentsIn(life, field, type)) {
      if (segment.steps.length > LONGEST_SEGMENT || !segment.steps.some(isNeeded)) continue;
      segments.push(segment);
      for (const part of new Set(segment.steps.map((step) => step.part))) increment(counts, part);
    }
  }
  return segments;
}

const tamed = new WeakMap<Source, Source>();

/** The rule with {@link FRESH} in place of the clock and chance. */
function withoutChance(source: Source): Source {
  let known = tamed.get(source);
  if (!known) {
    if (source.from === 'clock' || source.from === 'random' || source.from === 'serial')
      known = { from: 'constant', value: FRESH };
    else known = source.from === 'first' ? { from: 'first', of: source.of.map(withoutChance) } : source;
    tamed.set(source, known);
  }
  return known;
}

export function valueAfter(rules: Rules, steps: readonly Touch[], start: Value): Value {
  let value = start;
  for (const { part, event } of steps) {
    const rule = rules.get(part);
    if (!rule) continue;
    const needsPrevious =
      rule.from === 'with' || rule.from === 'without' || (rule.from === 'converted' && rule.of.from === 'previous');
    if (needsPrevious && (value === UNKNOWN || value === FRESH)) continue;
    event.scope.previous = value;
    value = evaluate(withoutChance(rule), event.scope);
    event.scope.previous = undefined;
  }
  return value;
}

/** True if the rules lead from the segment's start to its end; undefined if they cannot tell. */
export function fits(rules: Rules, segment: Segment): boolean | undefined {
  const value = valueAfter(rules, segment.steps, segment.start);
  if (value === UNKNOWN) return undefined;
  if (value === FRESH) return isFresh(rules, segment);
  return (
    sameValue(value, segment.end) ||
    sameMembers(value, segment.end) ||
    (value !== segment.start && isEnriched(value, segment.end))
  );
}

function isFresh(rules: Rules, { start, steps, end }: Segment): boolean {
  const text = textOf(end);
  const last = steps.findLast(({ part }) => rules.has(part));
  const rule = last && rules.get(last.part);
  const isClock = (rule?.from === 'first' ? rule.of.at(-1) : rule)?.from === 'clock';
  const time = text === undefined ? undefined : parseTime(text);
  if (text === undefined || text === 'null' || (isClock && !time)) return false;
  if (canonical(start) !== text) return true;
  // Two writes within one tick of the clock leave the same time.
  const now = last?.event.time;
  return (
    time !== undefined &&
    (now === undefined || now - time.instant < time.resolution + (time.resolution > 1 ? CLOCK_SLACK : 0))
  );
}

/** Only the members of a set count here: its order, and whether it is absent or empty, are settled later. */
function sameMembers(a: Value, b: Value): boolean {
  const [left, right] = [itemsOf(a), itemsOf(b)];
  if (left.length !== right.length || left.length === 1) return false;

  return left.map(canonicalField).sort().join('\n') === right.map(canonicalField).sort().join('\n');
}
