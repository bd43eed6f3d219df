import { entryOf, increment } from '../formats/collections.js';
import { isPositional } from '../message/message.js';
import { lastName } from '../message/path.js';
import type { Cell } from '../mining/cells.js';
import { isFlag, isVerdictName, soundsLikeRefusal, soundsLikeSuccess } from '../mining/lexicon.js';
import { countOf } from '../mining/tally.js';
import { isDecimal } from '../rules/decimal.js';
import { itemsOf } from '../rules/value.js';
import { type Reply, wordingOf } from './reply.js';

/** A field whose few wordings may tell outcomes apart, such as a result code. */
export interface Marker {
  readonly path: string;
  /** False if it stands among a record's data, and so might be one of its fields. */
  readonly isCertain: boolean;
}

export interface ClientHabits {
  /** True if some request has a field of this name. */
  isClientName(name: string): boolean;
  isClientText(text: string): boolean;
  /** The texts that were sent together with this one, unless it goes with nearly anything. */
  relatedTo(text: string): Iterable<string>;
}

const MOST_WORDINGS = 8;
const MOST_REFUSAL_WORDINGS = 24;
const MOST_CELLS_BESIDE_A_MARKER = 16;

interface Column {
  readonly wordings: Map<string, number>;
  readonly texts: Set<string>;
  isList: boolean;
  /** It has always been the length of a list beside it. */
  isLength: boolean;
  count: number;
}

export function findMarkers(
  replies: readonly Reply[],
  isRefusal: boolean,
  echoes: ReadonlySet<string>,
  habits: ClientHabits,
): Marker[] {
  const columns = new Map<string, Column>();
  for (const reply of replies) {
    for (const cell of reply.cells) {
      if (echoes.has(cell.path)) continue;
      const column = entryOf(columns, cell.path, () => ({
        wordings: new Map(),
        texts: new Set<string>(),
        isList: false,
        isLength: true,
        count: 0,
      }));
      column.count++;
      if (column.isLength)
        column.isLength =
          reply.cells.some(({ isList, value }) => isList && String(itemsOf(value).length) === cell.text) ||
          (cell.text === '0' && /count|total|size/i.test(cell.path));
      column.isList ||= cell.isList;
      if (column.wordings.size > MOST_REFUSAL_WORDINGS || (cell.isList && !isRefusal)) continue;
      increment(column.wordings, markerWording(cell, reply, habits));
      if (column.texts.size <= MOST_REFUSAL_WORDINGS) column.texts.add(cell.text ?? '');
    }
  }
  for (const [path, { wordings, count }] of columns)
    if (isPositional(path) && count < replies.length) wordings.set('', replies.length - count);
  const paths = [...columns]
    .filter(([path, column]) => (isRefusal ? marksRefusal(path, column) : marksResult(path, column, habits)))
    .map(([path]) => path);
  if (isRefusal) return paths.map((path) => ({ path, isCertain: true }));

  const hasData = [...columns].some(
    ([path, { texts, isList }]) =>
      !paths.includes(path) && (isList || texts.size > 1 || habits.isClientName(lastName(path))),
  );
  const isSmall = columns.size <= MOST_CELLS_BESIDE_A_MARKER;
  const reportsSuccess = paths.some((path) =>
    [...(columns.get(path)?.wordings.keys() ?? [])].some((wording) => soundsLikeSuccess(path, wording)),
  );
  return paths
    .filter((path) => isSmall && (!reportsSuccess || isVerdictName(path) || isPositional(path)))
    .map((path) => ({ path, isCertain: !hasData || reportsSuccess || isPositional(path) }));
}

/** Among bare words, what clients sent and numbers are data wherever they stand. */
export function markerWording(cell: Cell, reply: Reply, habits: ClientHabits): string {
  const isData =
    isPositional(cell.path) &&
    (habits.isClientText(cell.text ?? '') || (cell.path !== '0' && isDecimal(cell.text ?? '')));
  return isData ? '…' : wordingOf(cell, reply);
}

function marksRefusal(path: string, { wordings, count }: Column): boolean {
  if (wordings.size < 2 || wordings.size > MOST_REFUSAL_WORDINGS) return false;
  if ([...wordings.keys()].every(isDecimal)) return isVerdictName(path);
  return wordings.size <= 4 || count >= 2 * wordings.size;
}

function marksResult(
  path: string,
  { wordings, texts, count, isList, isLength }: Column,
  habits: ClientHabits,
): boolean {
  if (isList || isLength || wordings.size < 2 || wordings.size > MOST_WORDINGS) return false;
  const all = [...wordings.keys()];
  if (all.every(isFlag)) return !habits.isClientName(lastName(path));
  if (all.every(isDecimal)) {
    // A bare result may as well be a total, and codes come back again and again.
    return (
      isVerdictName(path) &&
      !habits.isClientName(lastName(path)) &&
      (count >= 4 * all.length || /code|status|rc/i.test(lastName(path)))
    );
  }
  if (!isPositional(path) && (countOf(all, isDecimal) > 1 || countOf(texts, habits.isClientText) > texts.size / 2))
    return false;
  if (all.some(soundsLikeRefusal)) return true;
  // In plain text, any fixed word may be the one that tells the outcome.
  if (isPositional(path))
    return all.some((wording) => /^\p{L}+\p{P}?$/u.test(wording) && !habits.isClientText(wording));
  return !all.includes('…') && (count >= 3 * all.length || isVerdictName(path));
}
