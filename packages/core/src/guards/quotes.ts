import { spread } from '../formats/collections.js';
import { forEachLeaf } from '../message/message.js';
import { lastName } from '../message/path.js';
import { isDistinctive, wordsOf } from '../mining/lexicon.js';
import { indexOfWhole } from '../mining/text-spans.js';
import type { MinedOutcome } from '../mining/trace.js';
import type { Condition } from '../rules/condition.js';
import { evaluateText } from '../rules/evaluate.js';
import { sourcesIn } from '../rules/source.js';

const SAMPLE = 4;

/** Tells whether an outcome's wording names, or quotes the value of, a field that a condition is about. */
export function quotedBy(outcome: MinedOutcome): (condition: Condition) => boolean {
  const replies = spread(outcome.refusal ? outcome.events : [], SAMPLE).map(({ response, scope }) => {
    const texts: string[] = [];
    forEachLeaf(response ?? [], (text) => texts.push(text));
    return { scope, text: texts.join('\n'), words: new Set(texts.flatMap(wordsOf)) };
  });
  return (condition) =>
    replies.length > 0 &&
    [...sourcesIn(condition)].some((source) => {
      if (source.from !== 'request' && source.from !== 'record') return false;
      const name = wordsOf(lastName(source.path));
      return replies.every(({ scope, text, words }) => {
        const value = evaluateText(source, scope) ?? '';
        const isKey = scope.subjects.some(({ key }) => key === value);
        return (
          (name.length > 0 && name.every((word) => words.has(word))) ||
          (!isKey && isDistinctive(value) && indexOfWhole(text, value) >= 0)
        );
      });
    });
}
