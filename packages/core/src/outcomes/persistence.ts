import { entryOf, groupBy } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import { isVerdictName, soundsLikeReading, soundsLikeRefusal } from '../mining/lexicon.js';
import { shareOf } from '../mining/tally.js';
import { type Event, type Trace, windowOf } from '../mining/trace.js';
import { textOf, valueAt } from '../rules/value.js';
import type { MarkerJudge } from './cluster-outcomes.js';

/** Before keys are known, only a marker's wording can speak for it. */
export const judgeByWording: MarkerJudge = ({ path }, events) =>
  isVerdictName(path) && events.some(({ response }) => soundsLikeRefusal(textOf(valueAt(response ?? [], path)) ?? ''));

/**
 * A record's field shows what it showed last time, unless something changed it; the result of one request does not.
 * So a marker tells outcomes apart if one of its values seldom follows itself on the same key.
 */
export function judgeByPersistence(trace: Trace): MarkerJudge {
  const window = windowOf(trace);
  const cache = new Map<string, Map<Event, string>>();

  function lastShown(name: string): Map<Event, string> {
    const [latest, shown] = [new Map<string, string>(), new Map<Event, string>()];
    for (const event of window) {
      const key = `${event.run} ${event.operation.targets[0]?.kind} ${event.scope.subjects[0]?.storedKey}`;
      const before = latest.get(key);
      if (before !== undefined) shown.set(event, before);
      const text = trace.reader
        .cells(event.response, 'server')
        .find(({ path, role }) => role !== 'keyword' && lastName(path) === name)?.text;
      if (text !== undefined) latest.set(key, text);
    }
    return shown;
  }

  return (marker, events) => {
    const { intent, type } = (events[0] as Event).operation;
    if (intent === 'read' || soundsLikeReading(type.name)) return false;
    const before = entryOf(cache, lastName(marker.path), () => lastShown(lastName(marker.path)));
    const followers = events.filter((event) => before.has(event));
    if (followers.length === 0) return judgeByWording(marker, events);
    const byValue = groupBy(followers, ({ response }) => textOf(valueAt(response ?? [], marker.path)));
    return [...byValue].some(
      ([text, same]) => text !== undefined && shareOf(same, (event) => before.get(event) === text) < 0.6,
    );
  };
}
