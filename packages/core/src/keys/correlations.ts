import { entryOf } from '../formats/collections.js';
import { forEachLeaf } from '../message/message.js';
import { lastName } from '../message/path.js';
import { isDistinctive } from '../mining/lexicon.js';
import { countOf } from '../mining/tally.js';
import type { MinedOperation, Trace } from '../mining/trace.js';

const WINDOW = 1000;
const FEWEST_USES = 6;
const SOUNDS_LIKE_ONE = /^(x-)?((request|correlation|trace|message|call)[-_]?id|.*nonce|.*signature)$/i;

interface Uses {
  readonly texts: string[];
  readonly operations: Set<MinedOperation>;
}

/**
 * The names of request fields that only tell one request from another: a request id, a nonce. Such a field is in
 * every operation, has a new value each time, and is never heard of again.
 */
export function findCorrelations({ events, operations, reader }: Trace): string[] {
  const window = events.slice(0, WINDOW);
  const uses = new Map<string, Uses>();
  const eventsWith = new Map<string, number>();
  for (const { request, response, operation } of window) {
    for (const { path, text, role } of reader.dataCells(request, 'client')) {
      if (text === undefined || role === 'secret' || /^\d+$/.test(lastName(path))) continue;
      const own = entryOf(uses, lastName(path), (): Uses => ({ texts: [], operations: new Set() }));
      own.texts.push(text);
      own.operations.add(operation);
    }
    const texts = new Set<string>();
    forEachLeaf([...request, ...(response ?? [])], (text) => texts.add(text));
    for (const text of texts) eventsWith.set(text, (eventsWith.get(text) ?? 0) + 1);
  }
  const isCorrelation = ([name, { texts, operations: own }]: [string, Uses]): boolean => {
    const isEverywhere =
      own.size >= 3 && own.size >= operations.length - 1 && texts.length >= Math.max(FEWEST_USES, 0.9 * window.length);
    const recurring = countOf(texts, (text) => isDistinctive(text) && eventsWith.get(text) !== 1);
    const isNew = recurring <= 0.02 * texts.length && new Set(texts).size >= 0.98 * texts.length;
    return isNew && (isEverywhere || (texts.length > 1 && SOUNDS_LIKE_ONE.test(name)));
  };
  return [...uses]
    .filter(isCorrelation)
    .map(([name]) => name)
    .sort();
}
