import type { Interaction } from '../message/interaction.js';
import { forEachLeaf } from '../message/message.js';
import { parseTime } from '../rules/time-format.js';

/** Covers any time zone, and a server whose clock is off. */
const SLACK = 36 * 3_600_000;
/** The clock of a recording that has no times. */
const UNTIMED_START = Date.UTC(2020, 0, 1);

export interface RecordedClock {
  /** When each request was sent. */
  readonly times: readonly number[];
  /** True if both texts are readings of a clock, in one format. */
  forgives(expected: string, actual: string): boolean;
}

/** A time that a client sent, or that lies before the recording on both sides, is data and must be exact. */
export function recordedClock(trace: readonly Interaction[]): RecordedClock {
  let now = trace.find(({ time }) => time !== undefined)?.time ?? UNTIMED_START;
  let start = now;
  const sent = new Set<string>();
  const times = trace.map(({ request, time }) => {
    forEachLeaf(request, (text) => {
      if (parseTime(text)) sent.add(text);
    });
    now = time ?? now + 1;
    start = Math.min(start, now);
    return now;
  });
  const end = times.reduce((latest, time) => Math.max(latest, time), start);
  const isDuring = (instant: number): boolean => instant >= start - SLACK && instant <= end + SLACK;
  return {
    times,
    forgives: (expected, actual) => {
      const [a, b] = [parseTime(expected), parseTime(actual)];
      if (!a || !b || sent.has(expected) || formatOf(expected) !== formatOf(actual)) return false;
      return a.bare ? isDuring(a.instant) && isDuring(b.instant) : isDuring(a.instant) || isDuring(b.instant);
    },
  };
}

function formatOf(time: string): string {
  return time.replace(/\d+/g, '9').replace(/[A-Z][a-z]{2}/g, 'Aaa');
}
