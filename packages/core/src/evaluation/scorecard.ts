import { compareText, entryOf, increment } from '../formats/collections.js';
import { cut } from '../formats/cut.js';
import { type Message, printMessage } from '../message/message.js';
import { type Difference, GRADES, type Grade, type Miss, type RequestTypeScore, type Score } from './evaluation.js';
import type { Mark, Question } from './exam.js';
import { shareOf } from './interval.js';

const MOST_MISSES = 3;
const MOST_DIFFERENCES = 5;
const LONGEST_MESSAGE = 2000;
const LONGEST_VALUE = 200;

/** The grades of each partition. */
type Tally = Map<string | number, Map<Grade, number>>;

interface TypeTally {
  readonly tally: Tally;
  readonly differences: Map<string, number>;
  /** One for each grade and first differing field. */
  readonly misses: Map<string, Miss>;
}

/** Adds up marks, overall and by request type. */
export class Scorecard {
  readonly #overall: Tally = new Map();
  readonly #types = new Map<string, TypeTally>();

  add(question: Question, mark: Mark, partition: string | undefined): void {
    const { tally, differences, misses } = entryOf(this.#types, question.requestType, (): TypeTally => {
      return { tally: new Map(), differences: new Map(), misses: new Map() };
    });
    for (const each of [this.#overall, tally]) {
      const counts = entryOf(each, partition ?? question.index, () => new Map());
      increment(counts, mark.grade);
    }
    for (const path of new Set(mark.differences.map((difference) => difference.path))) increment(differences, path);
    if (mark.grade === 'identical' || misses.size >= MOST_MISSES) return;
    entryOf(misses, `${mark.grade} ${mark.differences[0]?.path}`, () => missOf(question, mark));
  }

  result(): Score & { readonly requestTypes: RequestTypeScore[] } {
    const requestTypes = [...this.#types].map(([name, { tally, differences, misses }]) => ({
      name,
      ...scoreOf(tally),
      differences: [...differences]
        .map(([path, count]) => ({ path, count }))
        .sort((a, b) => b.count - a.count)
        .slice(0, MOST_DIFFERENCES),
      misses: [...misses.values()],
    }));
    requestTypes.sort((a, b) => b.total - a.total || compareText(a.name, b.name));
    return { ...scoreOf(this.#overall), requestTypes };
  }
}

function scoreOf(tally: Tally): Score {
  const partitions = [...tally.values()].map((counts) => {
    return { counts, size: [...counts.values()].reduce((sum, count) => sum + count, 0) };
  });
  const shares = GRADES.map((grade) => [
    grade,
    shareOf(partitions.map(({ counts, size }) => ({ size, hits: counts.get(grade) ?? 0 }))),
  ]);
  return { total: partitions.reduce((sum, { size }) => sum + size, 0), grades: Object.fromEntries(shares) };
}

function missOf({ index, request, response }: Question, { grade, actual, differences }: Mark): Miss {
  const print = (message: Message | undefined): string =>
    message ? cut(printMessage(message), LONGEST_MESSAGE) : '(no response)';
  return {
    interaction: index + 1,
    grade,
    request: print(request),
    expected: print(response),
    actual: print(actual),
    differences: differences.slice(0, MOST_DIFFERENCES).map(
      ({ path, expected, actual: got }): Difference => ({
        path,
        ...(expected !== undefined && { expected: cut(expected, LONGEST_VALUE) }),
        ...(got !== undefined && { actual: cut(got, LONGEST_VALUE) }),
      }),
    ),
  };
}
